#pragma once

#include <gmpxx.h>

#include <atomic>
#include <bit>
#include <mutex>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/numbers/rational.hpp>

// Conversions work on bits, so the rounding mode and flush-to-zero cannot change them.
namespace exact4::detail {

/// A quotient is reduced when Access::big first gives it out. The gcd costs more than the rest of a
/// ray query, and a caller who only wants the nearest double need not pay for it.
struct BigRational {
  mutable mpq_class value;
  mutable std::atomic<bool> is_reduced = false;
  mutable std::mutex reducing;
};

inline Sign sign_of(const mpz_class& value) { return sign_of(sgn(value)); }

/// Of the magnitude; 0 for zero.
inline long bit_length(const mpz_class& value) {
  const auto limbs = static_cast<long>(mpz_size(value.get_mpz_t()));
  return limbs == 0 ? 0 : 64 * limbs - std::countl_zero(mpz_getlimbn(value.get_mpz_t(), limbs - 1));
}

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
Rational to_rational(const mpz_class& numerator, const mpz_class& denominator);

}  // namespace exact4::detail
