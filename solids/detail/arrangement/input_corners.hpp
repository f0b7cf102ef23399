#pragma once

#include <cstdint>
#include <vector>

#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/solids/detail/arrangement/cache.hpp>

// Hyperplanes are named by the input corners that span them, and their coefficients are computed on
// demand, as balls or exactly.
namespace exact4::detail::arrangement {

inline BallVector difference(const Point& point, const Point& origin) {
  return enclose_difference(view(point), view(origin));
}

/// A position in InputCorners, or the direction of an axis.
using Generator = std::uint32_t;
inline constexpr Generator first_axis = ~Generator{3};

/// The function x -> det[b - a, c - a, d - a, x - a], or its negative, for four generators of which
/// the first is a point. A direction stands for itself in the place of a difference.
struct InputHyperplane {
  std::array<Generator, 4> generators;
  bool is_negated = false;
};

/// The distinct corners of the input, and the hyperplanes that they span.
class InputCorners {
 public:
  explicit InputCorners(std::vector<Point> points)
      : points_(std::move(points)), lifted_(points_.size()) {}

  const Point& operator[](Generator corner) const { return points_[corner]; }
  const Homogeneous<4>& lifted(Generator corner) const;

  /// Encloses the gradient.
  BallVector normal(const InputHyperplane& hyperplane) const;
  /// A positive multiple of the function.
  void exact(const InputHyperplane& hyperplane, Homogeneous<4>& function) const;

  Sign side(const InputHyperplane& hyperplane, const Point& point) const;
  /// The side of a point, or the side that a direction leads to.
  Sign side(const InputHyperplane& hyperplane, Generator generator) const;

 private:
  std::vector<Point> points_;
  Cache<Homogeneous<4>> lifted_;
};

}  // namespace exact4::detail::arrangement
