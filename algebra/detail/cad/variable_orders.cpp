#include <exact4/algebra/detail/cad/variable_orders.hpp>

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

// Projecting a variable squares the number and the degrees of the polynomials that have it. So each
// rule measures how much of the input a variable is in, and projects the lightest first.
namespace exact4::detail::cad {
namespace {

struct Weight {
  long degree = 0;
  /// The highest total degree of a term that has it.
  long term_degree = 0;
  long terms = 0;
  long sum_of_degrees = 0;
  /// In how many polynomials it stands with other variables.
  long links = 0;
};

std::vector<Weight> weights_in(std::span<const Polynomial> polynomials, std::size_t count) {
  std::vector<Weight> weights(count);
  for (const Polynomial& polynomial : polynomials) {
    std::vector<long> degrees(count);
    for (const Polynomial::Term& term : polynomial.terms()) {
      const long total = std::accumulate(term.exponents.begin(), term.exponents.end(), 0L);
      for (std::size_t k = 0; k < term.exponents.size(); ++k) {
        if (term.exponents[k] == 0) continue;
        degrees[k] = std::max<long>(degrees[k], term.exponents[k]);
        weights[k].term_degree = std::max(weights[k].term_degree, total);
        ++weights[k].terms;
      }
    }
    const bool has_several = std::ranges::count(degrees, 0) + 1 < std::ssize(degrees);
    for (std::size_t k = 0; k < count; ++k) {
      weights[k].degree = std::max(weights[k].degree, degrees[k]);
      weights[k].sum_of_degrees += degrees[k];
      weights[k].links += has_several && degrees[k] > 0 ? 1 : 0;
    }
  }
  return weights;
}

}  // namespace

std::vector<VariableOrder> variable_orders(std::span<const Polynomial> polynomials,
                                           std::size_t variable_count) {
  const std::vector<Weight> weights = weights_in(polynomials, variable_count);
  VariableOrder given(variable_count);
  std::iota(given.begin(), given.end(), 0);
  std::vector<VariableOrder> orders;
  const auto add = [&](VariableOrder order) {
    if (std::ranges::count(orders, order) == 0) orders.push_back(std::move(order));
  };
  const auto add_by = [&](const auto& key, bool reverses_ties = false) {
    VariableOrder order = given;
    std::ranges::sort(order, std::greater{}, [&](std::size_t k) {
      return std::pair(key(weights[k]), reverses_ties ? k : variable_count - k);
    });
    add(std::move(order));
  };
  const auto by_brown = [](const Weight& w) {
    return std::tuple(w.degree, w.term_degree, w.terms);
  };
  add_by(by_brown);
  add(given);
  add_by([](const Weight& w) { return std::tuple(w.links, w.sum_of_degrees); });
  add_by([](const Weight& w) { return std::tuple(w.sum_of_degrees, w.terms); });
  add_by(by_brown, true);
  add({given.rbegin(), given.rend()});
  return orders;
}

Polynomial reordered(const Polynomial& polynomial, const VariableOrder& order) {
  std::vector<Polynomial::Term> terms;
  terms.reserve(polynomial.terms().size());
  for (const auto& [coefficient, exponents] : polynomial.terms()) {
    std::vector<int> moved(order.size());
    for (std::size_t level = 0; level < order.size(); ++level) {
      if (order[level] < exponents.size()) moved[level] = exponents[order[level]];
    }
    terms.push_back({coefficient, std::move(moved)});
  }
  return Polynomial(std::move(terms));
}

}  // namespace exact4::detail::cad
