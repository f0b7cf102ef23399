#include <algorithm>
#include <array>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/detail/pages.hpp>

namespace exact4::detail {
namespace {

/// The first four are also axes. An edge has two ends, or a list of corners.
enum class Role { x, y, z, w, corners, end, unused };

struct Property {
  Role role;
  Scalar type;
  std::optional<Scalar> length_type;  // Only a list has one.
};

struct Element {
  std::string_view name;
  std::size_t count;
  std::vector<Property> properties;

  auto count_of(Role role) const { return std::ranges::count(properties, role, &Property::role); }
  bool has(Role role) const { return count_of(role) > 0; }
};

Role role_of(std::string_view element, std::string_view property, bool is_list) {
  if (is_list) {
    const bool names_corners = property == "vertex_indices" || property == "vertex_index";
    return names_corners && element != "vertex" ? Role::corners : Role::unused;
  }
  if (element == "vertex" && property.size() == 1) {
    const std::size_t axis = std::string_view("xyzw").find(property);
    if (axis != std::string_view::npos) return static_cast<Role>(axis);
  }
  // The format's own description has the first two, and libraries write the others.
  constexpr std::array<std::string_view, 8> ends{"vertex1", "vertex2", "vertex0", "v0",
                                                 "v1",      "v2",      "source",  "target"};
  return element == "edge" && std::ranges::count(ends, property) > 0 ? Role::end : Role::unused;
}

class PlyReader {
 public:
  explicit PlyReader(ValueStream& stream) : stream_(stream), faces_(stream) {}

  MeshFile read() {
    read_header();
    check_header();
    for (const Element& element : header_) {
      if (element.properties.empty()) continue;
      stream_.require_room(element.count, "rows of " + excerpt(element.name));
      if (element.name == "vertex")
        reserve_quickly(vertices_, std::min(element.count, stream_.bytes_left() / 8));
      for (std::size_t row = 0; row < element.count; ++row) read_row(element);
    }
    if (!stream_.peek().empty()) {
      stream_.word("more");
      stream_.fail("the file has more data than its header counts");
    }
    const std::size_t dimension = find("vertex")->has(Role::w)   ? 4
                                  : find("vertex")->has(Role::z) ? 3
                                                                 : 2;
    return std::move(faces_).finish("PLY", dimension, std::move(vertices_));
  }

 private:
  void read_header() {
    stream_.expect("ply");
    bool has_format = false;
    while (true) {
      const std::string_view keyword = stream_.word("end_header");
      if (keyword == "end_header") break;
      if (keyword == "format") {
        read_format();
        has_format = true;
      } else if (keyword == "element") {
        read_element();
      } else if (keyword == "property") {
        read_property();
      } else if (keyword == "comment" || keyword == "obj_info") {
        stream_.rest_of_line();
      } else {
        stream_.fail(excerpt(keyword) + " is no keyword of a PLY header");
      }
    }
    if (!has_format) stream_.fail("the header has no format line");
    stream_.end_line("end_header");
  }

  void read_format() {
    const std::string_view format = stream_.word("a format");
    if (format == "binary_little_endian") {
      stream_.set_binary(std::endian::little);
    } else if (format == "binary_big_endian") {
      stream_.set_binary(std::endian::big);
    } else if (format != "ascii") {
      stream_.fail(excerpt(format) + " is no format of PLY");
    }
    stream_.rest_of_line();
  }

  void read_element() {
    const std::string_view name = stream_.word("an element's name");
    if (find(name) != nullptr) stream_.fail("a second element " + excerpt(name));
    header_.push_back({name, stream_.natural_word("a count"), {}});
    stream_.end_line("the count");
  }

  Scalar read_type() {
    const std::string_view name = stream_.word("a type");
    if (const auto type = scalar_named(name)) return *type;
    stream_.fail(excerpt(name) + " is no type of PLY");
  }

  void read_property() {
    if (header_.empty()) stream_.fail("a property must follow an element");
    Element& element = header_.back();
    std::optional<Scalar> length_type;
    if (stream_.peek() == "list") {
      stream_.expect("list");
      length_type = read_type();
    }
    const Scalar type = read_type();
    const std::string_view name = stream_.word("a property's name");
    const Role role = role_of(element.name, name, length_type.has_value());
    if (role < Role::end && element.has(role)) stream_.fail("a second " + excerpt(name));
    element.properties.push_back({role, type, length_type});
    stream_.end_line("the property's name");
  }

  const Element* find(std::string_view name) const {
    const auto found = std::ranges::find(header_, name, &Element::name);
    return found == header_.end() ? nullptr : &*found;
  }

  void check_header() {
    const Element* vertex = find("vertex");
    if (vertex == nullptr || !vertex->has(Role::x) || !vertex->has(Role::y) ||
        (vertex->has(Role::w) && !vertex->has(Role::z))) {
      stream_.fail("the header needs an element vertex with properties x, y and z");
    }
    vertex_count_ = vertex->count;
    for (const Element& element : header_) {
      if (element.count > 0) check_corners(element);
    }
  }

  void check_corners(const Element& element) const {
    const bool has_list = element.has(Role::corners);
    if (element.name == "face") {
      if (!has_list) stream_.fail("the element face needs a list vertex_indices");
    } else if (element.name == "edge") {
      if (element.count_of(Role::end) != (has_list ? 0 : 2)) {
        stream_.fail("the element edge needs properties vertex1 and vertex2");
      }
    } else if (has_list) {
      stream_.fail(excerpt(element.name) + " cannot be read: save the mesh with plain faces");
    }
  }

  void read_row(const Element& element) {
    std::array<Rational, 4> at;
    corners_.clear();
    for (const auto& [role, type, length_type] : element.properties) {
      const std::size_t length = length_type ? stream_.natural(*length_type, "a list's length") : 1;
      if (role == Role::unused) {
        stream_.skip(type, length);
      } else if (role == Role::corners || role == Role::end) {
        read_corners(type, length);
      } else {
        at[static_cast<std::size_t>(role)] = stream_.coordinate(type);
      }
    }
    if (element.name == "vertex") {
      vertices_.emplace_back(at[0], at[1], at[2], at[3]);
    } else if (element.name == "edge" && corners_.size() > 1) {
      faces_.add_path(corners_);
    } else if (!corners_.empty()) {
      faces_.add_polygon(corners_, stream_.position());
    }
    stream_.end_row("the properties that the header lists");
  }

  void read_corners(Scalar type, std::size_t count) {
    if (count == 0) stream_.fail("a face or edge cannot be empty");
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t index = stream_.natural(type, "a vertex index");
      if (index >= vertex_count_) stream_.fail(no_such("vertex", index, 0, vertex_count_));
      corners_.push_back(static_cast<std::uint32_t>(index));
    }
  }

  ValueStream& stream_;
  std::vector<Element> header_;
  std::size_t vertex_count_ = 0;
  std::vector<Point> vertices_;
  std::vector<std::uint32_t> corners_;
  Elements faces_;
};

}  // namespace

MeshFile read_ply(ValueStream stream) { return PlyReader(stream).read(); }

}  // namespace exact4::detail
