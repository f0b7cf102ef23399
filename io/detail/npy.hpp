#pragma once

#include <exact4/io/detail/number_table.hpp>
#include <exact4/io/detail/text.hpp>

namespace exact4::detail {

/// For bytes that have not been decoded as text.
bool is_npy(const SourceFile& source);

/// A NumPy array of integers or floats, with shape (rows, width) or (rows, points, point_width).
/// For simplices, the last axis gives the dimension.
NumberTable read_npy(const SourceFile& source, const RowLayout& layout, unsigned threads);

/// What comes before the values in a file of little-endian doubles, in C order.
std::string npy_header(const std::vector<std::size_t>& shape);

}  // namespace exact4::detail
