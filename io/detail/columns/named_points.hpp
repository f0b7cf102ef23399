#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <exact4/io/detail/columns/spelling.hpp>

// Columns whose names have one label and different axes are one point.
namespace exact4::detail::columns {

inline constexpr std::size_t no_column = ~std::size_t{0};
/// Among the axes x, y, z, w and t.
inline constexpr std::size_t w_axis = 3;
inline constexpr std::size_t t_axis = 4;

struct NamedPoint {
  Words label;
  /// For each axis, its column or no_column.
  std::vector<std::size_t> columns;

  bool has(std::size_t axis) const { return columns[axis] != no_column; }
  std::size_t first_column() const { return std::ranges::min(columns); }
  bool is_numbered() const { return std::ranges::any_of(label, is_number); }
};

/// Every label that occurs, by first column. A name that comes again starts another point.
std::vector<NamedPoint> points_named(std::span<const Words> names, std::span<const Words> axes);

/// What a point's label makes of it.
enum class Role {
  position,
  velocity,
  direction,  ///< Or a displacement: part of a shape, but no vertex of it.
  attribute,  ///< Such as a normal or an error.
};

/// A letter such as v or d names a vector only beside a point with the rest of its label: vx1 is a
/// velocity beside x1, but a vertex beside vx2.
std::vector<Role> roles_of(std::span<const NamedPoint> points);

/// Sorts the vertices of one series: by their numbers or letters, or the start before the end.
/// Labels that are all alike keep their order. False, with nothing moved, for any others.
bool sort_series(std::span<NamedPoint> points);

/// Eight points, into four at the earlier time and the same four at the later, with a lone vertex
/// before its face. Throws ArgumentError unless the labels give one such order.
void sort_by_time(std::vector<NamedPoint>& points);

}  // namespace exact4::detail::columns
