#include <exact4/kernel/detail/gmp.hpp>

#include <algorithm>
#include <utility>

#include <exact4/kernel/detail/double_bits.hpp>

namespace exact4::detail {
namespace {

static_assert(sizeof(long) == sizeof(std::int64_t), "GMP's word functions must take 64 bits");

struct Rounded {
  std::uint64_t bits;
  bool exact;
};

long bit_length(const mpz_class& value) {
  return static_cast<long>(mpz_sizeinbase(value.get_mpz_t(), 2));
}

Rounded round_magnitude(const mpz_class& numerator, const mpz_class& denominator) {
  const long scale = bit_length(numerator) - bit_length(denominator);
  if (scale > 1025) return {infinity_bits, false};
  if (scale < least_exponent - 2) return {0, false};

  // The quotient gets 55 or 56 bits: a mantissa, and at least two more to round by.
  const long exponent = scale - 55;
  thread_local mpz_class quotient;
  thread_local mpz_class remainder;
  if (exponent < 0) {
    remainder = numerator << -exponent;
    mpz_tdiv_qr(quotient.get_mpz_t(), remainder.get_mpz_t(), remainder.get_mpz_t(),
                denominator.get_mpz_t());
  } else {
    remainder = denominator << exponent;
    mpz_tdiv_qr(quotient.get_mpz_t(), remainder.get_mpz_t(), numerator.get_mpz_t(),
                remainder.get_mpz_t());
  }
  const std::uint64_t digits = mpz_get_ui(quotient.get_mpz_t());
  const long dropped = std::max(bit_length(quotient) - 53, least_exponent - exponent);
  const std::uint64_t half = std::uint64_t{1} << (dropped - 1);
  const std::uint64_t rest = digits & (2 * half - 1);
  std::uint64_t mantissa = digits >> dropped;
  if (rest > half || (rest == half && (remainder != 0 || (mantissa & 1) != 0))) ++mantissa;

  // The mantissa's leading bit carries into the exponent field, as the format intends.
  const std::uint64_t bits =
      (static_cast<std::uint64_t>(exponent + dropped - least_exponent) << 52) + mantissa;
  if (bits >= infinity_bits) return {infinity_bits, false};
  return {bits, rest == 0 && remainder == 0};
}

}  // namespace

void assign_double(mpq_class& target, double finite) {
  const auto [mantissa, exponent] = decode(finite);
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(mantissa) | hidden_bit);
  const int shift = mantissa != 0 ? exponent + zeros : 0;
  target = static_cast<long>(mantissa >> zeros);
  if (shift > 0) target.get_num() <<= shift;
  if (shift < 0) target.get_den() <<= -shift;
}

mpq_class to_mpq(double finite) {
  mpq_class value;
  assign_double(value, finite);
  return value;
}

mpq_class to_mpq(const Rational& value) {
  return value.is_double() ? to_mpq(value.to_double()) : Access::big(value)->value;
}

Rational to_rational(mpq_class value) {
  if (value == 0) return {};
  const auto [bits, exact] = round_magnitude(value.get_num(), value.get_den());
  const auto nearest = std::bit_cast<double>(value < 0 && bits != 0 ? bits | sign_bit : bits);
  if (exact) return Access::make_rational(nearest, nullptr);
  auto big = std::make_shared<BigRational>();
  big->value.swap(value);
  return Access::make_rational(nearest, std::move(big));
}

Rational to_rational(mpz_class numerator, mpz_class denominator) {
  mpq_class value;
  value.get_num().swap(numerator);
  value.get_den().swap(denominator);
  value.canonicalize();
  return to_rational(std::move(value));
}

}  // namespace exact4::detail
