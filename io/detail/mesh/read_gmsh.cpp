#include <algorithm>
#include <array>
#include <initializer_list>
#include <set>
#include <unordered_map>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/detail/duplicates.hpp>

// Gmsh meshes every point of the model, also the centres of arcs and the control points of splines,
// which are no part of the shape. So a point of the model counts only if it is in a physical group.
// Curves and surfaces always count, since nothing tells a beam from a construction line.

namespace exact4::detail {
namespace {

constexpr std::size_t quadrangle_code = 3;
constexpr std::size_t point_code = 15;

/// Of the types that can be read; 0 for the others.
std::size_t nodes_of_type(std::size_t code) {
  constexpr std::array<std::size_t, 16> counts{0, 2, 3, 4, 4, 0, 0, 0, 3, 6, 0, 10, 0, 0, 0, 1};
  return code < counts.size() ? counts[code] : 0;
}

std::string name_of_type(std::size_t code) {
  const auto is_one_of = [code](std::initializer_list<std::size_t> codes) {
    return std::ranges::count(codes, code) > 0;
  };
  const char* name = is_one_of({5, 12, 17, 92, 93}) ? "a hexahedron"
                     : is_one_of({6, 13, 18})       ? "a prism"
                     : is_one_of({7, 14, 19})       ? "a pyramid"
                     : is_one_of({10, 16})          ? "a second-order quadrangle"
                     : code >= 20 && code <= 31     ? "a simplex of third order or more"
                                                    : nullptr;
  return "element type " + std::to_string(code) +
         (name != nullptr ? std::string(", ") + name + "," : "");
}

/// An element as the file lists it.
struct Listing {
  std::size_t code;
  std::array<std::uint32_t, 10> nodes;
  /// Its physical group, in version 2.
  double group;
  bool is_construction;
  std::size_t place;

  std::size_t node_count() const { return nodes_of_type(code); }
  bool is_second_order() const { return code > 4 && code != point_code; }
};

class GmshReader {
 public:
  explicit GmshReader(ValueStream& stream) : stream_(stream) {}

  MeshFile read() {
    stream_.skip_past("$MeshFormat");
    read_format();
    bool has_elements = false;
    while (!stream_.peek().empty()) {
      const std::string_view section = stream_.word("a section");
      if (!section.starts_with('$')) stream_.fail("expected a section, not " + excerpt(section));
      const std::string end = "$End" + std::string(section.substr(1));
      const bool is_parametric = section == "$ParametricNodes" && !has_blocks_;
      const bool has_nodes = section == "$Nodes" || is_parametric;
      if (section == "$Entities" && has_blocks_) read_model_points();
      if (!has_nodes && section != "$Elements") {
        stream_.skip_past(end);
        continue;
      }
      stream_.end_line(section);
      if (has_nodes) {
        has_blocks_ ? read_node_blocks() : read_node_list(is_parametric);
      } else {
        has_blocks_ ? read_element_blocks() : read_element_list();
        has_elements = true;
      }
      stream_.expect(end);
    }
    if (!has_elements) stream_.fail("the file has no $Elements, so it may be truncated");
    return elements().finish("Gmsh", 3, std::move(vertices_));
  }

 private:
  void read_format() {
    const std::string_view version = stream_.word("a version");
    is_4_0_ = version == "4" || version == "4.0";
    has_blocks_ = is_4_0_ || version == "4.1";
    if (!has_blocks_ && version != "2" && !version.starts_with("2.")) {
      stream_.fail("Gmsh format " + excerpt(version) + " cannot be read: save it as 4.1 or 2.2");
    }
    const std::size_t encoding = stream_.natural_word("0 for text or 1 for binary");
    const std::size_t size = stream_.natural_word("the size of a value");
    if (encoding > 1) stream_.fail("expected 0 for text or 1 for binary");
    if (encoding == 1 && size != 8 && !(has_blocks_ && size == 4)) {
      stream_.fail("values of " + std::to_string(size) + " bytes cannot be read");
    }
    count_ = {Scalar::Kind::unsigned_integer, is_4_0_ ? 8 : size};
    if (has_blocks_ && !is_4_0_) tag_ = count_;
    stream_.end_line("the format");
    if (encoding == 1) {
      stream_.set_binary(std::endian::little);
      const std::size_t one = stream_.natural(int32_scalar, "the mark of byte order");
      if (one != 1 && one != 1 << 24) stream_.fail("the mark of byte order is damaged");
      if (one != 1) stream_.set_binary(std::endian::big);
    }
    stream_.expect("$EndMeshFormat");
  }

