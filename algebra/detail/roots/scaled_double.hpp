#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>

#include <exact4/algebra/detail/integer_polynomial.hpp>
#include <exact4/kernel/numbers/detail/ball.hpp>

namespace exact4::detail {

/// For exponents from -1022 to 1023.
inline double power_of_two(long exponent) {
  return std::bit_cast<double>(static_cast<std::uint64_t>(exponent + 1023) << 52);
}

/// value * 2^shift / divisor, where the divisor is from 1 to 2 and is wrong by at most
/// `divisor_roundings` roundings. The result must be below 2^1000.
inline Ball to_ball(const mpz_class& value, long shift, double divisor = 1,
                    int divisor_roundings = 0) {
  long exponent = 0;
  const double fraction = mpz_get_d_2exp(&exponent, value.get_mpz_t());
  if (fraction == 0) return {};
  if (exponent + shift < -900) return {0, 0x1p-900};
  const double centre = fraction / divisor * power_of_two(exponent + shift);
  // GMP truncates, which counts as two roundings; one is the division's, and one is to spare.
  return {centre, std::abs(centre) * ((divisor_roundings + 4) * rounding_unit)};
}

/// The coefficients of p, scaled alike so that the largest is about 1.
inline void to_balls(const IntegerPolynomial& p, std::span<Ball> balls) {
  const long shift = -height_bits(p);
  std::ranges::transform(p, balls.begin(), [&](const mpz_class& c) { return to_ball(c, shift); });
}

}  // namespace exact4::detail
