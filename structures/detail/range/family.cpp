#include <exact4/structures/detail/range/family.hpp>

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include <exact4/structures/detail/range/formula.hpp>

namespace exact4::detail {
namespace {

/// Polynomials share a family whatever terms they lack, if they could have at most so many.
constexpr double most_shared_terms = 64;

std::span<const Polynomial::Term> filtered_terms(const Polynomial& polynomial) {
  if (polynomial.degree() > greatest_filtered_degree) return {};
  return polynomial.terms();
}

Monomial monomial_of(const Polynomial::Term& term) {
  Monomial monomial;
  for (std::size_t variable = 0; variable < term.exponents.size(); ++variable) {
    monomial.append(term.exponents[variable], static_cast<char>(variable));
  }
  return monomial;
}

/// The order of a polynomial's own terms.
bool comes_before(const Monomial& left, const Monomial& right) {
  return left.size() != right.size() ? left.size() > right.size() : left < right;
}

bool is_in_bounds(double number) {
  return std::abs(number) >= least_coefficient && std::abs(number) <= greatest_coefficient;
}

/// Scaling the greatest coefficient of the top degree to 1 keeps like ranges close together.
bool write_polynomial(const Support& support, const Polynomial& polynomial, double* coefficients) {
  const std::span<const Monomial> monomials = support.monomials;
  std::fill_n(coefficients, monomials.size(), 0.0);
  double lead = 0;
  bool can_filter = true;
  std::size_t place = 0;
  for (const Polynomial::Term& term : filtered_terms(polynomial)) {
    const Monomial monomial = monomial_of(term);
    while (place < monomials.size() && monomials[place] != monomial) ++place;
    if (place == monomials.size()) return false;
    coefficients[place] = term.coefficient.to_double();
    can_filter = can_filter && std::isnormal(coefficients[place]);
    if (static_cast<int>(monomial.size()) == polynomial.degree()) {
      lead = std::max(lead, std::abs(coefficients[place]));
    }
  }
  for (std::size_t i = 0; i < monomials.size() && can_filter; ++i) {
    if (coefficients[i] != 0) can_filter = is_in_bounds(coefficients[i] /= lead);
  }
  if (!can_filter) std::fill_n(coefficients, monomials.size(), 0.0);
  return true;
}

}  // namespace

Family::Family(std::span<const Range* const> members)
    : steps(RangeAccess::steps(*members[0])),
      depth(stack_depth(steps)),
      supports(RangeAccess::polynomials(*members[0]).size()) {
  for (std::size_t index = 0; index < supports.size(); ++index) {
    Support& support = supports[index];
    std::vector<Monomial>& monomials = support.monomials;
    for (const Range* member : members) {
      const Polynomial& polynomial = RangeAccess::polynomials(*member)[index];
      support.variables = std::max(support.variables, polynomial.variable_count());
      for (const Polynomial::Term& term : filtered_terms(polynomial)) {
        const Monomial monomial = monomial_of(term);
        const auto place = std::ranges::lower_bound(monomials, monomial, comes_before);
        if (place == monomials.end() || *place != monomial) monomials.insert(place, monomial);
      }
    }
    if (monomials.empty()) monomials.emplace_back();
    support.first = terms;
    terms += monomials.size();
  }
}

bool Family::write_coefficients(const Range& range, double* coefficients) const {
  if (RangeAccess::steps(range) != steps) return false;
  for (std::size_t index = 0; index < supports.size(); ++index) {
    const Polynomial& polynomial = RangeAccess::polynomials(range)[index];
    if (!write_polynomial(supports[index], polynomial, coefficients + supports[index].first)) {
      return false;
    }
  }
  return true;
}

void Family::write_monomials(const Support& support, const PointView& point, double* values) {
  bool can_filter = true;
  for (std::size_t i = 0; i < support.monomials.size(); ++i) {
    double value = 1;
    for (const unsigned char variable : support.monomials[i]) {
      const double factor = point.nearest[variable];
      value *= factor;
      if (factor == 0 && (point.exact == nullptr || point.exact[variable].is_double())) break;
      can_filter = can_filter && is_in_bounds(factor) && is_in_bounds(value);
    }
    values[i] = value;
  }
  if (!can_filter) std::fill_n(values, support.monomials.size(), 0.0);
}

std::string family_key(const Range& range) {
  const std::vector<unsigned char>& steps = RangeAccess::steps(range);
  std::string key(steps.begin(), steps.end());
  for (const Polynomial& polynomial : RangeAccess::polynomials(range)) {
    key += ';' + std::to_string(polynomial.degree());
    double possible_terms = 1;
    for (int k = 1; k <= polynomial.degree() && possible_terms <= most_shared_terms; ++k) {
      possible_terms *= static_cast<double>(polynomial.variable_count() + k) / k;
    }
    if (possible_terms <= most_shared_terms) continue;
    for (const Polynomial::Term& term : filtered_terms(polynomial)) key += ',' + monomial_of(term);
  }
  return key;
}

std::vector<std::vector<std::uint32_t>> group_by_family(std::span<const Range> ranges) {
  std::vector<std::vector<std::uint32_t>> groups;
  std::unordered_map<std::string, std::size_t> places;
  for (std::size_t id = 0; id < ranges.size(); ++id) {
    const auto [place, is_new] = places.emplace(family_key(ranges[id]), groups.size());
    if (is_new) groups.emplace_back();
    groups[place->second].push_back(static_cast<std::uint32_t>(id));
  }
  return groups;
}

}  // namespace exact4::detail