  /// Version 2 gives it as text even in a binary file.
  std::size_t read_list_length(std::string_view things) {
    const std::size_t count = stream_.natural_word("the number of " + std::string(things));
    stream_.require_room(count, things);
    stream_.end_line("the count");
    return count;
  }

  /// Version 4 heads both sections alike. `read_block` returns how many things it has read.
  template <class ReadBlock>
  void read_blocks(std::string_view things, const ReadBlock& read_block) {
    const std::size_t blocks = stream_.natural(count_, "the number of blocks");
    const std::size_t count = stream_.natural(count_, "a count");
    stream_.require_room(count, things);
    if (!is_4_0_) stream_.skip(count_, 2);
    stream_.end_row("the range of tags");
    std::size_t found = 0;
    for (std::size_t block = 0; block < blocks; ++block) found += read_block();
    if (found == count) return;
    stream_.fail("the blocks hold " + std::to_string(found) + " " + std::string(things) +
                 ", but the section counts " + std::to_string(count));
  }

  void read_node_tag() {
    const std::size_t tag = stream_.natural(tag_, "a node's tag");
    if (!position_of_.emplace(tag, static_cast<std::uint32_t>(position_of_.size())).second) {
      stream_.fail("a second node " + std::to_string(tag));
    }
  }

  void read_coordinates(std::size_t parameters) {
    vertices_.push_back(stream_.point(double_scalar));
    stream_.skip(double_scalar, parameters);
    stream_.end_row("a node's coordinates");
  }

  void read_node_list(bool is_parametric) {
    for (std::size_t left = read_list_length("nodes"); left > 0; --left) {
      read_node_tag();
      vertices_.push_back(stream_.point(double_scalar));
      // Only a node on a curve or a surface has parameters.
      if (is_parametric) stream_.skip(double_scalar, read_entity().first % 3);
      stream_.end_row("a node's coordinates");
    }
  }

  /// Its dimension and its label, which version 4.0 has the other way round.
  std::pair<std::size_t, double> read_entity() {
    const double early_label = is_4_0_ ? read_label() : 0;
    const std::size_t dimension = stream_.natural(int32_scalar, "a dimension");
    return {dimension, is_4_0_ ? early_label : read_label()};
  }

  void read_node_blocks() {
    read_blocks("nodes", [&] {
      const std::size_t dimension = read_entity().first;
      const bool is_parametric = stream_.natural(int32_scalar, "0 or 1") != 0;
      const std::size_t count = stream_.natural(count_, "the number of nodes");
      for (std::size_t row = 0; row < count && !is_4_0_; ++row) read_node_tag();
      for (std::size_t row = 0; row < count; ++row) {
        if (is_4_0_) read_node_tag();
        read_coordinates(is_parametric ? dimension : 0);
      }
      return count;
    });
  }

  /// Version 4 gives the groups of each point of the model, at the start of $Entities.
  void read_model_points() {
    stream_.end_line("$Entities");
    const std::size_t count = stream_.natural(count_, "the number of points");
    stream_.require_room(count, "points");
    stream_.skip(count_, 3);
    for (std::size_t row = 0; row < count; ++row) {
      const double point = read_label();
      stream_.skip(double_scalar, is_4_0_ ? 6 : 3);
      const std::size_t groups = stream_.natural(count_, "the number of physical groups");
      stream_.skip(int32_scalar, groups);
      if (groups == 0) construction_points_.insert(point);
    }
  }

  /// It may be negative.
  double read_label() { return stream_.coordinate(int32_scalar).to_double(); }

