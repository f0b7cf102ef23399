#pragma once

#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/meshes/detail/corners.hpp>
#include <exact4/meshes/detail/filling/vertex_table.hpp>

// Takes the points of a patch or a polygon to R^3 by dropping one coordinate, and back, exactly.
namespace exact4::detail::meshing {

/// The hyperplane of a tetrahedron that is not flat, seen in the three coordinates where it is
/// largest.
class HyperplaneProjection {
 public:
  explicit HyperplaneProjection(const Corners& corners);

  Homogeneous<3> operator()(const Homogeneous<4>& point) const {
    return filling::drop_axis(point, dropped_);
  }
  /// The point of the hyperplane that has this image.
  Point restore(const Homogeneous<3>& point) const;
  /// Whether the tetrahedron's image is negative.
  bool is_mirrored() const { return coefficients_[dropped_] < 0; }

 private:
  Homogeneous<4> origin_;
  /// The determinant of the image without each axis. With alternating signs they are the normal.
  std::array<mpz_class, 4> coefficients_;
  int dropped_ = 0;
};

}  // namespace exact4::detail::meshing
