#pragma once

#include <algorithm>
#include <cmath>

#include <exact4/predicates/detail/ccd/motion.hpp>
#include <exact4/predicates/detail/distance/reach.hpp>

// What makes a step safe once its end is rounded; docs/contact.md has the proof. With M for the
// largest coordinate, x0 + s (x1 - x0) in doubles is off by at most 5 M 2^-53 on each axis. Two
// primitives then come at most 2 sqrt(3) times that nearer, which is below the *margin*, 2^-48 M.
namespace exact4::detail {

inline constexpr double step_margin = 0x1p-48;
/// M counts as at least this, which covers underflow, even if that flushes to zero.
inline constexpr double least_step_size = 0x1p-960;

inline void require_fraction(double fraction) {
  if (!(fraction > 0 && fraction <= 1)) {
    throw ArgumentError("fraction must be above 0, and at most 1");
  }
}

/// Beyond this the caller's x1 - x0 could overflow.
inline void require_step_size(double largest_coordinate) {
  if (largest_coordinate > 0x1p1022) throw LimitError("a safe step takes coordinates up to 2^1022");
}

inline double largest_coordinate_of(const MotionView& motion) {
  double size = least_step_size;
  for (const double* path : motion.nearest) {
    for (std::size_t i = 0; i < path_size; ++i) size = std::max(size, std::abs(path[i]));
  }
  return size;
}

/// The distance with the pair's margin, rounded up.
inline Reach with_margin(const Reach& reach, const MotionView& motion) {
  const double sum = reach.high + step_margin * largest_coordinate_of(motion);
  return Reach(std::min(std::nextafter(sum, HUGE_VAL), std::numeric_limits<double>::max()));
}

/// The product, or just below it.
inline double shortened_step(double time, double fraction) {
  return std::nextafter(fraction * time, 0.0);
}

}  // namespace exact4::detail
