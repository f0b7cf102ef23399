#include <algorithm>
#include <array>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/io/detail/mesh/vtk_cells.hpp>

namespace exact4::detail {
namespace {

constexpr std::array<std::pair<std::string_view, vtk::CellType>, 4> polydata_sections{
    {{"VERTICES", vtk::vertices},
     {"LINES", vtk::path},
     {"POLYGONS", vtk::polygon},
     {"TRIANGLE_STRIPS", vtk::strip}}};

struct CellList {
  std::vector<std::size_t> starts{0};
  std::vector<std::uint32_t> corners;
  /// By cell: where the stream has it.
  std::vector<std::size_t> places;

  std::size_t size() const { return starts.size() - 1; }
  std::span<const std::uint32_t> operator[](std::size_t cell) const {
    return std::span(corners).subspan(starts[cell], starts[cell + 1] - starts[cell]);
  }
};

class VtkReader {
 public:
  explicit VtkReader(ValueStream& stream) : stream_(stream), elements_(stream) {}

  MeshFile read() {
    const bool is_grid = read_header();
    while (!stream_.peek().empty() && !take("POINT_DATA") && !take("CELL_DATA")) read_section();
    if (!has_points_) stream_.fail("the file has no POINTS, so it may be truncated");
    if (is_grid && !has_types_) stream_.fail("the file has no CELL_TYPES, so it may be truncated");
    return std::move(elements_).finish("VTK", 3, std::move(points_));
  }

 private:
  bool take(std::string_view keyword) {
    if (!equal_ignoring_case(stream_.peek(), keyword)) return false;
    stream_.expect(keyword);
    return true;
  }

  /// Returns whether the file is an unstructured grid.
  bool read_header() {
    stream_.rest_of_line();
    stream_.rest_of_line();
    if (take("BINARY")) {
      stream_.set_binary(std::endian::big);
    } else {
      stream_.expect("ASCII");
    }
    stream_.expect("DATASET");
    if (take("UNSTRUCTURED_GRID")) return true;
    if (take("POLYDATA")) return false;
    stream_.fail("a VTK " + excerpt(stream_.word("a kind of dataset")) +
                 " cannot be read: only UNSTRUCTURED_GRID and POLYDATA");
  }

  void read_section() {
    if (take("POINTS")) return read_points();
    if (take("FIELD")) return skip_field();
    if (take("METADATA")) return skip_metadata();
    if (take("CELL_TYPES")) return read_types();
    if (take("CELLS")) {
      if (grid_cells_) stream_.fail("a second section of CELLS");
      grid_cells_ = read_cells();
      return;
    }
    for (const auto& [keyword, type] : polydata_sections) {
      if (!take(keyword)) continue;
      const CellList cells = read_cells();
      for (std::size_t cell = 0; cell < cells.size(); ++cell) add(type, cells, cell);
      return;
    }
    stream_.fail("expected a section, not " + excerpt(stream_.word("a section")));
  }

  /// The last word before an array's values.
  Scalar read_scalar() {
    const std::string_view name = stream_.word("a type");
    const std::optional<Scalar> type = scalar_named(name);
    if (!type) stream_.fail("values of type " + excerpt(name) + " cannot be read");
    stream_.end_line("the type");
    return *type;
  }

  /// That of the last array. It ends with an empty line, but a component's name may be one too.
  void skip_metadata() {
    stream_.rest_of_line();
    while (!stream_.at_line_end()) {
      const bool has_names = take("COMPONENT_NAMES");
      for (std::size_t k = 0; k <= (has_names ? components_ : 0); ++k) stream_.rest_of_line();
    }
  }

  /// In text each has a line. In binary the top two bits of its length say how long that is.
  void skip_string() {
    if (!stream_.is_binary()) return skip_line();
    const std::size_t first = stream_.natural(byte_scalar, "a string's length");
    std::size_t length = first % 64;
    for (std::size_t more = (8 >> (first / 64)) - 1; more > 0; --more) {
      length = 256 * length + stream_.natural(byte_scalar, "a string's length");
    }
    stream_.skip(byte_scalar, length);
  }

  void skip_line() {
    stream_.require_room(1, "more line");
    stream_.rest_of_line();
  }

