#include <exact4/io/detail/npy.hpp>

#include <bit>
#include <charconv>
#include <cstdint>
#include <optional>

#include <exact4/io/detail/scalar.hpp>
#include <exact4/kernel/detail/in_order.hpp>
#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";

class NpyReader {
 public:
  explicit NpyReader(const SourceFile& source) : source_(source) {
    split_header();
    read_type();
    read_order();
    read_shape();
  }

  NumberTable read(const RowLayout& layout, unsigned threads) const {
    if (shape_ == std::vector<std::size_t>{0}) return {};
    const bool has_simplices = shape_.size() == 3 && layout.content == RowLayout::Content::simplex;
    const bool has_cloud = shape_.size() == 3 && layout.content == RowLayout::Content::cloud;
    const bool has_points =
        has_simplices || has_cloud || (shape_.size() == 3 && shape_[2] == layout.point_width);
    if (shape_.size() != 2 && !has_points) {
      fail("the array has shape " + shape_text_ + ", not (rows, numbers) or (rows, points, " +
           std::to_string(layout.point_width) + ")");
    }
    const std::size_t rows = shape_[0];
    const std::size_t points = shape_[1];
    const std::size_t axes = has_points ? shape_[2] : 1;
    NumberTable table;
    table.width = product(points, axes);
    if (has_simplices || has_cloud) table.dimension = axes;
    if (has_simplices ? !layout.allows(points, axes) : !layout.allows(table.width)) {
      fail("the array has shape " + shape_text_ + ", but " +
           (has_simplices ? "(rows, points, axes) needs 2 to 4 axes, and the points of a simplex"
                          : "a row needs " + layout.description));
    }
    const std::size_t needed = product(product(rows, table.width), type_.bytes);
    if (needed != data_.size()) {
      fail("an array of shape " + shape_text_ + " takes " + std::to_string(needed) +
           " bytes, but the file has " + std::to_string(data_.size()) + " after its header");
    }
    const std::size_t grain = (std::size_t{1} << 16) / table.width + 1;
    const auto read_piece = [&, width = table.width](std::size_t number) {
      NumberTable piece;
      piece.nearest.reserve(std::min(grain, rows) * width);
      for (std::size_t row = number * grain; row < std::min(rows, (number + 1) * grain); ++row) {
        for (std::size_t column = 0; column < width; ++column) {
          const std::size_t position = fortran_order_
                                           ? row + rows * (column / axes + points * (column % axes))
                                           : row * width + column;
          const auto value =
              number_of(load_bits(&data_[position * type_.bytes], type_, order_), type_);
          if (!value) return piece;
          piece.push_back(*value);
        }
      }
      return piece;
    };
    table.nearest.reserve(rows * table.width);
    prefer_huge_pages(table.nearest.data(), rows * table.width * sizeof(double));
    with_threads(rows > 2 * grain ? threads : 1, [&] {
      make_in_parallel((rows + grain - 1) / grain, read_piece, [&](NumberTable piece) {
        const std::size_t expected = std::min(rows, table.rows() + grain);
        table.append(std::move(piece));
        if (table.rows() == expected) return true;
        fail("row " + std::to_string(table.rows()) + " (from 0) has NaN or infinity in it");
      });
    });
    return table;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw FileError(source_.name, 0, cause);
  }
  [[noreturn]] void fail_header() const { fail("the .npy header is damaged or cut short"); }

  std::size_t product(std::size_t left, std::size_t right) const {
    if (right != 0 && left > SIZE_MAX / right) fail_header();
    return left * right;
  }

  void split_header() {
    data_ = source_.bytes;
    const auto take = [&](std::size_t count) {
      if (count > data_.size()) fail_header();
      const std::string_view taken = data_.substr(0, count);
      data_.remove_prefix(count);
      return taken;
    };
    take(npy_magic.size());
    const int version = static_cast<unsigned char>(take(2).front());
    if (version < 1 || version > 3) fail("unknown .npy version " + std::to_string(version));
    const Scalar length{Scalar::Kind::unsigned_integer, version == 1 ? 2U : 4U};
    const std::string length_bytes(take(length.bytes));
    header_ = take(load_bits(length_bytes.data(), length, std::endian::little));
  }

  /// The header is a Python dictionary; this is its text from the key's value on.
  std::string_view value_of(std::string_view key) const {
    const std::size_t colon = header_.find(':', header_.find(key));
    if (colon == std::string_view::npos) fail_header();
    const std::size_t start = header_.find_first_not_of(' ', colon + 1);
    if (start == std::string_view::npos) fail_header();
    return header_.substr(start);
  }

  void read_type() {
    const std::string_view value = value_of("descr");
    if (value.front() == '[') fail("the array has named fields; save a plain array of numbers");
    const std::string_view name = value.substr(1, value.find(value.front(), 1) - 1);
    const auto is_one_of = [](char c, std::string_view set) { return set.find(c) != set.npos; };
    if (name.size() != 3 || !is_one_of(name[0], name[2] == '1' ? "<>|" : "<>") ||
        !is_one_of(name[1], "fiu") || !is_one_of(name[2], name[1] == 'f' ? "248" : "1248")) {
      fail("the array's type " + excerpt(name) + " is not an integer or a float of up to 64 bits");
    }
    using enum Scalar::Kind;
    type_.kind = name[1] == 'f' ? floating : name[1] == 'i' ? signed_integer : unsigned_integer;
    type_.bytes = static_cast<std::size_t>(name[2] - '0');
    if (name[0] == '>') order_ = std::endian::big;
  }

  void read_order() {
    const std::string_view value = value_of("fortran_order");
    fortran_order_ = value.starts_with("True");
    if (!fortran_order_ && !value.starts_with("False")) fail_header();
  }

  void read_shape() {
    const std::string_view value = value_of("shape");
    const std::size_t close = value.find(')');
    if (value.front() != '(' || close == std::string_view::npos) fail_header();
    // Python 2 wrote an L after each length.
    for (std::size_t at = 1; (at = value.find_first_not_of(", L", at)) < close;) {
      const auto result = std::from_chars(&value[at], &value[close], shape_.emplace_back());
      if (result.ec != std::errc{}) fail_header();
      at = static_cast<std::size_t>(result.ptr - value.data());
    }
    shape_text_ = value.substr(0, close + 1);
  }

  const SourceFile& source_;
  std::string_view header_;
  std::string_view data_;
  Scalar type_{};
  std::endian order_ = std::endian::little;
  bool fortran_order_ = false;
  std::vector<std::size_t> shape_;
  std::string shape_text_;
};

}  // namespace

bool is_npy(const SourceFile& source) { return source.bytes.starts_with(npy_magic); }

std::string npy_header(const std::vector<std::size_t>& shape) {
  std::string fields = "{'descr': '<f8', 'fortran_order': False, 'shape': (";
  for (const std::size_t length : shape) fields.append(std::to_string(length)).append(", ");
  fields += ")}";
  std::string header = std::string(npy_magic) + '\1' + '\0';
  // The values start at a multiple of 64 bytes.
  fields.append(63 - (header.size() + 2 + fields.size()) % 64, ' ') += '\n';
  append_little_endian(header, fields.size(), 2);
  return header + fields;
}

NumberTable read_npy(const SourceFile& source, const RowLayout& layout, unsigned threads) {
  return NpyReader(source).read(layout, threads);
}

}  // namespace exact4::detail
