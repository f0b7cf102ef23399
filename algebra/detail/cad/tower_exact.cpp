// The stage of Tower that works modulo the defining polynomials. These need not be irreducible:
// when a gcd shows a factor, intervals tell which side holds the coordinate.

#include <algorithm>

#include <exact4/algebra/detail/access.hpp>
#include <exact4/algebra/detail/cad/tower.hpp>
#include <exact4/algebra/detail/isolated_root.hpp>
#include <exact4/algebra/detail/subresultants.hpp>
#include <exact4/kernel/detail/gmp.hpp>

namespace exact4::detail::cad {
namespace {

constexpr std::size_t most_remembered = 256;

template <class Map, class Compute>
typename Map::mapped_type remembered(Map& map, const typename Map::key_type& key,
                                     const Compute& compute) {
  if (const auto found = map.find(key); found != map.end()) return found->second;
  if (map.size() >= most_remembered) map.clear();
  return map.emplace(key, compute()).first->second;
}

/// Whether no other variable occurs.
bool is_only_in(const Multivariate& polynomial, int variable) {
  for (int other = 0; other < variable; ++other) {
    if (polynomial.degree(other) > 0) return false;
  }
  return true;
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
  coordinate.is_minimal = is_only_in(polynomial, variable);
  coordinate.defining = coordinate.is_minimal ? minimal_factor(polynomial) : polynomial;
}

Multivariate Tower::minimal_factor(const Multivariate& univariate) {
  if (univariate.degree(univariate.main_variable()) == 1) return univariate.primitive_part();
  const std::vector<Multivariate> candidates = remembered(factors_, univariate, [&] {
    std::vector<Multivariate> bases;
    for (const auto& factor : univariate.factors(*budget_)) bases.push_back(factor.base);
    return bases;
  });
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

bool Tower::vanishes(const Multivariate& polynomial) {
  Multivariate rest = reduced(polynomial, polynomial.main_variable() + 1);
  const int variable = rest.main_variable();
  if (variable < 0) return rest.is_zero();
  if (coordinates_[variable].is_minimal && is_only_in(rest, variable)) return false;
  rest = trimmed(rest, variable);
  if (rest.degree(variable) <= 0) return rest.is_zero();

  const Multivariate common = gcd(defining(variable), rest, variable);
  if (common.degree(variable) == 0) return false;
  const Multivariate factor = reduced(common, variable);
  const std::vector<Multivariate> sides{factor, cofactor(variable, factor)};
  const std::size_t side = only_vanishing(sides);
  define(variable, sides[side]);
  return side == 0;
}

/// The polynomial is in the variables up to `variable`, and `kept`. The result has lost `variable`,
/// and like the polynomial it vanishes here, but not for every value of `kept`.
Multivariate Tower::eliminate(const Multivariate& polynomial, int variable, int kept) {
  for (;;) {
    const Multivariate modulus = defining(variable);
    const Multivariate rest = reduced(polynomial, variable + 1);
    if (rest.degree(variable) == 0) return rest;
    const Multivariate norm = remembered(resultants_, {modulus, rest}, [&] {
      return resultant(modulus, rest, variable, *budget_).primitive_part();
    });
    if (!is_nullified(norm, kept)) return norm;
    // Another root of the modulus nullifies the polynomial, and so its leading coefficient.
    const Multivariate leading = trimmed(trimmed(rest, kept).coefficients(kept).back(), variable);
    define(variable, cofactor(variable, gcd(modulus, leading, variable)));
  }
}

Algebraic Tower::value(int variable) {
  const Coordinate& coordinate = coordinates_[variable];
  if (coordinate.given) return *coordinate.given;
  Multivariate minimal = defining(variable);
  if (!coordinate.is_minimal) {
    for (int other = variable - 1; other >= 0; --other) {
      if (minimal.degree(other) > 0) minimal = eliminate(minimal, other, variable);
    }
    minimal = minimal_factor(minimal);
  }
  IntegerPolynomial coefficients = minimal.to_univariate(variable);
  if (degree(coefficients) == 1) return to_rational(-coefficients[0], coefficients[1]);

  // Where the derivative has a sign, there is no second root.
  const Expression slope(minimal.derivative(variable));
  Fine precision = first_fine();
  while (!has_sign(evaluate(slope, precision))) ++precision;
  const FineInterval range = enclose(variable, precision);
  return AlgebraAccess::make(std::make_shared<const IsolatedRoot>(
      to_univariate(std::move(coefficients)), DyadicInterval{range.low, range.high, range.bits},
      true));
}

}  // namespace exact4::detail::cad
