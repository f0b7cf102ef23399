#pragma once

#include <array>
#include <cstddef>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4 {

/// An affine map of R^4 with rational coefficients. Applying it rounds nothing.
class Transform {
 public:
  /// The identity.
  Transform();

  /// About the origin. In four dimensions a negative factor keeps the orientation.
  static Transform scaling(const Rational& factor);
  static Transform translation(const Point& shift);
  /// Turns axis `from` towards axis `towards` (0 to 3 are x, y, z, w). The map is exactly
  /// orthogonal; its angle is exact at multiples of 90 degrees, and otherwise within 10^-6 degrees.
  /// Throws ArgumentError unless the axes are two different ones.
  static Transform rotation(std::size_t from, std::size_t towards, const Rational& degrees);

  /// This map, followed by `next`.
  Transform then(const Transform& next) const;

  Point operator()(const Point& point) const;
  Mesh operator()(Mesh mesh) const;

  friend bool operator==(const Transform&, const Transform&) = default;

 private:
  std::array<Point, 4> columns_;
  Point shift_;
};

/// The mesh with each coordinate moved to the nearest double. Simplices may collapse or cross,
/// which round_and_mend() prevents.
/// Throws ArgumentError if a coordinate lies beyond the range of doubles.
Mesh round_to_doubles(Mesh mesh);

}  // namespace exact4
