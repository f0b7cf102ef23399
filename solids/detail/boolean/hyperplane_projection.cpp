#include <exact4/solids/detail/boolean/hyperplane_projection.hpp>

#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail::meshing {

Projection::Projection(const Corners& corners) : origin_(to_homogeneous(corners[0])) {
  const Homogeneous<4> b = to_homogeneous(corners[1]);
  const Homogeneous<4> c = to_homogeneous(corners[2]);
  const Homogeneous<4> d = to_homogeneous(corners[3]);
  for (int axis = 0; axis < 4; ++axis) {
    coefficients_[axis] =
        dot(plane_through(without(origin_, axis), without(b, axis), without(c, axis)),
            without(d, axis));
    if (abs(coefficients_[axis]) > abs(coefficients_[dropped_])) dropped_ = axis;
  }
}

Row Projection::without(const Homogeneous<4>& point, int axis) {
  Row row{point[4]};
  for (int k = 0; k < 3; ++k) row[k + 1] = point[k < axis ? k : k + 1];
  return row;
}

Point Projection::restore(const Row& point) const {
  std::array<Rational, 4> coordinates;
  mpq_class solved(origin_[dropped_], origin_[4]);
  solved.canonicalize();
  for (int k = 0; k < 3; ++k) {
    const int axis = k < dropped_ ? k : k + 1;
    coordinates[axis] = to_rational(point[k + 1], point[0]);
    mpq_class term(coefficients_[axis] * (point[k + 1] * origin_[4] - origin_[axis] * point[0]),
                   coefficients_[dropped_] * point[0] * origin_[4]);
    term.canonicalize();
    solved += ((axis + dropped_) % 2 == 0 ? -1 : 1) * term;
  }
  coordinates[dropped_] = to_rational(solved);
  return {coordinates[0], coordinates[1], coordinates[2], coordinates[3]};
}

}  // namespace exact4::detail::meshing
