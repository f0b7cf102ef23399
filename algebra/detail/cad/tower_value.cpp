// From a root over the coordinates below it to a root of a polynomial over the rationals.

#include <exact4/algebra/detail/cad/tower.hpp>
#include <exact4/algebra/detail/flint/univariate.hpp>
#include <exact4/algebra/detail/isolated_root.hpp>
#include <exact4/algebra/detail/subresultants.hpp>
#include <exact4/kernel/detail/gmp.hpp>

namespace exact4::detail::cad {
namespace {

// Beyond this degree factoring would cost more than all the rest, and it rarely finds anything.
constexpr int most_factored_degree = 4;

}  // namespace

/// A resultant in `variable`, up to a constant.
Multivariate Tower::norm(const Multivariate& modulus, const Multivariate& polynomial,
                         int variable) {
  if (modulus.degree(variable) == 1 && modulus.is_only_in(variable)) {
    return polynomial.modulo(modulus, *budget_);
  }
  return norms_.get({modulus, polynomial}, [&] {
    return resultant(modulus, polynomial, variable, *budget_).primitive_part();
  });
}

/// Has the coordinate as a root. Unlike defining() it is not reduced, which would swell its
/// coefficients and their norms.
Multivariate Tower::plain_defining(int variable) {
  Coordinate& coordinate = coordinates_[variable];
  if (coordinate.given) return defining(variable);
  if (!coordinate.plain)
    coordinate.plain = with_rationals(coordinate.root.simplest.form->exact, variable);
  return *coordinate.plain;
}

/// The polynomial is in the variables up to `variable`, and `kept`. The result has lost `variable`,
/// and like the polynomial it vanishes here, but not for every value of `kept`.
Multivariate Tower::eliminate(const Multivariate& polynomial, int variable, int kept) {
  for (;;) {
    const Multivariate modulus = defining(variable);
    const Multivariate rest = reduced(polynomial, variable + 1);
    if (rest.degree(variable) == 0) return rest;
    const Multivariate lower = norm(modulus, rest, variable);
    if (!is_nullified(lower, kept)) return lower;
    // Another root of the modulus nullifies the polynomial, and so its leading coefficient.
    const Multivariate leading = trimmed(trimmed(rest, kept).coefficients(kept).back(), variable);
    define(variable, cofactor(variable, gcd(modulus, leading, variable)));
  }
}

/// Not zero, in this variable alone, and with the coordinate as a root.
Multivariate Tower::over_rationals(int variable) {
  Multivariate polynomial = plain_defining(variable);
  for (int other = variable - 1; other >= 0; --other) {
    if (polynomial.degree(other) <= 0) continue;
    polynomial = norm(plain_defining(other), polynomial, other);
  }
  if (!polynomial.is_zero()) return polynomial;
  polynomial = defining(variable);
  for (int other = variable - 1; other >= 0; --other) {
    if (polynomial.degree(other) > 0) polynomial = eliminate(polynomial, other, variable);
  }
  return polynomial;
}

/// The factor that has the coordinate as a simple root.
Multivariate Tower::square_free_factor(const Multivariate& univariate, int variable) {
  const std::vector<Multivariate> candidates = square_free_factors_.get(univariate, [&] {
    const double size = univariate.degree(variable);
    budget_->spend(size * size * (10 + univariate.height_bits() / 16.0));
    std::vector<Multivariate> bases;
    for (const auto& factor : flint::square_free_factors(univariate.to_univariate(variable))) {
      bases.emplace_back(variable_count_, factor.base, variable);
    }
    return bases;
  });
  return candidates[only_vanishing(candidates)];
}

/// With short ends. Where the derivative has a sign, there is no second root.
DyadicInterval Tower::isolating_interval(const IntegerPolynomial& p, int variable) {
  const IntegerPolynomial slope = derivative(p);
  const auto is_monotone = [&](const auto& range, auto precision) {
    precision.spend(slope.size(), height_bits(slope));
    Coefficients<decltype(precision)> coefficients;
    for (const mpz_class& c : slope) coefficients.push_back(precision.integer(c));
    return has_sign(horner(coefficients, range));
  };
  const auto widened = [](const FineInterval& range, long bits) {
    const FineInterval cell = range.with_bits(bits);
    // The ends must not be the root.
    return DyadicInterval{cell.low - 1, cell.high + 1, bits};
  };
  const auto as_fine = [](const DyadicInterval& cell, long bits) {
    return FineInterval{cell.low, cell.high, cell.scale}.with_bits(bits);
  };
  if (const CoarseInterval near = enclose(variable, Coarse{}); near.high - near.low < 0x1p-20) {
    const DyadicInterval cell = widened(FineInterval::of(near, 20), 20);
    if (is_monotone(as_fine(cell, 20).coarse(), Coarse{})) return cell;
  }
  for (Fine precision = first_fine();; ++precision) {
    const DyadicInterval cell = widened(enclose(variable, precision), precision.bits() / 2);
    if (is_monotone(as_fine(cell, precision.bits()), precision)) return cell;
  }
}

Algebraic Tower::value(int variable) {
  if (coordinates_[variable].given) return *coordinates_[variable].given;
  Multivariate polynomial = over_rationals(variable);
  // The polynomials of the first level are irreducible.
  if (variable > 0 && polynomial.degree(variable) > most_factored_degree) {
    polynomial = square_free_factor(polynomial, variable);
  }
  const bool is_small = polynomial.degree(variable) <= most_factored_degree;
  if (variable > 0 && is_small) polynomial = minimal_factor(polynomial);

  // One with no other variables makes the norms above it cheaper.
  if (polynomial.degree(variable) <= plain_defining(variable).degree(variable)) {
    coordinates_[variable].plain = polynomial;
  }

  IntegerPolynomial p = polynomial.to_univariate(variable);
  if (degree(p) == 1) return to_rational(-p[0], p[1]);
  DyadicInterval interval = isolating_interval(p, variable);
  return AlgebraAccess::make(std::make_shared<const IsolatedRoot>(
      to_univariate(std::move(p)), std::move(interval), variable == 0 || is_small));
}

}  // namespace exact4::detail::cad
