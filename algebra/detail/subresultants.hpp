#pragma once

#include <vector>

#include <exact4/algebra/detail/flint/multivariate.hpp>

// Euclid's algorithm in one variable, over the polynomials in the others.
namespace exact4::detail {

// With c the divisor's leading coefficient, c^k dividend = quotient * divisor + remainder. The
// divisor must not be zero.
Multivariate pseudo_remainder(const Multivariate& dividend, const Multivariate& divisor,
                              int variable, Budget& budget);
Multivariate pseudo_quotient(const Multivariate& dividend, const Multivariate& divisor,
                             int variable, Budget& budget);

/// The subresultants whose degree equals their index, by ascending degree, and then the operand of
/// lower degree. At a point where both leading coefficients are non-zero, the first of these whose
/// own leading coefficient is non-zero is the gcd. The variable must occur in both operands.
std::vector<Multivariate> subresultants(const Multivariate& left, const Multivariate& right,
                                        int variable, Budget& budget);

Multivariate resultant(const Multivariate& left, const Multivariate& right, int variable,
                       Budget& budget);

}  // namespace exact4::detail
