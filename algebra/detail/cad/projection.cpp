#include <exact4/algebra/detail/cad/projection.hpp>

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include <exact4/algebra/detail/polynomial_access.hpp>
#include <exact4/algebra/detail/subresultants.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail::cad {
namespace {

constexpr double ticks_for_a_pair = 20'000;

/// A polynomial to compute and factor. Its factors join the levels below.
struct Task {
  /// Null if nobody needs to know them.
  Product* product;
  std::function<Multivariate()> compute;
};

/// Whether the coefficients of an irreducible polynomial plainly have no common zero.
bool is_never_nullified(const ProjectionFactor& factor, int level) {
  int others = 0;
  for (int variable = 0; variable < level; ++variable) {
    if (factor.form.exact.degree(variable) > 0) ++others;
  }
  return others <= 1 || std::ranges::any_of(factor.form.coefficients, [](const Expression& c) {
           return c.powers.empty() && !c.terms.empty();
         });
}

class Projector {
 public:
  Projector(Projection& projection, Budget& budget) : projection_(projection), budget_(budget) {}

  /// Computes in parallel, and numbers the new factors in the order of the tasks.
  void run(const std::vector<Task>& tasks) {
    std::vector<std::vector<Multivariate::Factor>> factors(tasks.size());
    parallel_for(tasks.size(), 1, [&](std::size_t first, std::size_t /*last*/) {
      const Multivariate polynomial = tasks[first].compute();
      factors[first] = polynomial.factors(budget_);
      if (tasks[first].product != nullptr)
        tasks[first].product->constant = polynomial.leading_sign();
    });
    for (std::size_t i = 0; i < tasks.size(); ++i) {
      for (const auto& [base, multiplicity] : factors[i]) {
        const int level = base.main_variable();
        std::vector<ProjectionFactor>& members = projection_.levels[level];
        const auto [entry, is_new] = indices_.emplace(base, members.size());
        if (is_new) members.push_back({Form(base, level)});
        if (tasks[i].product == nullptr) continue;
        tasks[i].product->parts.push_back({level, entry->second, multiplicity});
      }
    }
  }

  void project(int level) {
    std::vector<ProjectionFactor>& members = projection_.levels[level];
    budget_.spend(ticks_for_a_pair * members.size() * (members.size() + 1) / 2);
    // Trailing coefficients serve only where something is nullified (Brown and McCallum).
    const bool needs_trailing = !std::ranges::all_of(
        members, [level](const ProjectionFactor& f) { return is_never_nullified(f, level); });
    std::vector<Task> tasks;
    for (std::size_t i = 0; i < members.size(); ++i) {
      ProjectionFactor& factor = members[i];
      const Form& form = factor.form;
      tasks.push_back({&factor.leading, [&form] { return form.coefficients.back().exact; }});
      if (needs_trailing) {
        tasks.push_back({nullptr, [&form] { return form.coefficients.front().exact; }});
      }
      if (form.degree() > 1) {
        tasks.push_back({&factor.with_derivative.resultant, [this, &factor, &form, level] {
                           return chain(form.exact, form.exact.derivative(level), level,
                                        factor.with_derivative)
                               .over(form.coefficients.back().exact, budget_);
                         }});
      }
      factor.with_earlier.resize(i);
      for (std::size_t j = 0; j < i; ++j) {
        Remainders& pair = factor.with_earlier[j];
        tasks.push_back({&pair.resultant, [this, &pair, &form, &other = members[j].form, level] {
                           return chain(form.exact, other.exact, level, pair);
                         }});
      }
    }
    run(tasks);
  }

 private:
  /// Returns the resultant, up to sign. The operands are coprime.
  Multivariate chain(const Multivariate& left, const Multivariate& right, int level,
                     Remainders& remainders) {
    const std::vector<Multivariate> members = subresultants(left, right, level, budget_);
    for (std::size_t i = 1; i < members.size(); ++i) {
      remainders.higher.emplace_back(members[i].primitive_part(), level);
    }
    return members.front();
  }

  Projection& projection_;
  Budget& budget_;
  std::map<Multivariate, std::size_t> indices_;
};

}  // namespace

void require_variables(std::span<const Polynomial> polynomials, std::size_t count) {
  if (count == 0) throw ArgumentError("a decomposition needs at least one variable");
  if (count > Polynomial::max_variables) {
    throw LimitError("a decomposition exceeds the limit of " +
                     std::to_string(Polynomial::max_variables) + " variables");
  }
  for (const Polynomial& polynomial : polynomials) {
    if (polynomial.variable_count() <= count) continue;
    throw ArgumentError("a polynomial in " + std::to_string(polynomial.variable_count()) +
                        " variables cannot decompose R^" + std::to_string(count));
  }
}

Projection::Projection(std::span<const Polynomial> polynomials, std::size_t variable_count,
                       Budget& budget)
    : inputs(polynomials.size()) {
  require_variables(polynomials, variable_count);
  levels.resize(variable_count);
  std::vector<Task> tasks;
  tasks.reserve(polynomials.size());
  for (std::size_t i = 0; i < polynomials.size(); ++i) {
    tasks.push_back(
        {&inputs[i], [&, i] { return to_multivariate(polynomials[i], variable_count); }});
  }
  Projector projector(*this, budget);
  projector.run(tasks);
  for (int level = this->variable_count() - 1; level > 0; --level) projector.project(level);
}

}  // namespace exact4::detail::cad
