#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {

/// Rounding keeps order, so the nearest doubles can show that an axis separates two simplices.
inline bool boxes_miss(const ShapeView& one, const ShapeView& other) {
  if (one.kind != ShapeKind::simplex || other.kind != ShapeKind::simplex) return false;
  const auto extent = [](const ShapeView& shape, int axis) {
    std::pair bounds(HUGE_VAL, -HUGE_VAL);
    for (int index = 0; index < shape.size; ++index) {
      bounds.first = std::min(bounds.first, shape[index].nearest[axis]);
      bounds.second = std::max(bounds.second, shape[index].nearest[axis]);
    }
    return bounds;
  };
  for (int axis = 0; axis < one.dimension; ++axis) {
    const auto [low, high] = extent(one, axis);
    const auto [other_low, other_high] = extent(other, axis);
    if (high < other_low || other_high < low) return true;
  }
  return false;
}

}  // namespace exact4::detail
