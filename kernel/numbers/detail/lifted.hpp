#pragma once

#include <gmpxx.h>

#include <array>

#include <exact4/kernel/point.hpp>

namespace exact4::detail {

/// A point as (w x, w y, w z, w w, w) with w > 0, a direction with w = 0, or an affine function as
/// what those are multiplied with.
using Lifted = std::array<mpz_class, 5>;

/// Over the least common denominator.
Lifted lift(const Point& point);
Point project(const Lifted& point);

}  // namespace exact4::detail
