// The operations of Polynomial that clear denominators and work over the integers.

#include <algorithm>
#include <utility>

#include <exact4/algebra/detail/polynomial_access.hpp>
#include <exact4/algebra/detail/subresultants.hpp>
#include <exact4/algebra/polynomial.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {
namespace detail {

Multivariate to_multivariate(const Polynomial& polynomial, std::size_t variable_count,
                             mpz_class* denominator) {
  mpz_class common = 1;
  for (const Polynomial::Term& term : polynomial.terms()) {
    common = lcm(common, to_mpq(term.coefficient).get_den());
    if (bit_length(common) / 8 * polynomial.terms().size() > Polynomial::max_bytes) {
      throw LimitError("a polynomial over its common denominator exceeds the limit of " +
                       std::to_string(Polynomial::max_bytes >> 20) + " MiB");
    }
  }
  std::vector<Multivariate::Term> terms;
  for (const Polynomial::Term& term : polynomial.terms()) {
    const mpq_class value = to_mpq(term.coefficient);
    terms.push_back({common / value.get_den() * value.get_num(), term.exponents});
  }
  if (denominator != nullptr) *denominator = common;
  return {static_cast<int>(variable_count), terms};
}

Polynomial to_polynomial(const Multivariate& numerator, const mpz_class& denominator) {
  std::vector<Polynomial::Term> terms;
  for (Multivariate::Term& term : numerator.terms()) {
    terms.push_back({to_rational(term.coefficient, denominator), std::move(term.exponents)});
  }
  return Polynomial(std::move(terms));
}

}  // namespace detail

namespace {

using detail::Multivariate;

/// One public call: its polynomials share a number of variables and a budget.
class Operation {
 public:
  explicit Operation(std::size_t variable_count)
      : count_(std::max<std::size_t>(variable_count, 1)) {}

  /// The numerator and the constant denominator.
  std::pair<Multivariate, Multivariate> split(const Polynomial& polynomial) const {
    mpz_class denominator;
    Multivariate numerator = detail::to_multivariate(polynomial, count_, &denominator);
    return {std::move(numerator), Multivariate(static_cast<int>(count_), {denominator}, 0)};
  }

  detail::Budget budget{1'000'000'000, "an operation on polynomials"};

 private:
  detail::DefaultFloatMode float_mode_;
  std::size_t count_;
};

Polynomial quotient(const Multivariate& numerator, const Multivariate& constant) {
  return detail::to_polynomial(numerator, constant.to_univariate(0).front());
}

bool precedes(const Polynomial::Term& a, const Polynomial::Term& b) {
  return a.exponents != b.exponents ? a.exponents > b.exponents : a.coefficient < b.coefficient;
}

}  // namespace

Polynomial operator*(const Polynomial& left, const Polynomial& right) {
  Operation operation(std::max(left.variable_count(), right.variable_count()));
  const auto [a, a_scale] = operation.split(left);
  const auto [b, b_scale] = operation.split(right);
  return quotient(a.times(b, operation.budget), a_scale.times(b_scale, operation.budget));
}

Polynomial Polynomial::raised_to(int exponent) const {
  if (exponent < 0) throw ArgumentError("a polynomial cannot have a negative exponent");
  Operation operation(variable_count());
  const auto [top, scale] = operation.split(*this);
  return quotient(top.power(exponent, operation.budget), scale.power(exponent, operation.budget));
}

Polynomial resultant(const Polynomial& left, const Polynomial& right, std::size_t variable) {
  if (left.is_zero() || right.is_zero()) return {};
  const std::size_t count = std::max(left.variable_count(), right.variable_count());
  if (variable >= count) return 1;
  Operation operation(count);
  detail::Budget& budget = operation.budget;
  const auto [a, a_scale] = operation.split(left);
  const auto [b, b_scale] = operation.split(right);
  return quotient(detail::resultant(a, b, static_cast<int>(variable), budget),
                  a_scale.power(right.degree(variable), budget)
                      .times(b_scale.power(left.degree(variable), budget), budget));
}

Polynomial discriminant(const Polynomial& polynomial, std::size_t variable) {
  const int degree = polynomial.degree(variable);
  if (degree < 1) throw ArgumentError("a discriminant needs a variable that occurs");
  Operation operation(polynomial.variable_count());
  detail::Budget& budget = operation.budget;
  const auto [p, scale] = operation.split(polynomial);
  const int x = static_cast<int>(variable);
  const Multivariate value =
      detail::resultant(p, p.derivative(x), x, budget).over(p.coefficients(x).back(), budget);
  return quotient(degree % 4 < 2 ? value : -value, scale.power(2 * degree - 2, budget));
}

Polynomial square_free_part(const Polynomial& polynomial) {
  if (polynomial.is_zero()) return {};
  Polynomial product = 1;
  for (const PolynomialFactor& factor : factors(polynomial)) product *= factor.base;
  return product;
}

std::vector<PolynomialFactor> factors(const Polynomial& polynomial) {
  if (polynomial.is_zero()) throw ArgumentError("the zero polynomial has no factorization");
  Operation operation(polynomial.variable_count());
  std::vector<PolynomialFactor> list;
  for (const auto& factor : operation.split(polynomial).first.factors(operation.budget)) {
    const Polynomial base = detail::to_polynomial(factor.base);
    list.push_back({base.terms().front().coefficient < 0 ? -base : base, factor.multiplicity});
  }
  std::ranges::sort(list, [](const PolynomialFactor& a, const PolynomialFactor& b) {
    if (a.base.degree() != b.base.degree()) return a.base.degree() < b.base.degree();
    if (a.base.variable_count() != b.base.variable_count()) {
      return a.base.variable_count() < b.base.variable_count();
    }
    return std::ranges::lexicographical_compare(a.base.terms(), b.base.terms(), precedes);
  });
  return list;
}

}  // namespace exact4
