#pragma once

#include <array>
#include <cmath>

#include <exact4/device/detail/kernels/approach.hpp>

// The time of an ordinary first contact, to the last bit. A, B, C, the volume and the sides are
// those of predicates/detail/ccd/motion.hpp. Errors are in u = 2^-53 of the axes' *reaches*, which
// bound the entries of A, B and C.
namespace exact4::detail::gpu {

/// The sum of two doubles, the second at most u of the first.
struct Twofold {
  EXACT4_ON_GPU static Twofold sum_of(double left, double right) {
    const double sum = left + right;
    const double right_part = sum - left;
    return {sum, (left - (sum - right_part)) + (right - right_part)};
  }

  /// Off by at most 4 u^2 of both magnitudes.
  EXACT4_ON_GPU Twofold operator+(const Twofold& other) const {
    const Twofold sum = sum_of(head, other.head);
    return sum_of(sum.head, sum.tail + (tail + other.tail));
  }
  EXACT4_ON_GPU Twofold operator-(const Twofold& other) const {
    return *this + Twofold{-other.head, -other.tail};
  }
  /// Off by at most 9 u^2 of itself.
  EXACT4_ON_GPU Twofold operator*(const Twofold& other) const {
    const double product = head * other.head;
    return sum_of(product,
                  std::fma(head, other.head, -product) + (head * other.tail + tail * other.head));
  }

  double head;
  double tail = 0;
};

class Crossing {
 public:
  /// As for an Approach, but the coordinates must be doubles.
  EXACT4_ON_GPU Crossing(const std::array<const double*, 4>& paths, bool are_edges)
      : are_edges_(are_edges) {
    const std::array to{paths[are_edges ? 0 : 1], paths[are_edges ? 1 : 2],
                        paths[are_edges ? 2 : 3]};
    const std::array from{paths[are_edges ? 2 : 0], paths[are_edges ? 0 : 1],
                          paths[are_edges ? 3 : 1]};
    EXACT4_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      double reach = 0x1p-250;  // This keeps every underflow far below the bounds.
      EXACT4_UNROLL
      for (int row = 0; row < 3; ++row) {
        const Twofold start = Twofold::sum_of(to[row][2 * axis], -from[row][2 * axis]);
        const Twofold end = Twofold::sum_of(to[row][2 * axis + 1], -from[row][2 * axis + 1]);
        starts_[row][axis] = start;
        ways_[row][axis] = end - start;
        reach = std::fmax(reach, std::fmax(std::fabs(start.head), std::fabs(end.head)));
      }
      reaches_[axis] = reach <= 0x1p250 ? reach : endless;
    }
  }

  /// For a pair that is apart before this tick: the greatest double that is not above the time of
  /// its first contact. It is 0 unless that is proved.
  EXACT4_ON_GPU double time_from(Word tick) const {
    constexpr double length = 1.0 / ticks;
    Rows<double> ways;
    EXACT4_UNROLL
    for (int at = 0; at < 9; ++at) ways[at / 3][at % 3] = ways_[at / 3][at % 3].head;
    const auto& [da, db, dc] = ways;
    // An entry is off by 6 u, and a way by 1 u of twice the reach. The slope has 18 terms of up to
    // 2 scales, each off by 13 u and by 7 more roundings: 720 u. All the rest is less than 300 u.
    const double error = 1024 * unit * scale();
    for (; tick < ticks; ++tick) {
      const double middle = (tick + 0.5) * length;
      const auto [a, b, c] = rounded_at(middle);
      const double value = triple(a, b, c);
      const double slope = triple(da, b, c) + triple(a, db, c) + triple(a, b, dc);
      const double bend = triple(da, db, c) + triple(da, b, dc) + triple(a, db, dc);
      const double twist = triple(da, db, dc);
      // Within the tick, the slope changes by no more than this.
      const double sway = (std::fabs(bend) + std::fabs(twist) * length) * length;
      if (std::fabs(value) > (std::fabs(slope) + sway) * length / 2 + error) continue;
      if (!(std::fabs(slope) > sway + error)) return 0;

      // So the volume has one root here at most. Newton's last steps take its precise values.
      double time = middle;
      for (int round = 0; round < 6; ++round) {
        const double s = time - middle;
        const double volume =
            round < 4 ? value + s * (slope + s * (bend + s * twist)) : volume_at(time);
        time -= volume / (slope + s * (2 * bend + 3 * s * twist));
      }
      const double at_time = slope > 0 ? volume_at(time) : -volume_at(time);
      const double next = std::nextafter(time, at_time > 0 ? 0.0 : 2.0);
      const double at_next = slope > 0 ? volume_at(next) : -volume_at(next);
      const double early = std::fmin(time, next);
      if (early >= (tick + 1) * length && is_surely(slope, -1, (tick + 1) * length)) continue;
      if (early < tick * length && is_surely(slope, 1, tick * length)) continue;
      const bool is_bracketed = std::fmin(at_time, at_next) < -precise_error() &&
                                std::fmax(at_time, at_next) > precise_error();
      const bool is_in_tick = early >= tick * length && early < (tick + 1) * length;
      return is_bracketed && is_in_tick && is_inside_at(early) ? early : 0;
    }
    return 0;
  }

