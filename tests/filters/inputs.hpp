#pragma once

#include <gmpxx.h>

#include <cmath>
#include <span>
#include <vector>

#include <exact4/kernel/numbers/detail/ball.hpp>
#include <exact4/kernel/shape.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>

// Input that is degenerate by construction, with so many digits that doubles cannot see it.
namespace exact4::test {

/// Points with this many bits can be mixed, and still be doubles; their products round.
inline constexpr int spare_bits = 40;

inline Rational two_to(int exponent) {
  return Rational(std::ldexp(1.0, exponent / 2)) * std::ldexp(1.0, exponent - exponent / 2);
}

/// A multiple of 2^-bits in [-1, 1].
inline double draw_double(Random& random, int bits = 53) {
  const std::int64_t most = std::int64_t{1} << bits;
  return std::ldexp(static_cast<double>(random.between(-most, most)), -bits);
}

inline Point draw_point(Random& random, int bits = 53) {
  const auto next = [&] { return draw_double(random, bits); };
  return Point{next(), next(), next(), next()};
}

/// With w = 0.
inline Point draw_point_3d(Random& random, int bits = 53) {
  const auto next = [&] { return draw_double(random, bits); };
  return Point{next(), next(), next(), 0};
}

inline std::vector<Point> draw_points(Random& random, int count, int bits = 53) {
  std::vector<Point> points(count);
  for (Point& point : points) point = draw_point(random, bits);
  return points;
}

/// A point exactly in the relative interior of the hull of up to four. Its weights are 64ths.
inline Point mix(Random& random, std::span<const Point> points) {
  Point sum = points[0];
  for (const Point& point : points.subspan(1)) {
    sum = sum + Rational(random.between(1, 20), 64) * (point - points[0]);
  }
  return sum;
}

/// An exact affine map, which changes no answer, and keeps w = 0.
struct Placement {
  Point operator()(const Point& point) const {
    return scale * point + Point{shift, -shift, shift, 0};
  }
  Shape operator()(const Shape& shape) const {
    std::vector<Point> points = shape.points();
    for (Point& point : points) point = (*this)(point);
    return {shape.kind(), points};
  }

  const char* name;
  Rational scale;
  Rational shift;
};

inline std::vector<Placement> placements() {
  return {{"as drawn", 1, 0},
          {"rationals that lose 24 bits as doubles", 1, two_to(24) / 3},
          {"rationals that lose 40 bits as doubles", 1, two_to(40) / 3},
          {"products of four are subnormal", two_to(-265), 0},
          {"products underflow", two_to(-535), 0},
          {"coordinates underflow", two_to(-1060), 0},
          {"products overflow", two_to(520), 0},
          {"coordinates overflow", two_to(1025), 0}};
}

/// A ball that has overflowed claims nothing.
inline bool holds(const detail::Ball& ball, const mpq_class& value) {
  return !std::isfinite(ball.centre + ball.radius) || abs(value - ball.centre) <= ball.radius;
}

}  // namespace exact4::test
