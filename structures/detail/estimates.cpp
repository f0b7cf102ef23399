#include <exact4/structures/detail/estimates.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t sample_ratio = 8;

std::size_t sample_size(std::size_t object_count) {
  return std::clamp<std::size_t>(object_count / 32, 256, 4096);
}

/// Extends one part of a query's cost from two samples to all objects, and returns it as the whole.
Costs extend(const EngineType& type, const Shapes& objects, const IndexOptions& options,
             const Shapes& queries, Goal goal, double Costs::*part) {
  const Shapes larger = sample(objects, sample_size(objects.size()));
  const Shapes smaller = sample(larger, larger.size() / sample_ratio);
  const auto measure = [&](const Shapes& some) {
    return dry_run(type, *type.build(some, options), some, queries, goal);
  };
  const auto ratio = [](const Shapes& a, const Shapes& b) {
    return static_cast<double>(a.size()) / static_cast<double>(b.size());
  };
  const Costs on_larger = measure(larger);
  if (on_larger.*part == 0) return {};
  const double exponent =
      std::log(on_larger.*part / measure(smaller).*part) / std::log(ratio(larger, smaller));
  const double scale = ratio(objects, larger);
  return {0, on_larger.*part * std::pow(scale, std::clamp(exponent, 0.0, 1.0)),
          on_larger.undecided_cost * scale};
}

}  // namespace

Costs dry_run(const EngineType& type, const SearchEngine& engine, const Shapes& objects,
              const Shapes& queries, Goal goal) {
  std::vector<Search> searches(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i)
    searches[i].reset(objects, view(queries, i), i, {.goal = goal, .is_dry_run = true});
  engine.search(searches);
  Work work;
  for (const Search& search : searches) work += search.work;
  Work undecided;
  undecided.single_pairs = work.single_pairs;
  const auto count = static_cast<double>(queries.size());
  return {0, 1 + type.cost_of(work) / count, type.cost_of(undecided) / count};
}

Costs estimate(const EngineType& type, const Shapes& objects, const IndexOptions& options,
               const Shapes& queries, Goal goal) {
  const std::size_t count = objects.size();
  const double build_cost = type.build_cost_per_object * static_cast<double>(count);
  if (count < sample_ratio) return {build_cost, 0};
  if (type.forecast == nullptr) {
    const Costs costs = extend(type, objects, options, queries, goal, &Costs::query_cost);
    return {build_cost, costs.query_cost, costs.undecided_cost};
  }
  Costs costs = type.forecast(objects, options);
  // A forecast leaves out the pairs that filters do not decide, which are the same at any depth.
  // Flats are sieved in integers instead.
  if (objects.kind() == ShapeKind::flat) return costs;
  const IndexOptions uncut{.expected_queries = 1, .typical_queries = options.typical_queries};
  costs.undecided_cost =
      extend(type, objects, uncut, queries, goal, &Costs::undecided_cost).query_cost;
  costs.query_cost += costs.undecided_cost;
  return costs;
}

double cost_of_estimate(const EngineType& type, std::size_t object_count) {
  constexpr double cost_of_forecast = 5e6;
  if (type.forecast != nullptr) return cost_of_forecast;
  return type.build_cost_per_object * static_cast<double>(sample_size(object_count));
}

bool could_beat(const EngineType& type, std::size_t object_count, const Costs& best,
                double query_count) {
  // No cell prunes a pair that touches. Whether these do is worth asking only of a cheap forecast.
  if (best.undecided_cost > best.query_cost / 2 && type.forecast == nullptr) return false;
  // Such engines take a microsecond or two for any query, and a millisecond or so to sample.
  constexpr double least_slow_query = 5e3;
  constexpr double least_long_job = 5e6;
  const double least_build = type.build_cost_per_object * static_cast<double>(object_count);
  const double answering = best.query_cost * query_count;
  return best.query_cost > least_slow_query && answering > least_long_job &&
         best.build_cost + answering > 2 * least_build;
}

}  // namespace exact4::detail
