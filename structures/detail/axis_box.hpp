#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {

/// A closed box with sides along the axes. The filters' Box has the same members, so what is
/// written for any box takes that too.
template <class Side, std::size_t Axes>
struct AxisBox {
  std::array<Side, Axes> low;
  std::array<Side, Axes> high;
};

/// The least box that holds both.
template <class AnyBox>
AnyBox enclosing(AnyBox box, const AnyBox& other) {
  constexpr std::size_t axes = std::tuple_size_v<decltype(box.low)>;
  for (std::size_t axis = 0; axis < axes; ++axis) {
    box.low[axis] = std::min(box.low[axis], other.low[axis]);
    box.high[axis] = std::max(box.high[axis], other.high[axis]);
  }
  return box;
}

/// The box of some points' nearest doubles, and at first of none. A point that is no double may be
/// up to one step outside.
struct NearestBox : AxisBox<double, 4> {
  NearestBox() {
    low.fill(HUGE_VAL);
    high.fill(-HUGE_VAL);
  }

  void add(const PointView& point) {
    for (int axis = 0; axis < 4; ++axis) {
      low[axis] = std::min(low[axis], point.nearest[axis]);
      high[axis] = std::max(high[axis], point.nearest[axis]);
    }
  }
  void add(const ShapeView& shape) {
    for (int index = 0; index < shape.size; ++index) add(shape[index]);
  }
  double longest_side() const {
    return std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2], high[3] - low[3]});
  }
};

}  // namespace exact4::detail
