#pragma once

#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/meshes/detail/corners.hpp>
#include <exact4/meshes/detail/filling/vertex_table.hpp>

namespace exact4::detail::meshing {

/// The hyperplane of a tetrahedron that is not flat, seen in the three coordinates where it is
/// largest.
class Projection {
 public:
  explicit Projection(const Corners& corners);

  Row operator()(const Homogeneous<4>& point) const { return without(point, dropped_); }
  /// The point of the hyperplane that has this image.
  Point restore(const Row& point) const;
  /// Whether the tetrahedron's image is negative.
  bool is_mirrored() const { return coefficients_[dropped_] < 0; }

 private:
  static Row without(const Homogeneous<4>& point, int axis);

  Homogeneous<4> origin_;
  /// The determinant of the image without each axis. With alternating signs they are the normal.
  std::array<mpz_class, 4> coefficients_;
  int dropped_ = 0;
};

}  // namespace exact4::detail::meshing
