#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>

// Input from R^2 or R^3 is held in R^4, with 0 for the coordinates that it lacks. These tell which
// of the three spaces some input lies in.
namespace exact4::detail {

inline int axes_in_use(const PointView& point) {
  const auto is_used = [&](int axis) {
    return bits_of(point.nearest[axis]) << 1 != 0 ||
           (point.exact != nullptr && !point.exact[axis].is_double());
  };
  return is_used(3) ? 4 : is_used(2) ? 3 : 2;
}

inline int axes_in_use(const ShapeView& shape) {
  int axes = 2;
  for (int index = 0; index < shape.size && axes < 4; ++index) {
    axes = std::max(axes, axes_in_use(shape[index]));
  }
  return axes;
}

inline int axes_in_use(const Shapes& shapes) {
  int axes = 2;
  for (std::size_t id = 0, count = shapes.size(); id < count && axes < 4; ++id) {
    axes = std::max(axes, axes_in_use(view(shapes, id)));
  }
  return axes;
}

inline int axes_in_use(std::span<const Point> points) {
  int axes = 2;
  for (const Point& point : points) axes = std::max(axes, axes_in_use(view(point)));
  return axes;
}

}  // namespace exact4::detail
