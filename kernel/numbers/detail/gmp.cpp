#include <exact4/kernel/numbers/detail/gmp.hpp>

#include <algorithm>
#include <array>
#include <utility>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/kernel/numbers/detail/gmp_memory.hpp>

namespace exact4::detail {
namespace {

static_assert(sizeof(long) == sizeof(std::int64_t), "GMP's word functions must take 64 bits");

// Here, since a static link takes only the files that are used.
[[maybe_unused]] const bool gmp_throws = make_gmp_throw();

struct Rounded {
  std::uint64_t bits;
  bool exact;
};

Rounded round_magnitude(const mpz_class& numerator, const mpz_class& denominator) {
  const long scale = bit_length(numerator) - bit_length(denominator);
  if (scale > 1025) return {infinity_bits, false};
  if (scale < least_exponent - 2) return {0, false};

  // The quotient gets 55 or 56 bits: a mantissa, and at least two more to round by.
  const long exponent = scale - 55;
  thread_local Scratch<std::array<mpz_class, 2>> scratch;
  auto& [quotient, remainder] = *scratch;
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

/// The denominator must be positive. `store` fills in the value if no double holds it.
template <class Store>
Rational make_rational(const mpz_class& numerator, const mpz_class& denominator,
                       const Store& store) {
  if (numerator == 0) return {};
  const auto [bits, exact] = round_magnitude(numerator, denominator);
  const auto nearest = std::bit_cast<double>(numerator < 0 && bits != 0 ? bits | sign_bit : bits);
  if (exact) return Access::make_rational(nearest, nullptr);
  auto big = std::make_shared<BigRational>();
  store(*big);
  return Access::make_rational(nearest, std::move(big));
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
  return make_rational(value.get_num(), value.get_den(), [&](BigRational& big) {
    big.value.swap(value);
    big.is_reduced.store(true, std::memory_order_relaxed);
  });
}

Rational to_rational(const mpz_class& numerator, const mpz_class& denominator) {
  if (denominator < 0) return to_rational(-numerator, -denominator);
  return make_rational(numerator, denominator, [&](BigRational& big) {
    big.value.get_num() = numerator;
    big.value.get_den() = denominator;
  });
}

const BigRational* Access::big(const Rational& value) {
  const BigRational* big = value.big_.get();
  if (big != nullptr && !big->is_reduced.load(std::memory_order_acquire)) {
    const std::lock_guard lock(big->reducing);
    if (!big->is_reduced.load(std::memory_order_relaxed)) {
      // A copy, as running out of memory halfway would change the value.
      mpq_class reduced = big->value;
      reduced.canonicalize();
      big->value.swap(reduced);
    }
    big->is_reduced.store(true, std::memory_order_release);
  }
  return big;
}

}  // namespace exact4::detail
