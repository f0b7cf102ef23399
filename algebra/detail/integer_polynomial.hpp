#pragma once

#include <gmpxx.h>

#include <optional>
#include <vector>

#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail {

/// The constant term comes first and the last is not zero, so the zero polynomial is empty.
using IntegerPolynomial = std::vector<mpz_class>;

inline int degree(const IntegerPolynomial& p) { return static_cast<int>(p.size()) - 1; }

/// The bit length of the largest coefficient.
long height_bits(const IntegerPolynomial& p);

/// GMP and FLINT abort when memory runs out, so sizes are checked before they are asked for.
inline constexpr long max_degree = 1L << 16;
inline constexpr long max_polynomial_bits = 1L << 31;
inline constexpr long max_precision = 1L << 24;

/// Throws LimitError if a polynomial of this degree and height would pass the limits above.
void require_size(long degree, long height);

/// Drops leading zeros.
void trim(IntegerPolynomial& p);

/// Divides by the gcd of the coefficients, and makes the leading one positive.
void make_primitive(IntegerPolynomial& p);

IntegerPolynomial derivative(const IntegerPolynomial& p);

/// p(x) becomes p(-x).
void reflect(IntegerPolynomial& p);

/// An e such that every positive root is below 2^e; nothing if the signs rule such roots out.
/// With `side` = -1, the same for the magnitudes of the negative roots.
std::optional<long> root_bound_exponent(const IntegerPolynomial& p, int side);

/// p(x) times the denominator of x to the power of the degree.
mpz_class scaled_value(const IntegerPolynomial& p, const mpq_class& x);

inline int sign_at(const IntegerPolynomial& p, const mpq_class& x) {
  return sgn(scaled_value(p, x));
}

}  // namespace exact4::detail
