#pragma once

#include <array>
#include <cmath>

#include <exact4/device/detail/kernels/outbox.hpp>

namespace exact4::detail::gpu {

/// Sets a query against boxes of R^4: a path by its slabs, and another simplex by its own box.
/// Rounding keeps order, so the nearest doubles of boxes that meet do so too.
class Probe {
 public:
  EXACT4_ON_GPU Probe(const double* points, int size, bool is_ray) : is_path_(size == 2) {
    EXACT4_UNROLL
    for (int axis = 0; axis < 4; ++axis) {
      low_[axis] = high_[axis] = points[axis];
      for (int k = 1; k < size && !is_path_; ++k) {
        low_[axis] = std::fmin(low_[axis], points[4 * k + axis]);
        high_[axis] = std::fmax(high_[axis], points[4 * k + axis]);
      }
      if (is_path_) enclose_path(axis, points[axis], points[4 + axis]);
    }
    end_ = is_ray ? endless : 1;
  }

  /// For a path, up to t = `horizon`.
  EXACT4_ON_GPU bool meets(const double* box, double horizon) const {
    double enter = 0;
    double leave = std::fmin(end_, horizon);
    EXACT4_UNROLL
    for (int axis = 0; axis < 4; ++axis) {
      if (!is_path_) {
        if (low_[axis] > box[4 + axis] || high_[axis] < box[axis]) return false;
        continue;
      }
      // When the lower line passes the high side, and when the upper line passes the low one.
      const double at_high = (box[4 + axis] - low_[axis]) * low_pace_[axis];
      const double at_low = (box[axis] - high_[axis]) * high_pace_[axis];
      leave = low_pace_[axis] > 0 ? std::fmin(leave, at_high) : leave;
      enter = low_pace_[axis] > 0 ? enter : std::fmax(enter, at_high);
      leave = high_pace_[axis] < 0 ? std::fmin(leave, at_low) : leave;
      enter = high_pace_[axis] < 0 ? enter : std::fmax(enter, at_low);
    }
    return enter <= leave;
  }

 private:
  /// The path lies between two lines, for all t from 0 on. With s the sum of its points'
  /// magnitudes, rationals move its start and its slope by a rounding of s. The slope has two more
  /// of its own, and the three of a time count as the slope's: 6 in all. The constant covers
  /// underflow, and keeps the paces finite.
  EXACT4_ON_GPU void enclose_path(int axis, double start, double end) {
    const double size = std::fabs(start) + std::fabs(end);
    const double slack = 8 * unit * size + 0x1p-500;
    const double lower = end - start - slack;
    const double upper = end - start + slack;
    const bool is_vast = !(size <= 0x1p500);
    low_[axis] = is_vast ? -endless : start - slack;
    high_[axis] = is_vast ? endless : start + slack;
    low_pace_[axis] = is_vast ? 1 : 1 / (lower != 0 ? lower : -slack);
    high_pace_[axis] = is_vast ? 1 : 1 / (upper != 0 ? upper : slack);
  }

  bool is_path_;
  double end_;
  // The box, or where the lines start.
  std::array<double, 4> low_;
  std::array<double, 4> high_;
  // The lines' time for a unit of the axis.
  std::array<double, 4> low_pace_{};
  std::array<double, 4> high_pace_{};
};

/// The low sides, and then the high ones.
EXACT4_ON_GPU std::array<double, 8> box_round(const double* points, int size) {
  std::array<double, 8> box;
  EXACT4_UNROLL
  for (int axis = 0; axis < 4; ++axis) {
    double least = points[axis];
    double most = least;
    for (int k = 1; k < size; ++k) {
      least = std::fmin(least, points[4 * k + axis]);
      most = std::fmax(most, points[4 * k + axis]);
    }
    box[axis] = std::nextafter(least, -endless);
    box[4 + axis] = std::nextafter(most, endless);
  }
  return box;
}

}  // namespace exact4::detail::gpu