 private:
  template <class Number>
  using Rows = std::array<std::array<Number, 3>, 3>;

  template <class Vector>
  EXACT4_ON_GPU static typename Vector::value_type cross(const Vector& left, const Vector& right,
                                                         int axis) {
    return left[(axis + 1) % 3] * right[(axis + 2) % 3] -
           left[(axis + 2) % 3] * right[(axis + 1) % 3];
  }

  template <class Vector>
  EXACT4_ON_GPU static typename Vector::value_type triple(const Vector& a, const Vector& b,
                                                          const Vector& c) {
    return a[0] * cross(b, c, 0) + a[1] * cross(b, c, 1) + a[2] * cross(b, c, 2);
  }

  EXACT4_ON_GPU double scale() const { return reaches_[0] * reaches_[1] * reaches_[2]; }

  /// An entry is off by 8 + 18 + 12 = 38 u^2. Each of the six terms has three entries, two products
  /// and three sums: 6 (114 + 18 + 12) u^2.
  EXACT4_ON_GPU double precise_error() const { return 1024 * unit * unit * scale(); }

  /// An entry is off by 1 u for its start, 2 for its way, and 3 for these two operations.
  EXACT4_ON_GPU Rows<double> rounded_at(double time) const {
    Rows<double> rows;
    EXACT4_UNROLL
    for (int at = 0; at < 9; ++at)
      rows[at / 3][at % 3] = starts_[at / 3][at % 3].head + time * ways_[at / 3][at % 3].head;
    return rows;
  }

  EXACT4_ON_GPU double volume_at(double time) const {
    Rows<Twofold> rows;
    EXACT4_UNROLL
    for (int at = 0; at < 9; ++at)
      rows[at / 3][at % 3] = starts_[at / 3][at % 3] + Twofold{time} * ways_[at / 3][at % 3];
    return triple(rows[0], rows[1], rows[2]).head;
  }

  /// Whether the volume at that time has the slope's sign, times `side`.
  EXACT4_ON_GPU bool is_surely(double slope, int side, double time) const {
    return (slope > 0 ? side : -side) * volume_at(time) > precise_error();
  }

  /// Whether the origin is strictly inside some shadow of the polygon, from then to the next
  /// double.
  EXACT4_ON_GPU bool is_inside_at(double time) const {
    const auto [a, b, c] = rounded_at(time);
    bool is_inside = false;
    EXACT4_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      const double normal = cross(b, c, axis);
      const double sign = normal > 0 ? 1 : -1;
      const double u = sign * cross(c, a, axis);
      const double v = sign * cross(a, b, axis);
      const double rest = sign * normal - (are_edges_ ? std::fmax(u, v) : u + v);
      // With that span of time an entry is off by 8 u. There are 6 terms, each off by 16 + 4.
      const double error = 128 * unit * reaches_[(axis + 1) % 3] * reaches_[(axis + 2) % 3];
      is_inside = is_inside || (u > error && v > error && rest > error);
    }
    return is_inside;
  }

  bool are_edges_;
  Rows<Twofold> starts_;
  Rows<Twofold> ways_;
  std::array<double, 3> reaches_;
};

}  // namespace exact4::detail::gpu
