#pragma once

#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/numbers/detail/ball.hpp>
#include <exact4/kernel/numbers/vector.hpp>

namespace exact4::detail {

using BallVector = Vector<Ball, 4>;

inline Ball dot(const BallVector& a, const BallVector& b) {
  Ball result;
  for (int axis = 0; axis < 4; ++axis) add_product(result, a[axis], b[axis]);
  return result;
}

/// Encloses point - origin, in R^4.
inline BallVector enclose_difference(const PointView& point, const PointView& origin) {
  const bool is_exact = point.exact == nullptr && origin.exact == nullptr;
  BallVector result;
  for (int axis = 0; axis < 4; ++axis) {
    const double to = point.nearest[axis];
    const double from = origin.nearest[axis];
    const double inherited = ball_around(to, is_exact).radius + ball_around(from, is_exact).radius;
    // A difference that underflows is exact; the last factor covers the radius's own roundings.
    result[axis] = {to - from, (inherited + rounding_unit * std::abs(to - from)) * (1 + 0x1p-48)};
  }
  return result;
}

}  // namespace exact4::detail
