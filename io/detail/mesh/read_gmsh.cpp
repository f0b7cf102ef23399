#include <array>
#include <unordered_map>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>

namespace exact4::detail {
namespace {

struct ElementType {
  std::size_t code;
  std::size_t dimension;
  std::size_t nodes;
};

constexpr std::size_t quadrangle_code = 3;

constexpr std::array<ElementType, 35> element_types{{
    {1, 1, 2},   {2, 2, 3},   {3, 2, 4},   {4, 3, 4},   {5, 3, 8},   {6, 3, 6},   {7, 3, 5},
    {8, 1, 3},   {9, 2, 6},   {10, 2, 9},  {11, 3, 10}, {12, 3, 27}, {13, 3, 18}, {14, 3, 14},
    {15, 0, 1},  {16, 2, 8},  {17, 3, 20}, {18, 3, 15}, {19, 3, 13}, {20, 2, 9},  {21, 2, 10},
    {22, 2, 12}, {23, 2, 15}, {24, 2, 15}, {25, 2, 21}, {26, 1, 4},  {27, 1, 5},  {28, 1, 6},
    {29, 3, 20}, {30, 3, 35}, {31, 3, 56}, {36, 2, 16}, {37, 2, 25}, {92, 3, 64}, {93, 3, 125},
}};

class Reader {
 public:
  explicit Reader(ValueStream& stream) : stream_(stream) {}

  MeshFile read() {
    stream_.skip_past("$MeshFormat");
    read_format();
    bool has_elements = false;
    while (!stream_.peek().empty()) {
      const std::string_view section = stream_.word("a section");
      if (!section.starts_with('$')) stream_.fail("expected a section, not " + excerpt(section));
      const std::string end = "$End" + std::string(section.substr(1));
      if (section != "$Nodes" && section != "$Elements") {
        stream_.skip_past(end);
        continue;
      }
      stream_.end_line(section);
      if (section == "$Nodes") {
        has_blocks_ ? read_node_blocks() : read_node_list();
      } else {
        has_blocks_ ? read_element_blocks() : read_element_list();
        has_elements = true;
      }
      stream_.expect(end);
    }
    if (!has_elements) stream_.fail("the file has no $Elements, so it may be truncated");
    return std::move(elements_).finish("Gmsh", std::move(vertices_));
  }

 private:
  void read_format() {
    const std::string_view version = stream_.word("a version");
    has_blocks_ = version == "4.1";
    if (!has_blocks_ && version != "2" && !version.starts_with("2.")) {
      stream_.fail("Gmsh format " + excerpt(version) + " cannot be read: save it as 4.1 or 2.2");
    }
    const std::size_t encoding = stream_.natural_word("0 for text or 1 for binary");
    const std::size_t size = stream_.natural_word("the size of a value");
    if (encoding > 1) stream_.fail("expected 0 for text or 1 for binary");
    if (encoding == 1 && size != 8 && !(has_blocks_ && size == 4)) {
      stream_.fail("values of " + std::to_string(size) + " bytes cannot be read");
    }
    if (has_blocks_) tag_ = {Scalar::Kind::unsigned_integer, size};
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

  /// Version 4.1 heads both sections alike. `read_block` returns how many things it has read.
  template <class ReadBlock>
  void read_blocks(std::string_view things, const ReadBlock& read_block) {
    const std::size_t blocks = stream_.natural(tag_, "the number of blocks");
    const std::size_t count = stream_.natural(tag_, "a count");
    stream_.require_room(count, things);
    stream_.skip(tag_, 2);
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

  void read_node_list() {
    for (std::size_t left = read_list_length("nodes"); left > 0; --left) {
      read_node_tag();
      read_coordinates(0);
    }
  }

  void read_node_blocks() {
    read_blocks("nodes", [&] {
      const std::size_t dimension = stream_.natural(int32_scalar, "a dimension");
      stream_.skip(int32_scalar);
      const bool is_parametric = stream_.natural(int32_scalar, "0 or 1") != 0;
      const std::size_t count = stream_.natural(tag_, "the number of nodes");
      for (std::size_t row = 0; row < count; ++row) read_node_tag();
      for (std::size_t row = 0; row < count; ++row) read_coordinates(is_parametric ? dimension : 0);
      return count;
    });
  }

  ElementType read_type() {
    const std::size_t code = stream_.natural(int32_scalar, "an element type");
    for (const ElementType& type : element_types) {
      if (type.code == code) return type;
    }
    stream_.fail("element type " + std::to_string(code) + " cannot be read");
  }

  void read_corners(const ElementType& type) {
    corners_.clear();
    while (corners_.size() < type.nodes) {
      const std::size_t tag = stream_.natural(tag_, "a node's tag");
      const auto found = position_of_.find(tag);
      if (found == position_of_.end()) {
        stream_.fail("node " + std::to_string(tag) + " does not exist");
      }
      corners_.push_back(found->second);
    }
    if (type.nodes == type.dimension + 1) {
      elements_.add_simplex(corners_);
    } else if (type.code == quadrangle_code) {
      elements_.add_polygon(corners_);
    } else {
      elements_.add_unreadable(type.dimension, "element type " + std::to_string(type.code),
                               stream_);
    }
    stream_.end_row("an element's nodes");
  }

  // Text has the type and the number of labels in each row; binary has them once for a run.
  void read_element_list() {
    for (std::size_t left = read_list_length("elements"); left > 0;) {
      if (!stream_.is_binary()) stream_.natural_word("an element's tag");
      const ElementType type = read_type();
      const std::size_t run = stream_.is_binary() ? stream_.natural(int32_scalar, "a count") : 1;
      const std::size_t labels = stream_.natural(int32_scalar, "the number of an element's tags");
      if (run > left) stream_.fail("the section has more elements than it counts");
      for (std::size_t row = 0; row < run; ++row) {
        stream_.skip(int32_scalar, labels + (stream_.is_binary() ? 1 : 0));
        read_corners(type);
      }
      left -= run;
    }
  }

  void read_element_blocks() {
    read_blocks("elements", [&] {
      stream_.skip(int32_scalar, 2);
      const ElementType type = read_type();
      const std::size_t count = stream_.natural(tag_, "the number of elements");
      for (std::size_t row = 0; row < count; ++row) {
        stream_.natural(tag_, "an element's tag");
        read_corners(type);
      }
      return count;
    });
  }

  ValueStream& stream_;
  bool has_blocks_ = false;
  Scalar tag_ = int32_scalar;
  std::unordered_map<std::size_t, std::uint32_t> position_of_;
  std::vector<Point> vertices_;
  std::vector<std::uint32_t> corners_;
  Elements elements_;
};

}  // namespace

MeshFile read_gmsh(ValueStream stream) { return Reader(stream).read(); }

}  // namespace exact4::detail
