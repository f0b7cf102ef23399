#pragma once

#include <array>
#include <cmath>

#include <exact4/kernel/detail/view.hpp>

// Like all the single-precision filters, this needs the default floating-point mode.
namespace exact4::detail {

/// The coordinates in which the single-precision filters work: each axis is shifted, and scaled by
/// a power of two. Any frame gives right answers; one that fits the objects gives them quickly.
struct FilterFrame {
  std::array<double, 4> centre{};
  std::array<double, 4> scale{1, 1, 1, 1};
  /// The shapes that it was fitted to are 0 on the axes from this one on. 4 is always safe.
  int axes = 4;

  /// Puts most of the shapes within about 1 of the origin, whatever a few outliers do.
  static FilterFrame fitted_to(const Shapes& shapes);

  /// Rounded once, bar underflow.
  double place(const PointView& point, int axis) const {
    return (point.nearest[axis] - centre[axis]) * scale[axis];
  }

  /// How much further a coordinate can be off because its point is rational.
  double slack(const PointView& point, int axis) const {
    if (point.exact == nullptr || point.exact[axis].is_double()) return 0;
    return (std::abs(point.nearest[axis]) * 0x1p-52 + 0x1p-1073) * scale[axis];
  }
};

}  // namespace exact4::detail
