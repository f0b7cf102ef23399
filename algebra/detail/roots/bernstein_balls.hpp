#pragma once

#include <vector>

#include <exact4/algebra/detail/integer_polynomial.hpp>
#include <exact4/kernel/numbers/detail/ball.hpp>

namespace exact4::detail {

/// The Bernstein coefficients of a polynomial on an interval, up to a common positive factor.
/// Their sign changes bound the number of roots inside, and have the same parity (Descartes).
/// The caller holds a DefaultFloatMode.
using BernsteinBalls = std::vector<Ball>;

/// On [0, 2^exponent], computed in doubles. Empty if the degree is too high for their range.
BernsteinBalls estimate_bernstein(const IntegerPolynomial& p, long exponent);

struct ExactBernstein {
  BernsteinBalls balls;
  int sign_changes;
};

/// On [index, index + 1] / 2^scale, computed in integers and then rounded.
ExactBernstein exact_bernstein(const IntegerPolynomial& p, const mpz_class& index, long scale);

/// Returns the form on the lower half of the interval, and leaves that on the upper half.
BernsteinBalls split_off_lower_half(BernsteinBalls& balls);

}  // namespace exact4::detail
