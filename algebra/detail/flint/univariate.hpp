#pragma once

#include <vector>

#include <exact4/algebra/detail/integer_polynomial.hpp>

// What FLINT does for polynomials in one variable. Each function throws LimitError rather than ask
// for a result that require_size() refuses.
namespace exact4::detail::flint {

IntegerPolynomial multiply(const IntegerPolynomial& a, const IntegerPolynomial& b);
IntegerPolynomial power(const IntegerPolynomial& base, unsigned exponent);

/// (x + 1)^n p(offset + 1 / (x + 1)), whose coefficients from the leading one down are those of p
/// in the Bernstein basis of [offset, offset + 1], times binomials.
IntegerPolynomial descartes_transform(const IntegerPolynomial& p, const mpz_class& offset);

/// multiplier * a = quotient * b + remainder, and the multiplier is positive.
struct Division {
  IntegerPolynomial quotient;
  IntegerPolynomial remainder;
  mpz_class multiplier;
};
/// Throws ArgumentError if b is zero.
Division divide(const IntegerPolynomial& a, const IntegerPolynomial& b);

/// Primitive; zero only if both are.
IntegerPolynomial gcd(const IntegerPolynomial& a, const IntegerPolynomial& b);
mpz_class resultant(const IntegerPolynomial& a, const IntegerPolynomial& b);

/// Primitive, and of positive degree.
struct Factor {
  IntegerPolynomial base;
  int multiplicity;
};
/// By ascending multiplicity. A constant has none, and neither has zero.
std::vector<Factor> square_free_factors(const IntegerPolynomial& p);
/// By degree, and then by coefficients from the leading one down.
std::vector<Factor> irreducible_factors(const IntegerPolynomial& p);
/// Whether it is linear, or quadratic and irreducible.
bool is_plainly_irreducible(const IntegerPolynomial& p);

/// The polynomials whose roots are all sums, and all products, of a root of a and a root of b.
/// Both must have positive degree.
IntegerPolynomial composed_sum(const IntegerPolynomial& a, const IntegerPolynomial& b);
IntegerPolynomial composed_product(const IntegerPolynomial& a, const IntegerPolynomial& b);

}  // namespace exact4::detail::flint
