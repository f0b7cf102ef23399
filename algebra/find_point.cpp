#include <algorithm>

#include <exact4/algebra/cad.hpp>
#include <exact4/algebra/detail/cad/walker.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {
namespace {

using detail::cad::Projection;
using detail::cad::Stack;

bool allows(const SignCondition& condition, Sign sign) {
  return std::ranges::find(condition.allowed, sign) != condition.allowed.end();
}

/// Depth first, and in each stack the sectors before the sections, as their samples are simpler.
class Search {
 public:
  Search(std::span<const SignCondition> conditions, const Projection& projection,
         detail::Budget& budget)
      : conditions_(conditions), projection_(projection), walker_(projection, budget) {
    // An open set that is not empty holds an open cell.
    is_open_ = std::ranges::all_of(conditions, [](const SignCondition& condition) {
      return !allows(condition, Sign::zero) ||
             (allows(condition, Sign::negative) && allows(condition, Sign::positive));
    });
  }

  std::optional<std::vector<Algebraic>> run() {
    if (!meets_conditions()) return std::nullopt;
    if (walker_.depth() == projection_.variable_count()) return point();
    const Stack stack = walker_.lift_with_samples();
    walker_.tower().budget().spend(stack.size() * (300.0 + 3.0 * stack.size()));
    for (std::size_t first = 0; first < (is_open_ ? 1 : 2); ++first) {
      for (std::size_t position = first; position < stack.size(); position += 2) {
        walker_.enter(stack, position);
        auto found = run();
        walker_.leave();
        if (found) return found;
      }
    }
    return std::nullopt;
  }

 private:
  /// Those whose last variable has just got its value.
  bool meets_conditions() const {
    for (std::size_t i = 0; i < conditions_.size(); ++i) {
      if (std::cmp_not_equal(conditions_[i].polynomial.variable_count(), walker_.depth())) continue;
      if (!allows(conditions_[i], walker_.sign(projection_.inputs[i]))) return false;
    }
    return true;
  }

  std::vector<Algebraic> point() {
    std::vector<Algebraic> coordinates(walker_.depth());
    for (int i = 0; i < walker_.depth(); ++i) coordinates[i] = walker_.tower().value(i);
    return coordinates;
  }

  std::span<const SignCondition> conditions_;
  const Projection& projection_;
  detail::cad::Walker walker_;
  bool is_open_;
};

}  // namespace

std::optional<std::vector<Algebraic>> find_point(std::span<const SignCondition> conditions,
                                                 std::size_t variable_count,
                                                 const CadOptions& options) {
  const detail::DefaultFloatMode float_mode;
  std::vector<Polynomial> polynomials;
  polynomials.reserve(conditions.size());
  for (const SignCondition& condition : conditions) polynomials.push_back(condition.polynomial);
  detail::Budget budget(options.budget, "the search for a point");
  std::optional<std::vector<Algebraic>> found;
  detail::with_threads(options.threads, [&] {
    const Projection projection(polynomials, variable_count, budget);
    found = Search(conditions, projection, budget).run();
  });
  return found;
}

}  // namespace exact4
