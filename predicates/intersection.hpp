#pragma once

#include <cstddef>
#include <vector>

#include <exact4/kernel/point.hpp>
#include <exact4/kernel/shape.hpp>

namespace exact4 {

/// A convex set: hull(vertices), plus any non-negative sum of `rays`, plus any sum of `lines`.
/// No entry of the three lists is redundant.
struct Intersection {
  /// -1 if empty, 0 for a point, 1 for a segment, 2 for a polygon, 3 or 4 for a polytope.
  int dimension = -1;
  /// Ascending, except that a bounded polygon's run round it from the least, by its lesser
  /// neighbour. If there are lines, these are one point of each lowest face.
  std::vector<Point> vertices;
  std::vector<Point> rays;
  std::vector<Point> lines;
  /// For a bounded set of dimension 1 or more: the vertices of each face one dimension down, as
  /// ascending positions in `vertices`.
  std::vector<std::vector<std::size_t>> facets;
};

/// The common points of two shapes, exactly.
Intersection intersection(const Shape& first, const Shape& second);
/// Those of three or four.
Intersection intersection(const Shape& first, const Shape& second, const Shape& third);
Intersection intersection(const Shape& first, const Shape& second, const Shape& third,
                          const Shape& fourth);

}  // namespace exact4
