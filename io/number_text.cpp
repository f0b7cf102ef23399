#include <exact4/io/number_text.hpp>

#include <cmath>
#include <cstdlib>

#include <exact4/io/detail/number.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {
namespace {

constexpr long significant_digits = 17;

Rational power_of_ten(long exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned long>(std::abs(exponent)));
  return exponent < 0 ? detail::to_rational(1, power) : detail::to_rational(power, 1);
}

/// The e with 10^e <= value < 10^(e + 1), for a positive value.
long decimal_exponent(const Algebraic& value) {
  long low = -1;
  long high = 1;
  while (value < power_of_ten(low)) low *= 2;
  while (value >= power_of_ten(high)) high *= 2;
  while (high - low > 1) {
    const long middle = low + (high - low) / 2;
    (value < power_of_ten(middle) ? high : low) = middle;
  }
  return low;
}

/// The integer nearest to value / unit, which is below 10^17.
long nearest_multiple(const Algebraic& value, const Rational& unit) {
  long low = 0;
  for (long step = 1L << 56; step > 0; step /= 2) {
    if (value >= unit * (low + step)) low += step;
  }
  const auto side = value <=> Algebraic(unit * (2 * low + 1) / 2);
  return std::is_gt(side) || (std::is_eq(side) && low % 2 == 1) ? low + 1 : low;
}

}  // namespace

Rational parse_number(std::string_view text, const ReadOptions& options) {
  const detail::DefaultFloatMode float_mode;
  Rational value;
  const detail::NumberFault fault = detail::parse_typed_number(text, options, value);
  if (fault == detail::NumberFault::none) return value;
  const std::string cause = describe(fault, text, options);
  if (is_limit(fault)) throw LimitError(cause);
  throw ArgumentError(cause);
}

std::string to_decimal(double value) {
  const detail::DefaultFloatMode float_mode;
  std::string text;
  detail::append_double(text, value);
  return text;
}

std::string to_decimal(const Algebraic& value) {
  const detail::DefaultFloatMode float_mode;
  const double nearest = value.to_double();
  if ((nearest != 0 && std::isfinite(nearest)) || value.sign() == Sign::zero)
    return to_decimal(nearest);
  if (value.sign() == Sign::negative) return '-' + to_decimal(-value);
  const long last_place = decimal_exponent(value) - (significant_digits - 1);
  std::string digits = std::to_string(nearest_multiple(value, power_of_ten(last_place)));
  const long exponent = last_place + static_cast<long>(digits.size()) - 1;
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.size() > 1) digits.insert(1, ".");
  return digits + (exponent < 0 ? "e" : "e+") + std::to_string(exponent);
}

}  // namespace exact4
