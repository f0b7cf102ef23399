#include <exact4/algebra/detail/cad/point_search.hpp>

#include <algorithm>
#include <utility>

#include <exact4/algebra/detail/cad/variable_orders.hpp>
#include <exact4/algebra/detail/cad/walker.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4::detail::cad {
namespace {

using FoundPoint = std::optional<std::vector<Algebraic>>;

constexpr std::uint64_t steps_of_first_round = 20'000;

/// In one order. In each stack the sectors come before the sections, as their samples are simpler.
/// An open set that is not empty holds an open cell, and needs no sections at all.
class PointSearch {
 public:
  PointSearch(const PointCondition& condition, const VariableOrder& order, Budget& budget)
      : condition_(condition),
        order_(order),
        polynomials_(in_order(condition.polynomials, order)),
        projection_(polynomials_, order.size(), budget),
        walker_(projection_, budget),
        signs_(polynomials_.size()) {}

  FoundPoint run() {
    if (!may_hold()) return std::nullopt;
    if (walker_.depth() == projection_.variable_count()) return point();
    const Stack stack = walker_.lift_with_samples();
    walker_.tower().budget().spend(stack.size() *
                                   (300.0 + 3.0 * stack.size() + 10.0 * signs_.size()));
    for (std::size_t first = 0; first < (condition_.is_open ? 1 : 2); ++first) {
      for (std::size_t position = first; position < stack.size(); position += 2) {
        walker_.enter(stack, position);
        FoundPoint found = run();
        walker_.leave();
        if (found) return found;
      }
    }
    return std::nullopt;
  }

 private:
  static std::vector<Polynomial> in_order(std::span<const Polynomial> given,
                                          const VariableOrder& order) {
    std::vector<Polynomial> polynomials;
    polynomials.reserve(given.size());
    for (const Polynomial& polynomial : given) polynomials.push_back(reordered(polynomial, order));
    return polynomials;
  }

  bool may_hold() {
    const auto depth = static_cast<std::size_t>(walker_.depth());
    for (std::size_t i = 0; i < signs_.size(); ++i) {
      const std::size_t needed = polynomials_[i].variable_count();
      if (needed == depth) signs_[i] = walker_.sign(projection_.inputs[i]);
      if (needed > depth) signs_[i].reset();
    }
    return condition_.may_hold(signs_);
  }

  std::vector<Algebraic> point() {
    std::vector<Algebraic> coordinates(order_.size());
    for (int level = 0; level < walker_.depth(); ++level)
      coordinates[order_[level]] = walker_.tower().value(level);
    return coordinates;
  }

  const PointCondition& condition_;
  const VariableOrder& order_;
  std::vector<Polynomial> polynomials_;
  Projection projection_;
  Walker walker_;
  std::vector<std::optional<Sign>> signs_;
};

/// The rounds take at most half of the budget. The most promising order gets the rest.
FoundPoint search_in_rounds(const PointCondition& condition, std::size_t variable_count,
                            std::uint64_t steps) {
  const std::string work = "the search for a point";
  const std::vector<VariableOrder> orders = variable_orders(condition.polynomials, variable_count);
  Budget whole(steps, work);
  std::uint64_t left = orders.size() > 1 ? steps / 2 : 0;
  for (std::uint64_t share = steps_of_first_round; share <= left / orders.size(); share *= 4) {
    for (const VariableOrder& order : orders) {
      try {
        Budget part(share, work);
        return PointSearch(condition, order, part).run();
      } catch (const LimitError&) {
        left -= share;
        whole.spend(Budget::ticks_in_a_step * static_cast<double>(share));
      }
    }
  }
  return PointSearch(condition, orders.front(), whole).run();
}

}  // namespace

FoundPoint search_point(const PointCondition& condition, std::size_t variable_count,
                        const CadOptions& options) {
  const DefaultFloatMode float_mode;
  require_variables(condition.polynomials, variable_count);
  FoundPoint found;
  with_threads(options.threads,
               [&] { found = search_in_rounds(condition, variable_count, options.budget); });
  return found;
}

}  // namespace exact4::detail::cad
