// From a root over the coordinates below it to a root of a polynomial over the rationals.

#include <algorithm>
#include <cmath>

#include <exact4/algebra/detail/cad/tower.hpp>
#include <exact4/algebra/detail/flint/univariate.hpp>
#include <exact4/algebra/detail/isolated_root.hpp>
#include <exact4/algebra/detail/polynomial_access.hpp>
#include <exact4/algebra/detail/subresultants.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail::cad {
namespace {

// Beyond this degree factoring would cost more than all the rest, and it rarely finds anything.
constexpr int most_factored_degree = 4;

RationalInterval to_public(const FineInterval& range) {
  const mpz_class unit = mpz_class(1) << range.bits;
  return {to_rational(range.low, unit), to_rational(range.high, unit)};
}

/// Whichever enclosure isolated the root, their common part does too.
RationalInterval isolating_range(const FiberRoot& root) {
  if (root.fine.empty()) return {root.coarse.low, root.coarse.high};
  RationalInterval range = to_public(root.fine.back());
  if (std::isfinite(root.coarse.low)) range.low = std::max<Rational>(range.low, root.coarse.low);
  if (std::isfinite(root.coarse.high))
    range.high = std::min<Rational>(range.high, root.coarse.high);
  return range;
}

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

/// Bezout's bound on the degrees that over_rationals() meets, or 0 if there is nothing to
/// eliminate.
int Tower::eliminated_degree(int variable) {
  if (plain_defining(variable).is_only_in(variable)) return 0;
  std::vector<bool> is_involved(variable + 1);
  is_involved[variable] = true;
  long degree = 1;
  for (int upper = variable; upper >= 0; --upper) {
    if (!is_involved[upper]) continue;
    const Multivariate polynomial = plain_defining(upper);
    degree = std::min<long>(degree * polynomial.total_degree(), max_degree + 1);
    for (int lower = 0; lower < upper; ++lower) {
      if (polynomial.degree(lower) > 0) is_involved[lower] = true;
    }
  }
  return static_cast<int>(degree);
}

/// The polynomial is in the variables up to `variable`, and `kept`. The result has lost `variable`,
/// and like the polynomial it vanishes here, but not for every value of `kept`.
Multivariate Tower::eliminate(const Multivariate& polynomial, int variable, int kept) {
  for (;;) {
    const Multivariate modulus = defining(variable);
    Multivariate rest = reduced(polynomial, variable + 1);
    if (rest.degree(variable) == 0) return rest;
    Multivariate lower = norm(modulus, rest, variable);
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

double Tower::nearest_double(int variable) {
  const auto equals = [&](const Rational& number) {
    const mpq_class exact = to_mpq(number);
    const IntegerPolynomial difference{-exact.get_num(), exact.get_den()};
    return is_zero(Expression(Multivariate(variable_count_, difference, variable)));
  };
  for (Fine precision = first_fine();; ++precision) {
    const RationalInterval range = to_public(enclose(variable, precision));
    const double low = range.low.to_double();
    const double high = range.high.to_double();
    if (low == high) return high;
    // No precision would settle a tie, and only a very high one a zero.
    if (low <= 0 && high >= 0 && equals(0)) return 0;
    if (std::isfinite(high - low) && std::nextafter(low, high) == high) {
      const Rational tie = (Rational(low) + high) / 2;
      if (equals(tie)) return tie.to_double();
    }
  }
}

SampleCoordinate Tower::describe(int variable, int most_degree) {
  const Coordinate& coordinate = coordinates_[variable];
  if (coordinate.given || eliminated_degree(variable) <= most_degree) return {value(variable)};
  const Multivariate& form = coordinate.fiber.quotient().form->exact;
  budget_->spend(300.0 * form.term_count());
  return {std::nullopt, public_forms_.get(form, [&] { return to_polynomial(form); }),
          isolating_range(coordinate.root), nearest_double(variable)};
}

}  // namespace exact4::detail::cad
