#include <exact4/predicates/detail/ccd/time_rounding.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

#include <exact4/kernel/numbers/detail/ball.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>

namespace exact4::detail {
namespace {

/// The three axes at once, and a spare lane. The compiler splits it to suit the processor.
struct Lanes {
  using Half = double __attribute__((vector_size(16)));
  Half xy;
  Half z;

  Lanes operator+(const Lanes& other) const { return {xy + other.xy, z + other.z}; }
  Lanes operator-(const Lanes& other) const { return {xy - other.xy, z - other.z}; }
  Lanes operator*(const Lanes& other) const { return {xy * other.xy, z * other.z}; }
  Lanes operator*(double factor) const { return {xy * factor, z * factor}; }
  Lanes rotated() const { return {Half{xy[1], z[0]}, Half{xy[0], xy[0]}}; }
};

/// The sum of two numbers, the second at most u = 2^-53 of the first.
template <class Number>
struct Twofold {
  Number head;
  Number tail;
};

/// Knuth's sum without error.
template <class Number>
Twofold<Number> exact_sum(const Number& left, const Number& right) {
  const Number sum = left + right;
  const Number right_part = sum - left;
  return {sum, (left - (sum - right_part)) + (right - right_part)};
}

/// Dekker's product without error, which needs no fused instruction.
Twofold<Lanes> exact_product(const Lanes& left, const Lanes& right) {
  const auto halves = [](const Lanes& value) {
    const Lanes spread = value * (0x1p27 + 1);
    const Lanes head = spread - (spread - value);
    return Twofold<Lanes>{head, value - head};
  };
  const auto [a, b] = halves(left);
  const auto [c, d] = halves(right);
  const Lanes product = left * right;
  return {product, a * c - product + a * d + b * c + b * d};
}

using Precise = Twofold<Lanes>;

/// Off by at most 4 u^2 (|left| + |right|).
Precise operator+(const Precise& left, const Precise& right) {
  const Precise sum = exact_sum(left.head, right.head);
  return exact_sum(sum.head, sum.tail + (left.tail + right.tail));
}

Precise operator-(const Precise& left, const Precise& right) {
  return left + Precise{right.head * -1, right.tail * -1};
}

/// Off by at most 9 u^2 |left| |right|.
Precise operator*(const Precise& left, const Precise& right) {
  const Precise product = exact_product(left.head, right.head);
  return exact_sum(product.head, product.tail + (left.head * right.tail + left.tail * right.head));
}

Precise rotated(const Precise& vector) { return {vector.head.rotated(), vector.tail.rotated()}; }

/// An entry at time t is off by 8 + 18 + 12 = 38 u^2 of its axis's reach. Each of the volume's six
/// terms has three entries, two products and three sums: 6 (114 + 18 + 12) u^2 < 2^-96 of the
/// scale.
constexpr double twofold_error = 0x1p-95;

[[gnu::flatten]] double volume_at(const MotionView& motion, double t) {
  const auto differences = differences_of(motion.kind);
  const Precise time{{{t, t}, {t, t}}, {}};
  std::array<Precise, 3> rows;
  for (std::size_t row = 0; row < 3; ++row) {
    const auto at = [&](std::size_t end) {
      const double* to = motion.nearest[differences[row][0]] + end;
      const double* from = motion.nearest[differences[row][1]] + end;
      return exact_sum(Lanes{{to[0], to[2]}, {to[4], 0}},
                       Lanes{{-from[0], -from[2]}, {-from[4], 0}});
    };
    rows[row] = at(0) + time * (at(1) - at(0));
  }
  const Precise terms = rows[0] * rotated(rows[1] * rotated(rows[2]) - rotated(rows[1]) * rows[2]);
  return (terms + rotated(terms) + rotated(rotated(terms))).head.xy[0];
}

}  // namespace

std::optional<double> round_time_down(const MotionView& motion, const TimeBracket& bracket) {
  if (!motion.is_double()) return std::nullopt;
  const auto [b0, b1, b2, b3] = bracket.volume;
  double t = bracket.guess;
  const double slope =
      3 * ((1 - t) * ((1 - t) * (b1 - b0) + 2 * t * (b2 - b1)) + t * t * (b3 - b2));
  // The coefficients put 6 errors into the slope. They are at most 6 scales, or 1/(32 u) errors, so
  // the 8 roundings on any path through this formula put in less than 2 more.
  const double bend =
      6 * (std::max(std::abs(b2 - 2 * b1 + b0), std::abs(b3 - 2 * b2 + b1)) + 5 * bracket.error);
  const double slope_error = 9 * bracket.error + bend * (bracket.high - bracket.low);
  if (!(std::abs(slope) > 4 * slope_error)) return std::nullopt;

  // By the mean value theorem, the root is t - volume(t) / s for some s that near the slope.
  for (int round = 0; round < 3; ++round) {
    const double step = -volume_at(motion, t) / slope;
    const double doubt =
        2 * (twofold_error * bracket.scale + std::abs(step) * slope_error) / std::abs(slope) +
        4 * rounding_unit * std::abs(step);
    const auto [nearest, excess] = exact_sum(t, step);
    if (excess > doubt) return nearest;
    if (excess < -doubt) return std::bit_cast<double>(bits_of(nearest) - 1);
    if (nearest == t) break;
    t = std::clamp(nearest, bracket.low, bracket.high);
  }
  return std::nullopt;
}

}  // namespace exact4::detail
