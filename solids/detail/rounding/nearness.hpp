#pragma once

#include <array>
#include <optional>
#include <span>

#include <exact4/solids/detail/rounding/original.hpp>

// Guesses in plain doubles, which steer the search and decide nothing. Lengths are in units.
// original.hpp explains the terms.
namespace exact4::detail::rounding {

inline Vector difference(const Vector& a, const Vector& b) {
  return {a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]};
}

inline double inner(const Vector& a, const Vector& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
}

inline void add_multiple(Vector& sum, double factor, const Vector& vector) {
  for (std::size_t axis = 0; axis < 4; ++axis) sum[axis] += factor * vector[axis];
}

/// The span of up to four vectors, for least squares by Gram and Schmidt.
class Span {
 public:
  /// Returns the length of the vector's part off the span so far. If that is 0, nothing is added.
  double add(const Vector& vector);
  /// The part of the vector that is orthogonal to the span.
  Vector rest_of(Vector vector) const;
  /// The factors of the added vectors whose sum is nearest to `target`.
  Vector factors_for(Vector target) const;

 private:
  std::array<Vector, 4> basis_;
  std::array<Vector, 4> columns_;
  std::size_t size_ = 0;
};

/// Whether two simplices seem so far from meeting improperly that no mending can make them.
/// The first `shared` corners of both are the same.
bool seem_clear(std::span<const Vector> first, std::span<const Vector> second, std::size_t shared);

}  // namespace exact4::detail::rounding
