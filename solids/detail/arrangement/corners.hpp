#pragma once

#include <cstdint>
#include <vector>

#include <exact4/kernel/numbers/detail/lifted.hpp>
#include <exact4/kernel/numbers/detail/vectors.hpp>
#include <exact4/solids/detail/arrangement/containers.hpp>

namespace exact4::detail::arrangement {

inline BallVector difference(const Point& point, const Point& origin) {
  return enclose_difference(view(point), view(origin));
}

/// A position in Corners, or the direction of an axis.
using Generator = std::uint32_t;
inline constexpr Generator first_axis = ~Generator{3};

/// The function x -> det[b - a, c - a, d - a, x - a], or its negative, for four generators of which
/// the first is a point. A direction stands for itself in the place of a difference.
struct Hyperplane {
  std::array<Generator, 4> generators;
  bool is_negated = false;
};

/// The distinct corners of the input, and the hyperplanes that they span.
class Corners {
 public:
  explicit Corners(std::vector<Point> points)
      : points_(std::move(points)), lifted_(points_.size()) {}

  const Point& operator[](Generator corner) const { return points_[corner]; }
  const Lifted& lifted(Generator corner) const;

  /// Encloses the gradient.
  BallVector normal(const Hyperplane& hyperplane) const;
  /// A positive multiple of the function.
  void exact(const Hyperplane& hyperplane, Lifted& function) const;

  Sign side(const Hyperplane& hyperplane, const Point& point) const;
  /// The side of a point, or the side that a direction leads to.
  Sign side(const Hyperplane& hyperplane, Generator generator) const;

 private:
  std::vector<Point> points_;
  Cache<Lifted> lifted_;
};

}  // namespace exact4::detail::arrangement
