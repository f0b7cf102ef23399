#include <algorithm>
#include <array>
#include <pugixml.hpp>
#include <utility>

#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/io/detail/mesh/vtk_cells.hpp>
#include <exact4/io/detail/packing.hpp>
#include <exact4/io/detail/table_row.hpp>
#include <exact4/kernel/error.hpp>

// VTK's XML files of unstructured grids and of polygons. Each piece has arrays of points and cells.
// An array is text, or bytes after a header that gives their number, perhaps in compressed blocks.
// The bytes are in base64 within the array's element, or *appended*: at an offset in one run at the
// file's end, in base64 or raw. Raw bytes are no XML, so that run is cut off before parsing.
namespace exact4::detail {
namespace {

/// Gives the bytes of a text that is raw or in base64. A header may be padded apart from its data.
class EncodedBytes {
 public:
  EncodedBytes(std::string_view text, bool is_raw, const std::string& file)
      : text_(text), is_raw_(is_raw), file_(file) {}

  std::string take(std::size_t count) {
    if (count > text_.size()) fail_at_end();
    if (is_raw_) return std::string(std::exchange(text_, text_.substr(count)).substr(0, count));
    static constexpr auto value_of = [] {
      constexpr std::string_view digits =
          "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
      std::array<unsigned char, 256> values{};
      values.fill(64);
      for (unsigned char k = 0; k < 64; ++k) values[static_cast<unsigned char>(digits[k])] = k;
      return values;
    }();
    std::string bytes;
    bytes.reserve(count);
    for (; bytes.size() < count; text_.remove_prefix(1)) {
      if (text_.empty()) fail_at_end();
      const unsigned value = value_of[static_cast<unsigned char>(text_[0])];
      if (value < 64) {
        bits_ = (bits_ << 6) | value;
        bit_count_ += 6;
        if (bit_count_ >= 8) bytes += static_cast<char>(bits_ >> (bit_count_ -= 8));
      } else if (text_[0] == '=') {
        bit_count_ = 0;
      } else if (!is_space(text_[0])) {
        throw FileError(file_, 0, excerpt(text_.substr(0, 1)) + " is no digit of base64");
      }
    }
    return bytes;
  }

 private:
  [[noreturn]] void fail_at_end() const {
    throw FileError(file_, 0,
                    "it has fewer bytes than its header counts, so the file may be truncated");
  }

  std::string_view text_;
  bool is_raw_;
  const std::string& file_;
  unsigned bits_ = 0;
  unsigned bit_count_ = 0;
};

class VtkXmlReader {
 public:
  VtkXmlReader(const SourceFile& source, const ReadOptions& options)
      : source_(source), options_(options), whole_(source, options), elements_(whole_) {
    options_.progress = {};
  }

  MeshFile read() {
    const pugi::xml_node root = parse();
    const std::string type = root.attribute("type").value();
    const bool is_grid = type == "UnstructuredGrid";
    if (!is_grid && type != "PolyData") {
      fail(root, "a VTK " + excerpt(type) + " cannot be read: only UnstructuredGrid and PolyData");
    }
    read_encoding(root);
    for (const pugi::xml_node piece : child(root, type).children("Piece")) {
      first_point_ = points_.size();
      read_points(piece);
      if (is_grid) {
        read_cells(piece, "Cells", std::nullopt);
        continue;
      }
      read_cells(piece, "Verts", vtk::vertices);
      read_cells(piece, "Lines", vtk::path);
      read_cells(piece, "Polys", vtk::polygon);
      read_cells(piece, "Strips", vtk::strip);
    }
    return std::move(elements_).finish(is_grid ? "VTU" : "VTP", 3, std::move(points_));
  }

 private:
  static std::size_t place_of(pugi::xml_node node) {
    return static_cast<std::size_t>(node.offset_debug());
  }

  [[noreturn]] void fail(pugi::xml_node node, const std::string& cause) const {
    whole_.fail_at(place_of(node), cause);
  }

  pugi::xml_node child(pugi::xml_node parent, const std::string& name) const {
    const pugi::xml_node found = parent.child(name.c_str());
    if (found.empty()) fail(parent, "this element lacks its " + name);
    return found;
  }

  std::size_t natural(pugi::xml_node node, const std::string& name) const {
    const auto value = parse_natural(trimmed(node.attribute(name.c_str()).as_string("0")));
    if (!value) fail(node, name + " must be a whole number");
    return *value;
  }