  std::size_t read_type() {
    const std::size_t code = stream_.natural(int32_scalar, "an element type");
    if (nodes_of_type(code) > 0) return code;
    stream_.fail(not_a_simplex(name_of_type(code)));
  }

  void read_element(std::size_t code, double group, bool is_outside_groups) {
    Listing listing{code, {}, group, code == point_code && is_outside_groups, 0};
    for (std::size_t k = 0; k < listing.node_count(); ++k) {
      const std::size_t tag = stream_.natural(tag_, "a node's tag");
      const auto found = position_of_.find(tag);
      if (found == position_of_.end()) {
        stream_.fail("node " + std::to_string(tag) + " does not exist");
      }
      listing.nodes[k] = found->second;
    }
    listing.place = stream_.position();
    listings_.push_back(listing);
    stream_.end_row("an element's nodes");
  }

  /// For each listing, the first of the same type on the same nodes. A group may reverse them.
  std::vector<std::uint32_t> first_listings() const {
    const auto nodes = [&](std::size_t id) {
      std::array sorted = listings_[id].nodes;
      std::ranges::sort(sorted);
      return sorted;
    };
    return first_occurrences(
        listings_.size(), [&](std::size_t id) { return hash_indices(nodes(id)); },
        [&](std::size_t a, std::size_t b) {
          return listings_[a].code == listings_[b].code && nodes(a) == nodes(b);
        });
  }

  // Version 2 lists an element once for each of its groups.
  Elements elements() const {
    const std::vector<std::uint32_t> first =
        has_blocks_ ? std::vector<std::uint32_t>() : first_listings();
    Elements elements(stream_);
    for (std::size_t id = 0; id < listings_.size(); ++id) {
      const Listing& listing = listings_[id];
      if (listing.is_construction) continue;
      if (!has_blocks_ && listings_[first[id]].group != listing.group &&
          !listings_[first[id]].is_construction) {
        continue;
      }
      const std::span corners(listing.nodes.data(), listing.node_count());
      if (listing.code == quadrangle_code) {
        elements.add_polygon(corners, listing.place);
      } else if (listing.is_second_order()) {
        elements.add_second_order(corners, listing.place);
      } else {
        elements.add_simplex(corners);
      }
    }
    return elements;
  }

  // Text has the type and the number of labels in each row; binary has them once for a run.
  void read_element_list() {
    for (std::size_t left = read_list_length("elements"); left > 0;) {
      if (!stream_.is_binary()) stream_.natural_word("an element's tag");
      const std::size_t type = read_type();
      const std::size_t run = stream_.is_binary() ? stream_.natural(int32_scalar, "a count") : 1;
      const std::size_t labels = stream_.natural(int32_scalar, "the number of an element's tags");
      if (run > left) stream_.fail("the section has more elements than it counts");
      for (std::size_t row = 0; row < run; ++row) {
        if (stream_.is_binary()) stream_.skip(int32_scalar);
        const double group = labels > 0 ? read_label() : 0;
        // Other programs have no model, and give 0 for its entity.
        const double entity = labels > 1 ? read_label() : 0;
        if (labels > 2) stream_.skip(int32_scalar, labels - 2);
        read_element(type, group, group == 0 && entity != 0);
      }
      left -= run;
    }
  }

  void read_element_blocks() {
    read_blocks("elements", [&] {
      const bool is_outside_groups = construction_points_.contains(read_entity().second);
      const std::size_t type = read_type();
      const std::size_t count = stream_.natural(count_, "the number of elements");
      for (std::size_t row = 0; row < count; ++row) {
        stream_.natural(tag_, "an element's tag");
        read_element(type, 0, is_outside_groups);
      }
      return count;
    });
  }

  ValueStream& stream_;
  bool has_blocks_ = false;
  bool is_4_0_ = false;
  Scalar tag_ = int32_scalar;
  Scalar count_ = int32_scalar;
  std::unordered_map<std::size_t, std::uint32_t> position_of_;
  std::vector<Point> vertices_;
  std::set<double> construction_points_;
  std::vector<Listing> listings_;
};

}  // namespace

MeshFile read_gmsh(ValueStream stream) { return GmshReader(stream).read(); }

}  // namespace exact4::detail
