#pragma once

#include <exact4/algebra/detail/flint/multivariate.hpp>
#include <exact4/algebra/polynomial.hpp>

namespace exact4::detail {

/// The polynomial times its least common denominator, which goes to `denominator` if that is given.
/// `variable_count` must be positive, and at least the polynomial's.
Multivariate to_multivariate(const Polynomial& polynomial, std::size_t variable_count,
                             mpz_class* denominator = nullptr);

Polynomial to_polynomial(const Multivariate& numerator, const mpz_class& denominator = 1);

}  // namespace exact4::detail
