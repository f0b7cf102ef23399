#pragma once

#include <gmpxx.h>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/rational.hpp>

// Conversions work on bits, so the rounding mode and flush-to-zero cannot change them.
namespace exact4::detail {

struct BigRational {
  mpq_class value;
};

/// Reuses the target's memory.
void assign_double(mpq_class& target, double finite);

mpq_class to_mpq(double finite);
mpq_class to_mpq(const Rational& value);

inline mpq_class to_mpq(const PointView& point, int axis) {
  return point.exact != nullptr ? to_mpq(point.exact[axis]) : to_mpq(point.nearest[axis]);
}

/// `value` must be in lowest terms, as the results of GMP's arithmetic are.
Rational to_rational(mpq_class value);

/// The quotient, which need not be in lowest terms. The denominator must not be zero.
Rational to_rational(mpz_class numerator, mpz_class denominator);

}  // namespace exact4::detail
