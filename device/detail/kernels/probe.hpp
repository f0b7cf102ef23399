#pragma once

#include <array>
#include <cmath>
#include <limits>

#include <exact4/device/detail/kernels/outbox.hpp>

namespace exact4::detail::gpu {

/// A box of R^4, measured from some origin: its low sides, and then its high ones.
template <class Side>
struct alignas(16) Box {
  std::array<Side, 8> sides;
};

using Origin = std::array<double, 4>;

/// Sets a query against boxes: a path by its slabs, and another simplex by its own box. Rounding
/// keeps order, so boxes that meet do so too when their sides are rounded alike.
template <class Side>
class Probe {
 public:
  /// Paths are told apart within this range and its inverse.
  static constexpr double range = sizeof(Side) == sizeof(float) ? 0x1p60 : 0x1p500;
  static constexpr auto never = static_cast<Side>(endless);

  EXACT4_ON_GPU Probe(const double* points, int size, bool is_ray, const Origin& origin = {})
      : is_path_(size == 2), end_(is_ray ? never : 1) {
    EXACT4_UNROLL
    for (int axis = 0; axis < 4; ++axis) {
      if (is_path_) {
        enclose_path(axis, points[axis], points[4 + axis], origin[axis]);
        continue;
      }
      double least = points[axis];
      double most = least;
      for (int k = 1; k < size; ++k) {
        least = std::fmin(least, points[4 * k + axis]);
        most = std::fmax(most, points[4 * k + axis]);
      }
      low_[axis] = static_cast<Side>(least - origin[axis]);
      high_[axis] = static_cast<Side>(most - origin[axis]);
    }
  }

  /// A path then ends at this t.
  EXACT4_ON_GPU void cut_at(double horizon) { end_ = std::fmin(end_, static_cast<Side>(horizon)); }
  EXACT4_ON_GPU bool ends_before(double t) const { return end_ < static_cast<Side>(t); }

  /// About the t at which a path enters the box, or 0 for another simplex. Negative for a miss.
  EXACT4_ON_GPU Side entry(const Box<Side>& box) const {
    const auto& sides = box.sides;
    if (!is_path_) {
      bool is_apart = false;
      EXACT4_UNROLL
      for (int axis = 0; axis < 4; ++axis)
        is_apart = is_apart || low_[axis] > sides[4 + axis] || high_[axis] < sides[axis];
      return is_apart ? -1 : 0;
    }
    Side enter = 0;
    Side leave = end_;
    EXACT4_UNROLL
    for (int axis = 0; axis < 4; ++axis) {
      // When the lower line passes the high side, and when the upper line passes the low one.
      const Side at_high = (sides[4 + axis] - low_[axis]) * low_pace_[axis];
      const Side at_low = (sides[axis] - high_[axis]) * high_pace_[axis];
      leave = low_pace_[axis] > 0 ? std::fmin(leave, at_high) : leave;
      enter = low_pace_[axis] > 0 ? enter : std::fmax(enter, at_high);
      leave = high_pace_[axis] < 0 ? std::fmin(leave, at_low) : leave;
      enter = high_pace_[axis] < 0 ? enter : std::fmax(enter, at_low);
    }
    return enter <= leave ? enter : -1;
  }

  EXACT4_ON_GPU bool meets(const Box<Side>& box) const { return entry(box) >= 0; }

 private:
  /// The path lies between two lines, for all t from 0 on. Rationals move its start and its slope
  /// by a double's rounding of its points' magnitudes. All else is in a Side's roundings of their
  /// distances from the origin. The slope has three of its own, and the three of a time count as
  /// the slope's: 6 in all. The constant covers underflow, and keeps the paces finite.
  EXACT4_ON_GPU void enclose_path(int axis, double from, double to, double origin) {
    constexpr double own_unit = std::numeric_limits<Side>::epsilon() / 2;
    const double start = from - origin;
    const double end = to - origin;
    const double size = std::fabs(start) + std::fabs(end);
    const double blur = 2 * unit * (std::fabs(from) + std::fabs(to));
    const double slack = 8 * own_unit * size + blur + 1 / range;
    const double lower = end - start - slack;
    const double upper = end - start + slack;
    const bool is_vast = !(size + slack <= range);
    low_[axis] = is_vast ? -never : static_cast<Side>(start - slack);
    high_[axis] = is_vast ? never : static_cast<Side>(start + slack);
    low_pace_[axis] = is_vast ? 1 : static_cast<Side>(1 / (lower != 0 ? lower : -slack));
    high_pace_[axis] = is_vast ? 1 : static_cast<Side>(1 / (upper != 0 ? upper : slack));
  }

  bool is_path_;
  Side end_;
  // The box, or where the lines start.
  std::array<Side, 4> low_;
  std::array<Side, 4> high_;
  // The lines' time for a unit of the axis.
  std::array<Side, 4> low_pace_{};
  std::array<Side, 4> high_pace_{};
};

/// With an ulp to spare, which holds a rational's true place.
EXACT4_ON_GPU Box<double> box_round(const double* points, int size) {
  Box<double> box;
  EXACT4_UNROLL
  for (int axis = 0; axis < 4; ++axis) {
    double least = points[axis];
    double most = least;
    for (int k = 1; k < size; ++k) {
      least = std::fmin(least, points[4 * k + axis]);
      most = std::fmax(most, points[4 * k + axis]);
    }
    box.sides[axis] = std::nextafter(least, -endless);
    box.sides[4 + axis] = std::nextafter(most, endless);
  }
  return box;
}

}  // namespace exact4::detail::gpu
