#include <exact4/structures/detail/chooser.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace {

constexpr double cost_per_single_pair = 300;
constexpr std::size_t sample_ratio = 8;

double measure(const EngineType& type, const Shapes& objects, const IndexOptions& options,
               const Shapes& queries, Goal goal) {
  std::vector<Search> searches(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i)
    searches[i].reset(objects, view(queries, i), i, {.goal = goal, .is_rehearsal = true});
  type.build(objects, options)->search(searches);
  Work work;
  for (const Search& search : searches) work += search.work;
  return 1 + (type.cost_per_node * static_cast<double>(work.nodes_visited) +
              type.cost_per_filtered_pair * static_cast<double>(work.filtered_pairs) +
              cost_per_single_pair * static_cast<double>(work.single_pairs)) /
                 static_cast<double>(queries.size());
}

}  // namespace

std::vector<double> estimate_query_costs(const Shapes& objects, const IndexOptions& options,
                                         const Shapes& queries, Goal goal) {
  const std::size_t count = objects.size();
  std::vector<double> costs(engine_types().size());
  if (count < sample_ratio || queries.empty()) return costs;

  const std::size_t larger_count = std::min(count, std::clamp<std::size_t>(count / 32, 256, 4096));
  const Shapes larger = sample(objects, larger_count);
  const Shapes smaller = sample(larger, larger_count / sample_ratio);
  const auto ratio = [](std::size_t a, std::size_t b) {
    return static_cast<double>(a) / static_cast<double>(b);
  };
  for (std::size_t i = 0; i < costs.size(); ++i) {
    if (!engine_types()[i].serves(objects, view(queries, 0))) continue;
    const double on_larger = measure(engine_types()[i], larger, options, queries, goal);
    const double on_smaller = measure(engine_types()[i], smaller, options, queries, goal);
    const double exponent =
        std::log(on_larger / on_smaller) / std::log(ratio(larger.size(), smaller.size()));
    costs[i] = on_larger * std::pow(ratio(count, larger.size()), std::clamp(exponent, 0.0, 1.0));
  }
  return costs;
}

}  // namespace exact4::detail
