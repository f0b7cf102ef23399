// The stage of Tower that works modulo the defining polynomials. These need not be irreducible:
// when a gcd shows a factor, intervals tell which side holds the coordinate.

#include <algorithm>

#include <exact4/algebra/detail/access.hpp>
#include <exact4/algebra/detail/cad/tower.hpp>
#include <exact4/algebra/detail/flint/univariate.hpp>
#include <exact4/algebra/detail/subresultants.hpp>

namespace exact4::detail::cad {

namespace {

/// Of a polynomial in one variable.
std::vector<Multivariate> irreducible_bases(const Multivariate& univariate, Budget& budget) {
  std::vector<Multivariate> bases;
  for (const auto& factor : univariate.factors(budget)) bases.push_back(factor.base);
  return bases;
}

}  // namespace

Multivariate Tower::defining(int variable) {
  Coordinate& coordinate = coordinates_[variable];
  if (coordinate.defining) return *coordinate.defining;
  if (coordinate.given) {
    const Univariate minimal = coordinate.given->minimal_polynomial();
    coordinate.defining.emplace(variable_count_, numerator_of(minimal), variable);
    coordinate.is_minimal = true;
  } else if (variable == 0) {
    // The polynomials of the first level are irreducible.
    coordinate.defining = coordinate.root.simplest.form->exact;
    coordinate.is_minimal = true;
  } else {
    const Quotient& simplest = coordinate.root.simplest;
    Multivariate polynomial = reduced(simplest.form->exact, variable);
    if (simplest.divisor != nullptr) {
      const Multivariate divisor = reduced(simplest.divisor->exact, variable);
      polynomial = reduced(pseudo_quotient(polynomial, divisor, variable, *budget_), variable);
    }
    define(variable, polynomial);
  }
  return *coordinate.defining;
}

void Tower::define(int variable, const Multivariate& polynomial) {
  Coordinate& coordinate = coordinates_[variable];
  coordinate.is_minimal = polynomial.is_only_in(variable);
  coordinate.defining = coordinate.is_minimal ? minimal_factor(polynomial) : polynomial;
}

Multivariate Tower::minimal_factor(const Multivariate& univariate) {
  const int variable = univariate.main_variable();
  if (flint::is_plainly_irreducible(univariate.to_univariate(variable)))
    return univariate.primitive_part();
  const std::vector<Multivariate> candidates =
      factors_.get(univariate, [&] { return irreducible_bases(univariate, *budget_); });
  return candidates[only_vanishing(candidates)];
}

Multivariate Tower::with_rationals(Multivariate polynomial, int count) {
  for (int variable = 0; variable < count; ++variable) {
    const std::optional<Algebraic>& given = coordinates_[variable].given;
    if (!given || AlgebraAccess::root(*given) != nullptr) continue;
    if (polynomial.degree(variable) > 0)
      polynomial = polynomial.modulo(defining(variable), *budget_);
  }
  return polynomial;
}

Multivariate Tower::reduced(Multivariate polynomial, int count) {
  // Rational coordinates go first, since they only shrink what the others work on.
  polynomial = with_rationals(std::move(polynomial), count);
  for (int variable = count - 1; variable >= 0; --variable) {
    if (polynomial.degree(variable) <= 0) continue;
    const Multivariate modulus = defining(variable);
    if (polynomial.degree(variable) < modulus.degree(variable)) continue;
    polynomial = coordinates_[variable].is_minimal
                     ? polynomial.modulo(modulus, *budget_)
                     : pseudo_remainder(polynomial, modulus, variable, *budget_).primitive_part();
  }
  return polynomial.primitive_part();
}

Multivariate Tower::trimmed(const Multivariate& polynomial, int variable) {
  std::vector<Multivariate> coefficients = polynomial.coefficients(variable);
  const std::size_t size = coefficients.size();
  while (!coefficients.empty() && is_zero(Expression(coefficients.back()))) coefficients.pop_back();
  if (coefficients.size() == size) return polynomial;
  if (coefficients.empty()) return {variable_count_, {}};
  return Multivariate::from_coefficients(coefficients, variable);
}

bool Tower::is_nullified(const Multivariate& polynomial, int count) {
  const int variable = polynomial.main_variable();
  if (variable < count) return is_zero(Expression(polynomial));
  return std::ranges::all_of(polynomial.coefficients(variable),
                             [&](const Multivariate& c) { return is_nullified(c, count); });
}

Multivariate Tower::gcd(const Multivariate& left, const Multivariate& right, int variable) {
  const std::vector<Multivariate> chain = subresultants(left, right, variable, *budget_);
  return *std::find_if(chain.begin(), chain.end() - 1, [&](const Multivariate& member) {
    return !is_zero(Expression(member.coefficients(variable).back()));
  });
}

/// What is left of the defining polynomial without this factor.
Multivariate Tower::cofactor(int variable, const Multivariate& factor) {
  return reduced(pseudo_quotient(defining(variable), factor, variable, *budget_), variable);
}

/// For a factor of the defining polynomial. Either it or its cofactor has a sign here; the latter
/// is divided out in intervals, since its exact coefficients are huge.
bool Tower::holds_coordinate(const Multivariate& factor, int variable) {
  const Form whole(defining(variable), variable);
  const Form part(factor, variable);
  const Expression value(factor);
  Fiber rest({&whole, &part});
  for (Fine precision = first_fine();; ++precision) {
    if (has_sign(evaluate(value, precision))) return false;
    if (rest.has_sign_at(enclose(variable, precision), *this, precision)) return true;
  }
}

bool Tower::vanishes(const Multivariate& polynomial) {
  Multivariate rest = reduced(polynomial, polynomial.main_variable() + 1);
  const int variable = rest.main_variable();
  if (variable < 0) return rest.is_zero();
  if (coordinates_[variable].is_minimal && rest.is_only_in(variable)) return false;
  rest = trimmed(rest, variable);
  if (rest.degree(variable) <= 0) return rest.is_zero();

  const Multivariate common = gcd(defining(variable), rest, variable);
  if (common.degree(variable) == 0) return false;
  const Multivariate factor = reduced(common, variable);
  if (!holds_coordinate(factor, variable)) return false;
  define(variable, factor);
  return true;
}

}  // namespace exact4::detail::cad
