#include <exact4/algebra/detail/subresultants.hpp>

#include <algorithm>
#include <utility>

#include <exact4/algebra/detail/flint/modular_resultant.hpp>

namespace exact4::detail {
namespace {

/// The constant term comes first, and the last is not zero.
using Coefficients = std::vector<Multivariate>;

int degree_of(const Coefficients& p) { return static_cast<int>(p.size()) - 1; }

/// Leaves the pseudo-remainder in `rest`, and returns what each round took off its top.
Coefficients divide(Coefficients& rest, const Coefficients& divisor, Budget& budget) {
  Coefficients tops;
  while (rest.size() >= divisor.size()) {
    tops.push_back(std::move(rest.back()));
    rest.pop_back();
    const std::size_t shift = rest.size() + 1 - divisor.size();
    budget.spend(10.0 * rest.size());
    for (std::size_t i = 0; i < rest.size(); ++i) {
      rest[i] = rest[i].times(divisor.back(), budget);
      if (i >= shift) rest[i] = rest[i] - tops.back().times(divisor[i - shift], budget);
    }
  }
  while (!rest.empty() && rest.back().is_zero()) rest.pop_back();
  return tops;
}

Coefficients negated(Coefficients p) {
  for (Multivariate& coefficient : p) coefficient = -coefficient;
  return p;
}

/// Collins's recurrence, with Lazard's step across a gap in the degrees. Degrees descend.
std::vector<Coefficients> chain(Coefficients high, Coefficients low, Budget& budget) {
  std::vector<Coefficients> regular{low};
  Multivariate principal = low.back().power(degree_of(high) - degree_of(low), budget);
  Coefficients next = std::move(high);
  divide(next, negated(low), budget);
  while (!next.empty()) {
    Coefficients previous = regular.back();
    const int gap = degree_of(previous) - degree_of(next);
    Coefficients scaled = next;
    if (gap > 1) {
      Multivariate factor = next.back();
      for (int i = 2; i < gap; ++i)
        factor = factor.times(next.back(), budget).over(principal, budget);
      for (Multivariate& c : scaled) c = c.times(factor, budget).over(principal, budget);
    }
    regular.push_back(std::move(scaled));
    if (degree_of(next) == 0) break;

    const Multivariate excess = principal.power(gap, budget).times(previous.back(), budget);
    divide(previous, negated(next), budget);
    for (Multivariate& c : previous) c = c.over(excess, budget);
    next = std::move(previous);
    principal = regular.back().back();
  }
  return regular;
}

/// Whether the degrees are high, the variables few, and the operands not very sparse.
bool suits_evaluation(const Multivariate& left, const Multivariate& right, int variable) {
  const int m = left.degree(variable);
  const int n = right.degree(variable);
  if (std::min(m, n) < 3 || m + n < 8) return false;
  int variables = 0;
  for (int i = 0; i < left.variable_count(); ++i) {
    if (left.degree(i) + right.degree(i) > 0) ++variables;
  }
  return variables <= 4 && std::cmp_greater(2 * (left.term_count() + right.term_count()), m + n);
}

Multivariate joined(const Coefficients& p, const Multivariate& sibling, int variable) {
  return p.empty() ? Multivariate(sibling.variable_count(), {})
                   : Multivariate::from_coefficients(p, variable);
}

}  // namespace

Multivariate pseudo_remainder(const Multivariate& dividend, const Multivariate& divisor,
                              int variable, Budget& budget) {
  Coefficients rest = dividend.coefficients(variable);
  divide(rest, divisor.coefficients(variable), budget);
  return joined(rest, dividend, variable);
}

Multivariate pseudo_quotient(const Multivariate& dividend, const Multivariate& divisor,
                             int variable, Budget& budget) {
  Coefficients rest = dividend.coefficients(variable);
  const Coefficients by = divisor.coefficients(variable);
  Coefficients quotient = divide(rest, by, budget);
  std::ranges::reverse(quotient);
  Multivariate scale = by.back();
  for (std::size_t power = 1; power < quotient.size(); ++power) {
    if (power > 1) scale = scale.times(by.back(), budget);
    quotient[power] = quotient[power].times(scale, budget);
  }
  return joined(quotient, dividend, variable);
}

std::vector<Multivariate> subresultants(const Multivariate& left, const Multivariate& right,
                                        int variable, Budget& budget) {
  Coefficients high = left.coefficients(variable);
  Coefficients low = right.coefficients(variable);
  if (high.size() < low.size()) std::swap(high, low);
  std::vector<Multivariate> list;
  for (const Coefficients& member : chain(std::move(high), std::move(low), budget)) {
    list.push_back(Multivariate::from_coefficients(member, variable));
  }
  std::ranges::reverse(list);
  return list;
}

Multivariate resultant(const Multivariate& left, const Multivariate& right, int variable,
                       Budget& budget) {
  if (left.is_zero()) return left;
  if (right.is_zero()) return right;
  const int m = left.degree(variable);
  const int n = right.degree(variable);
  if (m == 0) return left.power(n, budget);
  if (n == 0) return right.power(m, budget);
  if (suits_evaluation(left, right, variable))
    return flint::modular_resultant(left, right, variable, budget);
  const Multivariate last = subresultants(left, right, variable, budget).front();
  if (last.degree(variable) > 0) return {left.variable_count(), {}};
  return m < n && m % 2 == 1 && n % 2 == 1 ? -last : last;
}

}  // namespace exact4::detail
