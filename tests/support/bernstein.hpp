#pragma once

#include <span>
#include <vector>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/algebra/polynomial.hpp>
#include <exact4/kernel/shape.hpp>

// The Bernstein coefficients that algebra/detail/expansion.hpp computes, as exact numbers.
namespace exact4::test {

struct BernsteinTerm {
  Rational coefficient;
  std::vector<int> index;
};

/// With s running from 0 to 1 along an axis, and n the degree in that variable, entry k of an index
/// stands for binomial(n, k) s^k (1 - s)^(n - k). An index has one entry for each axis, and the
/// terms ascend by it. Throws ArgumentError if an axis has low > high.
std::vector<BernsteinTerm> bernstein_on_box(const Polynomial& polynomial,
                                            std::span<const RationalInterval> box);

/// An index holds an exponent for each vertex's barycentric coordinate, adding up to the total
/// degree, and stands for that monomial times its multinomial coefficient. The terms descend by it.
/// The vertices may be dependent. Throws ArgumentError for none, or for unequal dimensions.
std::vector<BernsteinTerm> bernstein_on_simplex(const Polynomial& polynomial,
                                                std::span<const std::vector<Rational>> vertices);
/// Throws ArgumentError if the shape is not a simplex.
std::vector<BernsteinTerm> bernstein_on_simplex(const Polynomial& polynomial, const Shape& simplex);

}  // namespace exact4::test
