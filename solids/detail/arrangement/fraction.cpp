#include <exact4/solids/detail/arrangement/fraction.hpp>

#include <algorithm>
#include <iterator>
#include <span>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::detail::arrangement {
namespace {

using Factors = std::vector<const mpz_class*>;

/// There is at least one factor.
mpz_class product_of(std::span<const mpz_class* const> factors) {
  if (factors.size() == 1) return *factors[0];
  const std::size_t half = factors.size() / 2;
  return product_of(factors.first(half)) * product_of(factors.subspan(half));
}

void expand(Fraction& fraction, const Factors& common, Factors& missing) {
  missing.clear();
  std::ranges::set_difference(common, fraction.factors, std::back_inserter(missing));
  if (missing.size() == 1) fraction.numerator *= *missing[0];
  if (missing.size() > 1) fraction.numerator *= product_of(missing);
}

}  // namespace

Fraction sum_of(std::vector<Fraction> terms) {
  if (terms.empty()) return {};
  Factors common;
  Factors missing;
  // In pairs, as the numbers grow with each addition.
  for (std::size_t step = 1; step < terms.size(); step *= 2) {
    for (std::size_t at = 0; at + step < terms.size(); at += 2 * step) {
      if (step >= 16) InterruptAccess::poll();
      Fraction& sum = terms[at];
      Fraction term = std::move(terms[at + step]);
      common.clear();
      std::ranges::set_union(sum.factors, term.factors, std::back_inserter(common));
      expand(sum, common, missing);
      expand(term, common, missing);
      sum.numerator += term.numerator;
      sum.factors.swap(common);
    }
  }
  return std::move(terms[0]);
}

Rational quotient(const Fraction& fraction, int divisor) {
  if (fraction.factors.empty()) return to_rational(fraction.numerator, divisor);
  return to_rational(fraction.numerator, divisor * product_of(fraction.factors));
}

}  // namespace exact4::detail::arrangement
