#include <exact4/kernel/conversion.hpp>

#include <cmath>

#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {
namespace {

/// Such a number takes 512 MiB. GMP would abort on a far longer one.
constexpr std::int64_t most_binary_exponent = std::int64_t{1} << 32;

mpz_class from_words(const std::vector<std::uint64_t>& words) {
  mpz_class integer;
  mpz_import(integer.get_mpz_t(), words.size(), -1, sizeof(std::uint64_t), 0, 0, words.data());
  return integer;
}

/// Of the magnitude without its factors 2. The integer must not be zero.
std::vector<std::uint64_t> odd_part_words(mpz_srcptr integer) {
  mpz_class odd;
  mpz_tdiv_q_2exp(odd.get_mpz_t(), integer, detail::trailing_zeros(integer));
  const mp_limb_t* limbs = mpz_limbs_read(odd.get_mpz_t());
  return {limbs, limbs + mpz_size(odd.get_mpz_t())};
}

template <class Real>
Rational read_real(const Real& number) {
  const detail::DefaultFloatMode mode;
  if (!std::isfinite(number)) throw ArgumentError("a number must be finite, not NaN or infinity");
  int exponent = 0;
  mpz_class integer;
  // Each step moves 16 bits from the fraction to the integer, and rounds nothing.
  for (Real fraction = std::frexp(number, &exponent); fraction != 0; exponent -= 16) {
    fraction *= 65536;
    const auto digits = static_cast<int>(fraction);
    integer = (integer << 16) + digits;
    fraction -= static_cast<Real>(digits);
  }
  return detail::make_dyadic(integer.get_mpz_t(), exponent);
}

/// If a Real holds the value, it holds any part of its bits too, so no step rounds.
template <class Real>
void write_real(const Rational& value, Real& target) {
  const detail::DefaultFloatMode mode;
  const auto words = from_rational<RationalWords>(value);
  Real sum = 0;
  long exponent = words.exponent;
  for (const std::uint64_t word : words.numerator) {
    sum += std::scalbln(static_cast<Real>(word), exponent);
    exponent += 64;
  }
  if (words.is_negative) sum = -sum;
  detail::require_held(std::isfinite(sum) && read_real(sum) == value);
  target = sum;
}

}  // namespace

Rational RationalConverter<RationalWords>::read(const RationalWords& words) {
  mpz_class numerator = from_words(words.numerator), denominator = from_words(words.denominator);
  if (denominator == 0) throw ArgumentError("division by zero");
  if (numerator == 0) return {};
  if (words.exponent > most_binary_exponent || words.exponent < -most_binary_exponent) {
    throw LimitError("a binary exponent exceeds the limit of 2^32");
  }
  if (words.is_negative) numerator = -numerator;
  (words.exponent < 0 ? denominator : numerator) <<= std::abs(words.exponent);
  return detail::to_rational(numerator, denominator);
}

void RationalConverter<RationalWords>::write(const Rational& value, RationalWords& target) {
  if (value.sign() == Sign::zero) {
    target = {};
    return;
  }
  const detail::MpqView exact(value);
  target = {
      value.sign() == Sign::negative, odd_part_words(exact.numerator()),
      odd_part_words(exact.denominator()),
      detail::trailing_zeros(exact.numerator()) - detail::trailing_zeros(exact.denominator())};
}

Rational RationalConverter<float>::read(const float& number) { return read_real(number); }

void RationalConverter<float>::write(const Rational& value, float& target) {
  write_real(value, target);
}

Rational RationalConverter<long double>::read(const long double& number) {
  return read_real(number);
}

void RationalConverter<long double>::write(const Rational& value, long double& target) {
  write_real(value, target);
}

}  // namespace exact4
