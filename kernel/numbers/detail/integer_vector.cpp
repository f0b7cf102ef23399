#include <exact4/kernel/numbers/detail/integer_vector.hpp>

#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail {

Homogeneous<4> to_homogeneous(const Point& point) {
  std::array<mpq_class, 4> coordinates;
  Homogeneous<4> lifted;
  lifted[4] = 1;
  for (int axis = 0; axis < 4; ++axis) {
    coordinates[axis] = to_mpq(view(point), axis);
    const mpz_class& denominator = coordinates[axis].get_den();
    if (lifted[4] != denominator) lifted[4] = lcm(lifted[4], denominator);
  }
  for (int axis = 0; axis < 4; ++axis) {
    lifted[axis] = lifted[4] / coordinates[axis].get_den() * coordinates[axis].get_num();
  }
  return lifted;
}

Point to_point(const Homogeneous<4>& point) {
  const auto at = [&](int axis) { return to_rational(point[axis], point[4]); };
  return {at(0), at(1), at(2), at(3)};
}

}  // namespace exact4::detail
