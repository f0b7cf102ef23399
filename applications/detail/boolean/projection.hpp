#pragma once

#include <exact4/applications/detail/boolean/frame.hpp>
#include <exact4/applications/detail/corners.hpp>
#include <exact4/applications/detail/homogeneous.hpp>

namespace exact4::detail::meshing {

/// The hyperplane of a tetrahedron that is not flat, seen in the three coordinates where it is
/// largest.
class Projection {
 public:
  explicit Projection(const Corners& corners);

  Row operator()(const Homogeneous& point) const { return without(point, dropped_); }
  Point lift(const Row& point) const;
  /// Whether the tetrahedron's image is negative.
  bool is_mirrored() const { return coefficients_[dropped_] < 0; }

 private:
  static Row without(const Homogeneous& point, int axis);

  Homogeneous origin_;
  /// The determinant of the image without each axis. With alternating signs they are the normal.
  std::array<mpz_class, 4> coefficients_;
  int dropped_ = 0;
};

}  // namespace exact4::detail::meshing