  void skip_values(std::size_t count) {
    const bool are_strings = take("string") || take("utf8_string");
    const bool are_bits = !are_strings && take("bit");
    if (!are_strings && !are_bits && !take("variant")) return stream_.skip(read_scalar(), count);
    stream_.end_line("the type");
    if (are_bits) return stream_.skip(byte_scalar, stream_.is_binary() ? (count + 7) / 8 : count);
    for (std::size_t k = 0; k < count; ++k) are_strings ? skip_string() : skip_line();
  }

  void skip_field() {
    stream_.word("the field's name");
    for (std::size_t left = stream_.natural_word("the number of arrays"); left > 0; --left) {
      if (take("METADATA")) skip_metadata();
      if (stream_.word("an array's name") == "NULL_ARRAY") continue;
      components_ = read_count("components");
      skip_values(components_ * read_count("tuples"));
    }
  }

  std::size_t read_count(std::string_view things) {
    const std::size_t count = stream_.natural_word("the number of " + std::string(things));
    stream_.require_room(count, things);
    return count;
  }

  void read_points() {
    if (std::exchange(has_points_, true)) stream_.fail("a second section of POINTS");
    const std::size_t count = read_count("points");
    const Scalar type = read_scalar();
    components_ = 3;
    if (type.bytes < 8 && type.kind == Scalar::Kind::floating) elements_.note_single_precision();
    while (points_.size() < count) points_.push_back(stream_.point(type));
  }

  void read_corners(Scalar type, std::size_t count, CellList& cells) {
    for (std::size_t k = 0; k < count; ++k) {
      const std::size_t index = stream_.natural(type, "a point's index");
      if (index >= points_.size()) stream_.fail(no_such("point", index, 0, points_.size()));
      cells.corners.push_back(static_cast<std::uint32_t>(index));
    }
    cells.places.push_back(stream_.position());
  }

  CellList read_cells() {
    const std::size_t count = read_count("cells");
    const std::size_t size = read_count("indices");
    stream_.end_line("the counts");
    if (take("OFFSETS")) return read_cells_by_offsets(count, size);
    CellList cells;
    while (cells.size() < count) {
      read_corners(int32_scalar, stream_.natural(int32_scalar, "a cell's length"), cells);
      cells.starts.push_back(cells.corners.size());
    }
    if (count + cells.corners.size() != size) {
      stream_.fail("the cells do not have the " + std::to_string(size) + " numbers announced");
    }
    return cells;
  }

  /// As version 5 writes them.
  CellList read_cells_by_offsets(std::size_t count, std::size_t size) {
    CellList cells;
    const Scalar type = read_scalar();
    bool is_ordered = count == 0 || stream_.natural(type, "an offset") == 0;
    while (is_ordered && cells.starts.size() < count) {
      cells.starts.push_back(stream_.natural(type, "an offset"));
      is_ordered = cells.starts.back() >= cells.starts[cells.size() - 1];
    }
    if (!is_ordered || cells.starts.back() != size) {
      stream_.fail("the offsets must ascend from 0 to " + std::to_string(size));
    }
    components_ = 1;
    if (take("METADATA")) skip_metadata();
    stream_.expect("CONNECTIVITY");
    const Scalar corner_type = read_scalar();
    for (std::size_t cell = 0; cell < cells.size(); ++cell) {
      read_corners(corner_type, cells.starts[cell + 1] - cells.starts[cell], cells);
    }
    return cells;
  }

  void read_types() {
    if (std::exchange(has_types_, true)) stream_.fail("a second section of CELL_TYPES");
    const std::size_t count = read_count("cell types");
    if (!grid_cells_ || grid_cells_->size() != count) {
      stream_.fail("CELL_TYPES must follow equally many CELLS");
    }
    stream_.end_line("the count");
    for (std::size_t cell = 0; cell < count; ++cell) {
      add(stream_.natural(int32_scalar, "a cell type"), *grid_cells_, cell);
    }
  }

  void add(std::size_t type, const CellList& cells, std::size_t cell) {
    vtk::add_cell(elements_, type, cells[cell], cells.places[cell]);
  }

  ValueStream& stream_;
  std::size_t components_ = 1;  // Of the last array.
  bool has_points_ = false;
  bool has_types_ = false;
  std::vector<Point> points_;
  std::optional<CellList> grid_cells_;
  Elements elements_;
};

}  // namespace

MeshFile read_vtk(ValueStream stream) { return VtkReader(stream).read(); }

}  // namespace exact4::detail
