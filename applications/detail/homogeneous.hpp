#pragma once

#include <gmpxx.h>

#include <array>

#include <exact4/kernel/detail/gmp.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4::detail {

/// A point over the least common denominator of its coordinates.
struct Homogeneous {
  explicit Homogeneous(const Point& point) : denominator(1) {
    std::array<mpq_class, 4> coordinates;
    for (int axis = 0; axis < 4; ++axis) {
      coordinates[axis] = to_mpq(view(point), axis);
      if (denominator != coordinates[axis].get_den()) {
        denominator = lcm(denominator, coordinates[axis].get_den());
      }
    }
    for (int axis = 0; axis < 4; ++axis) {
      numerators[axis] = denominator / coordinates[axis].get_den() * coordinates[axis].get_num();
    }
  }

  std::array<mpz_class, 4> numerators;
  mpz_class denominator;
};

}  // namespace exact4::detail
