#pragma once

#include <array>
#include <cmath>

#include <exact4/device/detail/kernels/outbox.hpp>

namespace exact4::detail::gpu {

/// Time from 0 to 1 has so many *ticks*.
inline constexpr Word ticks = 128;

/// Proves that two moving primitives stay apart for a while. Their differences fill a polygon,
/// whose corners move on straight lines. If all are beyond the reach in some direction at both ends
/// of a span, so is the whole polygon throughout.
class Approach {
 public:
  /// Each path is x at times 0 and 1, then y, then z. They are two edges, or a vertex and a face.
  EXACT4_ON_GPU Approach(const std::array<const double*, 4>& paths, bool are_edges, double reach) {
    const std::array own{paths[0], paths[0], paths[are_edges ? 1 : 0], paths[are_edges ? 1 : 0]};
    const std::array other{paths[2], paths[3], paths[are_edges ? 3 : 1], paths[are_edges ? 2 : 1]};
    double size = 0x1p-900;
    EXACT4_UNROLL
    for (int corner = 0; corner < 4; ++corner) {
      EXACT4_UNROLL
      for (int axis = 0; axis < 3; ++axis) {
        starts_[corner][axis] = own[corner][2 * axis] - other[corner][2 * axis];
        ways_[corner][axis] =
            own[corner][2 * axis + 1] - other[corner][2 * axis + 1] - starts_[corner][axis];
        size = std::fmax(size, std::fmax(std::fabs(paths[corner][2 * axis]),
                                         std::fabs(paths[corner][2 * axis + 1])));
      }
    }
    // In roundings of that size, a corner's coordinate is off by 2 for rationals and 12 of its own,
    // and a height adds 6. Times the root of 3 that is 35. A safe step's margin is 32 more.
    needed_ = size <= 0x1p1000 ? reach * (1 + 16 * unit) + 128 * unit * size : endless;
  }

  /// The first tick, up to `last`, in which they may be within reach; or a later one. A quick look
  /// tries only one span.
  EXACT4_ON_GPU Word first_doubt(Word last, bool is_quick = false) const {
    Word span = ticks;
    while (span / 2 > last) span /= 2;
    Word tick = 0;
    while (tick <= last && tick < ticks) {
      if (is_clear(static_cast<double>(tick) / ticks, static_cast<double>(tick + span) / ticks)) {
        tick += span;
        span = tick & (0 - tick);
      } else if ((span /= 2) == 0 || is_quick) {
        break;
      }
    }
    return tick;
  }

 private:
  using Vector = std::array<double, 3>;
  using Polygon = std::array<Vector, 4>;

  EXACT4_ON_GPU static double dot(const Vector& a, const Vector& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  }

  EXACT4_ON_GPU static Vector plus(const Vector& a, double share, const Vector& b) {
    return {a[0] + share * b[0], a[1] + share * b[1], a[2] + share * b[2]};
  }

  EXACT4_ON_GPU Polygon at(double time) const {
    Polygon polygon;
    EXACT4_UNROLL
    for (int corner = 0; corner < 4; ++corner)
      polygon[corner] = plus(starts_[corner], time, ways_[corner]);
    return polygon;
  }

  /// Any direction is sound, and so is its opposite. One of 0 or NaN proves nothing.
  EXACT4_ON_GPU bool is_beyond(const Polygon& from, const Polygon& to, const Vector& guess) const {
    const double largest =
        std::fmax(std::fabs(guess[0]), std::fmax(std::fabs(guess[1]), std::fabs(guess[2])));
    const Vector direction = plus({}, 1 / largest, guess);
    const double height = needed_ * std::sqrt(dot(direction, direction));
    bool is_above = true;
    bool is_below = true;
    EXACT4_UNROLL
    for (int corner = 0; corner < 4; ++corner) {
      const double early = dot(direction, from[corner]);
      const double late = dot(direction, to[corner]);
      is_above = is_above && early > height && late > height;
      is_below = is_below && early < -height && late < -height;
    }
    return is_above || is_below;
  }

  /// Tries the normal in the middle of the span, and then the nearest point of each side.
  EXACT4_ON_GPU bool is_clear(double start, double end) const {
    const Polygon from = at(start);
    const Polygon to = at(end);
    const Polygon middle = at((start + end) / 2);
    const Vector u = plus(middle[1], -1, middle[0]);
    const Vector v = plus(middle[3], -1, middle[0]);
    if (is_beyond(
            from, to,
            {u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]}))
      return true;
    EXACT4_UNROLL
    for (int corner = 0; corner < 4; ++corner) {
      const Vector side = plus(middle[(corner + 1) % 4], -1, middle[corner]);
      // For a side of no length, fmax takes the 0.
      const double share =
          std::fmin(std::fmax(-dot(middle[corner], side) / dot(side, side), 0.0), 1.0);
      if (is_beyond(from, to, plus(middle[corner], share, side))) return true;
    }
    return false;
  }

  Polygon starts_;
  Polygon ways_;
  double needed_;
};

}  // namespace exact4::detail::gpu
