#pragma once

// to_rational and from_rational (kernel/conversion.hpp) for mpfr_t, and rounding to it. A target
// must be initialised, and keeps its precision. Link MPFR and GMP yourself.

#include <mpfr.h>

#include <algorithm>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/gmp.hpp>

namespace exact4 {
namespace detail {

/// A temporary with the precision of another number.
struct MpfrTemporary {
  explicit MpfrTemporary(mpfr_srcptr model) { mpfr_init2(number, mpfr_get_prec(model)); }
  MpfrTemporary(const MpfrTemporary&) = delete;
  MpfrTemporary& operator=(const MpfrTemporary&) = delete;
  ~MpfrTemporary() { mpfr_clear(number); }

  /// Whether that was exact.
  bool round(const Rational& value, mpfr_rnd_t rounding) {
    return mpfr_set_q(number, from_rational<mpq_class>(value).get_mpq_t(), rounding) == 0;
  }

  mpfr_t number;
};

}  // namespace detail

template <>
struct RationalConverter<__mpfr_struct> {
  static Rational read(mpfr_srcptr number) {
    if (!mpfr_number_p(number)) throw ArgumentError("a number must be finite, not NaN or infinity");
    mpz_class integer;
    const mpfr_exp_t exponent = mpfr_get_z_2exp(integer.get_mpz_t(), number);
    return detail::read_scaled(integer.get_mpz_t(), exponent);
  }
  static void write(const Rational& value, mpfr_ptr target) {
    detail::MpfrTemporary result(target);
    detail::require_held(result.round(value, MPFR_RNDN));
    mpfr_set(target, result.number, MPFR_RNDN);
  }
};

/// Rounds a Rational or an Algebraic correctly, as MPFR's own functions do, also beyond its range
/// of exponents. Throws LimitError if an irrational number needs more than 2^24 binary places.
inline void round_to_mpfr(const Algebraic& value, mpfr_ptr target, mpfr_rnd_t rounding) {
  detail::MpfrTemporary low(target), high(target);
  if (const auto rational = value.to_rational()) {
    low.round(*rational, rounding);
  } else {
    // Rounding is monotone and steps only at rationals, so in the end both ends round alike.
    const long precision = std::min<long>(mpfr_get_prec(target), 1L << 30);
    for (long spare = 32;; spare *= 2) {
      const RationalInterval bounds = value.enclosure(static_cast<int>(precision + spare));
      low.round(bounds.low, rounding);
      high.round(bounds.high, rounding);
      if (mpfr_equal_p(low.number, high.number)) break;
    }
  }
  mpfr_set(target, low.number, MPFR_RNDN);
}

/// The tightest low <= value <= high that their precisions allow.
inline void enclose(const Algebraic& value, mpfr_ptr low, mpfr_ptr high) {
  round_to_mpfr(value, low, MPFR_RNDD);
  round_to_mpfr(value, high, MPFR_RNDU);
}

}  // namespace exact4
