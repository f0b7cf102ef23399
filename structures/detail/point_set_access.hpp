#pragma once

#include <exact4/structures/detail/shape_list.hpp>
#include <exact4/structures/point_set.hpp>

namespace exact4::detail {

struct PointSetAccess {
  /// Every `size` points in a row are one shape.
  static ShapeList as_shapes(const PointSet& points, std::size_t size = 1,
                             ShapeKind kind = ShapeKind::simplex) {
    return {{points.nearest_.data(), points.exact_.empty() ? nullptr : points.exact_.data(),
             static_cast<int>(size), kind, static_cast<int>(points.dimension_)},
            points.size() / size};
  }
};

}  // namespace exact4::detail
