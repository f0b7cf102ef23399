#include <exact4/algebra/detail/roots/fixed_point.hpp>

#include <algorithm>
#include <bit>

#include <exact4/kernel/detail/interrupt_access.hpp>

namespace exact4::detail {
namespace {

long round_up_to_limbs(long bits) { return (bits + 63) / 64 * 64; }

/// Horner's rule at x / 2^scale with `precision` bits after the point; each product is truncated.
void horner(const IntegerPolynomial& p, const mpz_class& x, long scale, long precision,
            mpz_class& value, mpz_class& term) {
  if (scale == 0) {
    InterruptAccess::poll();
    value = p.back();
    for (int i = degree(p) - 1; i >= 0; --i) (value *= x) += p[i];
    return;
  }
  value = p.back() << precision;
  for (int i = degree(p) - 1; i >= 0; --i) {
    if (i % 64 == 0) InterruptAccess::poll();
    term = value * x;
    mpz_tdiv_q_2exp(value.get_mpz_t(), term.get_mpz_t(), scale);
    if (sgn(p[i]) == 0) continue;
    term = p[i] << precision;
    value += term;
  }
}

}  // namespace

void PointEvaluator::evaluate(const mpz_class& numerator, long scale, long accuracy,
                              PointValue& value) {
  const long zeros =
      numerator == 0 ? scale : std::min<long>(scale, mpz_scan1(numerator.get_mpz_t(), 0));
  x_ = numerator >> zeros;
  scale -= zeros;

  // Each of the n truncations loses under one unit, and later steps multiply that by |x| each.
  const long n = degree(p_);
  const long error_bits = static_cast<long>(std::bit_width(static_cast<unsigned long>(n))) +
                          n * std::max(0L, bit_length(x_) - scale);
  const long exact_precision = n * scale;
  for (long spare = spare_bits_;; spare = 2 * spare + 64) {
    value.scale =
        std::min(exact_precision, round_up_to_limbs(error_bits + scale + accuracy + spare));
    require_size(0, value.scale + error_bits);
    horner(p_, x_, scale, value.scale, value.digits, term_);
    if (value.scale == exact_precision) return;
    if (bit_length(value.digits) > error_bits + accuracy + 1) {
      spare_bits_ = spare;
      return;
    }
  }
}

int PointEvaluator::sign(const mpz_class& numerator, long scale) {
  evaluate(numerator, scale, 0, value_);
  return sgn(value_.digits);
}

std::optional<int> sign_throughout(const IntegerPolynomial& p, const DyadicInterval& interval) {
  if (p.empty()) return std::nullopt;
  const long precision = interval.scale + 64;
  const mpz_class width = interval.high - interval.low;
  const mpz_class reach = abs(interval.low) + width;
  require_size(0, precision + degree(p) * (bit_length(reach) - interval.scale));
  mpz_class value = p.back() << precision;
  mpz_class error = 0;
  for (int i = degree(p) - 1; i >= 0; --i) {
    // One unit for truncating the value, and one for truncating the error.
    error = ((error * reach + abs(value) * width) >> interval.scale) + 2;
    value = ((value * interval.low) >> interval.scale) + (p[i] << precision);
  }
  if (abs(value) <= error) return std::nullopt;
  return sgn(value);
}

}  // namespace exact4::detail
