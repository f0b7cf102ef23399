#include <exact4/solids/detail/boolean/hyperplane_projection.hpp>

#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail::meshing {

HyperplaneProjection::HyperplaneProjection(const Corners& corners)
    : origin_(to_homogeneous(corners[0])) {
  const Homogeneous<4> b = to_homogeneous(corners[1]);
  const Homogeneous<4> c = to_homogeneous(corners[2]);
  const Homogeneous<4> d = to_homogeneous(corners[3]);
  for (int axis = 0; axis < 4; ++axis) {
    coefficients_[axis] =
        dot(filling::plane_through(filling::drop_axis(origin_, axis), filling::drop_axis(b, axis),
                                   filling::drop_axis(c, axis)),
            filling::drop_axis(d, axis));
    if (abs(coefficients_[axis]) > abs(coefficients_[dropped_])) dropped_ = axis;
  }
}

Point HyperplaneProjection::restore(const Homogeneous<3>& point) const {
  std::array<Rational, 4> coordinates;
  mpq_class solved(origin_[dropped_], origin_[4]);
  solved.canonicalize();
  for (int k = 0; k < 3; ++k) {
    const int axis = k < dropped_ ? k : k + 1;
    coordinates[axis] = to_rational(point[k], point[3]);
    mpq_class term(coefficients_[axis] * (point[k] * origin_[4] - origin_[axis] * point[3]),
                   coefficients_[dropped_] * point[3] * origin_[4]);
    term.canonicalize();
    solved += ((axis + dropped_) % 2 == 0 ? -1 : 1) * term;
  }
  coordinates[dropped_] = to_rational(solved);
  return {coordinates[0], coordinates[1], coordinates[2], coordinates[3]};
}

}  // namespace exact4::detail::meshing
