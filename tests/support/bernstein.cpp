#include <tests/support/bernstein.hpp>

#include <algorithm>
#include <utility>

#include <exact4/algebra/detail/expansion.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::test {
namespace {

mpz_class binomial(int n, int k) {
  mpz_class value;
  mpz_bin_uiui(value.get_mpz_t(), n, k);
  return value;
}

}  // namespace

std::vector<BernsteinTerm> bernstein_on_box(const Polynomial& polynomial,
                                            std::span<const RationalInterval> box) {
  detail::require_box(polynomial, box);
  std::vector<int> degrees(polynomial.variable_count());
  for (std::size_t axis = 0; axis < degrees.size(); ++axis) degrees[axis] = polynomial.degree(axis);
  std::vector<BernsteinTerm> terms;
  for (mpq_class& value : detail::expand_on_box<mpq_class>(polynomial, box)) {
    std::vector<int> index(box.size());
    std::size_t place = terms.size();
    for (std::size_t axis = degrees.size(); axis-- > 0;) {
      index[axis] = static_cast<int>(place % (degrees[axis] + 1));
      place /= degrees[axis] + 1;
      value /= binomial(degrees[axis], index[axis]);
    }
    terms.push_back({detail::to_rational(value), std::move(index)});
  }
  return terms;
}

std::vector<BernsteinTerm> bernstein_on_simplex(const Polynomial& polynomial,
                                                std::span<const std::vector<Rational>> vertices) {
  detail::require_simplex(polynomial, vertices);
  std::vector<mpq_class> values = detail::expand_on_simplex<mpq_class>(polynomial, vertices);
  std::vector<BernsteinTerm> terms;
  for (auto& index : detail::monomials_of(std::max(polynomial.degree(), 0), vertices.size())) {
    mpq_class& value = values[terms.size()];
    int so_far = 0;
    for (const int exponent : index) value /= binomial(so_far += exponent, exponent);
    terms.push_back({detail::to_rational(value), std::move(index)});
  }
  return terms;
}

std::vector<BernsteinTerm> bernstein_on_simplex(const Polynomial& polynomial,
                                                const Shape& simplex) {
  return bernstein_on_simplex(polynomial, detail::vertices_of(simplex));
}

}  // namespace exact4::test
