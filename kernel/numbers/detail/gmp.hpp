#pragma once

#include <gmpxx.h>

#include <array>
#include <atomic>
#include <bit>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/numbers/rational.hpp>

// Between Rational and GMP. Conversions work on bits, so the rounding mode and flush-to-zero cannot
// change them.
namespace exact4::detail {

static_assert(GMP_NUMB_BITS == 64 && sizeof(long) == 8, "GMP's limbs and words must have 64 bits");

/// The digits of a Rational that is no double, in one block: the limbs of the numerator and then
/// those of the positive denominator follow this header, and never change.
struct BigRational {
  mutable std::atomic<std::size_t> owners;
  /// The same value in lowest terms: this block, another that it owns, or null until Access::big
  /// is asked. The gcd costs more than the rest of a ray query, and a caller who only wants the
  /// nearest double need not pay for it.
  mutable std::atomic<const BigRational*> reduced;
  /// For reading only, as GMP does not own the limbs.
  __mpq_struct value;
};

/// An integer that GMP may read, in limbs that are borrowed. The top one must not be zero.
inline __mpz_struct borrow_limbs(const mp_limb_t* limbs, long count, bool is_negative = false) {
  return {0, static_cast<int>(is_negative ? -count : count), const_cast<mp_limb_t*>(limbs)};
}

/// A Rational in lowest terms for GMP to read, without a copy. The Rational must outlive it.
class MpqView {
 public:
  explicit MpqView(double finite) { spell_out(finite); }
  explicit MpqView(const Rational& number) {
    if (number.is_double()) {
      spell_out(number.to_double());
    } else {
      value_ = Access::big(number)->value;
    }
  }
  MpqView(const MpqView&) = delete;
  MpqView& operator=(const MpqView&) = delete;

  mpq_srcptr get() const { return &value_; }
  mpz_srcptr numerator() const { return mpq_numref(&value_); }
  mpz_srcptr denominator() const { return mpq_denref(&value_); }

 private:
  void spell_out(double finite);

  __mpq_struct value_;
  std::array<mp_limb_t, 18> limbs_;  // One for the short half of a double, and 17 for 2^1074.
};

inline Sign sign_of(const mpz_class& value) { return sign_of(sgn(value)); }

/// Of the magnitude; 0 for zero.
inline long bit_length(mpz_srcptr value) {
  const auto limbs = static_cast<long>(mpz_size(value));
  return limbs == 0 ? 0 : 64 * limbs - std::countl_zero(mpz_getlimbn(value, limbs - 1));
}
inline long bit_length(const mpz_class& value) { return bit_length(value.get_mpz_t()); }

/// The number of factors 2 in an integer that is not zero.
inline long trailing_zeros(mpz_srcptr value) {
  long limb = 0;
  while (mpz_getlimbn(value, limb) == 0) ++limb;
  return 64 * limb + std::countr_zero(mpz_getlimbn(value, limb));
}

/// The k for which the magnitude is 2^k, or else -1. The integer must not be zero.
inline long exact_log2(mpz_srcptr value) {
  const long zeros = trailing_zeros(value);
  return zeros + 1 == bit_length(value) ? zeros : -1;
}

/// Reuses the target's memory.
void assign_double(mpq_class& target, double finite);

mpq_class to_mpq(double finite);
mpq_class to_mpq(const Rational& value);

inline mpq_class to_mpq(const PointView& point, int axis) {
  return point.exact != nullptr ? to_mpq(point.exact[axis]) : to_mpq(point.nearest[axis]);
}

/// integer * 2^exponent.
Rational make_dyadic(mpz_srcptr integer, long exponent);

/// The quotient; `is_reduced` promises that it is in lowest terms. The denominator must not be
/// zero.
Rational make_quotient(mpz_srcptr numerator, mpz_srcptr denominator, bool is_reduced);

/// `value` must be in lowest terms, as the results of GMP's arithmetic are.
inline Rational to_rational(const mpq_class& value) {
  return make_quotient(value.get_num_mpz_t(), value.get_den_mpz_t(), true);
}

/// The quotient, which need not be in lowest terms. The denominator must not be zero.
inline Rational to_rational(const mpz_class& numerator, const mpz_class& denominator) {
  return make_quotient(numerator.get_mpz_t(), denominator.get_mpz_t(), false);
}

}  // namespace exact4::detail