  pugi::xml_node parse() {
    const std::string_view bytes = source_.bytes;
    const std::size_t mark = bytes.find('_', bytes.find('>', bytes.find("<AppendedData")));
    text_ = bytes.substr(0, mark);
    if (mark != npos) {
      appended_ = bytes.substr(mark + 1);
      text_ += "</AppendedData></VTKFile>";
    }
    const pugi::xml_parse_result result = document_.load_buffer_inplace(
        text_.data(), text_.size(), pugi::parse_cdata, pugi::encoding_utf8);
    if (result.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (!result) {
      whole_.fail_at(static_cast<std::size_t>(result.offset),
                     std::string("the XML is damaged or truncated: ") + result.description());
    }
    return child(document_, "VTKFile");
  }

  void read_encoding(pugi::xml_node root) {
    const auto attribute = [](pugi::xml_node node, const char* name) {
      return std::string_view(node.attribute(name).value());
    };
    if (attribute(root, "byte_order") == "BigEndian") order_ = std::endian::big;
    if (attribute(root, "header_type") == "UInt64") header_.bytes = 8;
    compressor_ = attribute(root, "compressor");
    is_raw_ = attribute(root.child("AppendedData"), "encoding") == "raw";
  }

  /// A compressed array's header has the number of blocks, their size, that of the last one unless
  /// it is full, and each one's size as it is stored.
  std::string unpacked(EncodedBytes bytes) const {
    const auto header = [&] {
      return load_bits(bytes.take(header_.bytes).data(), header_, order_);
    };
    if (compressor_.empty()) return bytes.take(header());
    if (compressor_ != "vtkZLibDataCompressor") {
      throw FileError(
          source_.name, 0,
          excerpt(compressor_) + " cannot be read: save the file with zlib or without compression");
    }
    const std::size_t count = header();
    header();
    header();
    std::vector<std::size_t> sizes;
    while (sizes.size() < count) sizes.push_back(header());
    std::string values;
    for (const std::size_t size : sizes) inflate_onto(values, bytes.take(size), source_.name);
    return values;
  }

  /// Calls take(stream, type) for each of the array's `count` items.
  template <class Take>
  void read_array(pugi::xml_node array, std::size_t count, const Take& take) {
    const std::optional<Scalar> type = scalar_named(array.attribute("type").value());
    if (!type)
      fail(array, "values of type " + excerpt(array.attribute("type").value()) + " cannot be read");
    const std::string_view format = array.attribute("format").as_string("ascii");
    const std::size_t offset = std::min(natural(array, "offset"), appended_.size());
    try {
      SourceFile values{source_.name, {}};
      if (format == "ascii") {
        values.bytes = array.text().get();
      } else if (format == "appended") {
        values.bytes = unpacked({appended_.substr(offset), is_raw_, source_.name});
      } else {
        values.bytes = unpacked({array.text().get(), false, source_.name});
      }
      // Arrays could all point to the same bytes, and make a short file ask for any amount of work.
      unpacked_bytes_ += values.bytes.size();
      if (unpacked_bytes_ / (compressor_.empty() ? 1 : most_inflation) > source_.bytes.size()) {
        throw FileError(source_.name, 0, "it overlaps other arrays");
      }
      ValueStream stream(values, options_);
      if (format != "ascii") stream.set_binary(order_);
      stream.require_room(count, "values");
      for (std::size_t k = 0; k < count; ++k) take(stream, *type);
      if (format == "ascii" ? !stream.peek().empty() : stream.offset() < values.bytes.size()) {
        stream.fail("it has more values than the piece counts");
      }
    } catch (const FileError& error) {
      fail(array, "in this array: " + error.cause());
    }
  }

  void read_points(pugi::xml_node piece) {
    const std::size_t count = natural(piece, "NumberOfPoints");
    if (count == 0) return;
    const pugi::xml_node array = child(child(piece, "Points"), "DataArray");
    if (natural(array, "NumberOfComponents") != 3) fail(array, "points must have 3 components");
    if (std::string_view(array.attribute("type").value()) == "Float32")
      elements_.note_single_precision();
    read_array(array, count,
               [&](ValueStream& stream, Scalar type) { points_.push_back(stream.point(type)); });
  }

  std::vector<std::size_t> read_naturals(pugi::xml_node cells, const char* name,
                                         std::size_t count) {
    const pugi::xml_node array = cells.find_child_by_attribute("DataArray", "Name", name);
    if (array.empty()) fail(cells, std::string("this element lacks the array ") + name);
    std::vector<std::size_t> values;
    read_array(array, count, [&](ValueStream& stream, Scalar type) {
      values.push_back(stream.natural(type, "a whole number"));
    });
    return values;
  }

  void read_cells(pugi::xml_node piece, const std::string& name,
                  std::optional<vtk::CellType> common_type) {
    const std::size_t count = natural(piece, "NumberOf" + name);
    if (count == 0) return;
    const pugi::xml_node cells = child(piece, name);
    const std::vector<std::size_t> ends = read_naturals(cells, "offsets", count);
    if (!std::ranges::is_sorted(ends)) fail(cells, "the offsets must ascend");
    const std::vector<std::size_t> ids = read_naturals(cells, "connectivity", ends.back());
    const std::vector<std::size_t> types = common_type
                                               ? std::vector<std::size_t>(count, *common_type)
                                               : read_naturals(cells, "types", count);
    const std::size_t point_count = points_.size() - first_point_;
    const std::size_t place = place_of(cells);
    std::vector<std::uint32_t> corners;
    for (std::size_t cell = 0, at = 0; cell < count; ++cell) {
      for (corners.clear(); at < ends[cell]; ++at) {
        if (ids[at] >= point_count) fail(cells, no_such("point", ids[at], 0, point_count));
        corners.push_back(static_cast<std::uint32_t>(first_point_ + ids[at]));
      }
      vtk::add_cell(elements_, types[cell], corners, place);
    }
  }

  const SourceFile& source_;
  ReadOptions options_;
  ValueStream whole_;  // It turns places into lines.
  Elements elements_;
  std::string text_;
  pugi::xml_document document_;
  std::string_view appended_;
  bool is_raw_ = false;
  std::endian order_ = std::endian::little;
  Scalar header_{Scalar::Kind::unsigned_integer, 4};
  std::string_view compressor_;
  std::size_t unpacked_bytes_ = 0;
  std::vector<Point> points_;
  std::size_t first_point_ = 0;  // Of the piece.
};

}  // namespace

MeshFile read_vtk_xml(const SourceFile& source, const ReadOptions& options) {
  return VtkXmlReader(source, options).read();
}

}  // namespace exact4::detail
