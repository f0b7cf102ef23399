#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/structures/detail/point_set_access.hpp>

// What is learnt of a set of points before any is inserted. An id is a position in the set.
namespace exact4::detail::insertion {

inline PointView point_at(const PointSet& points, std::size_t id) {
  return PointSetAccess::as_shapes(points)[id][0];
}

/// One id for each place, ascending: that of the greatest weight, if there are any, and then the
/// least.
std::vector<std::uint32_t> distinct_points(const PointSet& points,
                                           std::span<const Rational> weights = {});

/// The least flat that holds some points.
struct Span {
  /// The ids of a simplex that spans it.
  std::vector<std::uint32_t> simplex;
  /// Ascending. The flat's projection on these axes is one to one and onto.
  std::vector<std::uint8_t> axes;

  std::size_t dimension() const { return axes.size(); }
};

/// There must be an id, and at most max_dimension coordinates.
Span span_of(const PointSet& points, std::span<const std::uint32_t> ids);

/// The points with only these coordinates.
PointSet on_axes(const PointSet& points, std::span<const std::uint8_t> axes);

}  // namespace exact4::detail::insertion
