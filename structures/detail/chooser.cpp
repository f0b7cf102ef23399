#include <exact4/structures/detail/chooser.hpp>

#include <algorithm>
#include <chrono>
#include <optional>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/estimates.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t very_many_queries = std::size_t{1} << 40;
constexpr std::size_t sampled_queries = 32;

}  // namespace

Chooser::Chooser(const Shapes& objects, const IndexOptions& options)
    : objects_(objects), options_(checked_options(options)) {
  require_object_count(objects.size());
  if (options_.engine == Engine::automatic) return;
  const EngineType& type = engine_type(options_.engine);
  const Shapes& typical = options.typical_queries;
  const Demand demand{typical.size(), [&](std::size_t index) { return view(typical, index); },
                      Goal::count};
  if (!type.fits_queries) {
    only_engine_ = build_once(type.id, demand);
  } else if (!typical.empty() && type.serves(objects_, view(typical, 0))) {
    build_once(type.id, demand);
  }
}

Chooser::Chosen Chooser::engine_for(const Demand& demand) {
  if (only_engine_.engine != nullptr) return only_engine_;
  const bool runs_as_named = options_.engine != Engine::automatic &&
                             engine_type(options_.engine).serves(objects_, demand.query_at(0));
  const std::lock_guard lock(mutex_);
  return runs_as_named ? build_once(options_.engine, demand) : choose(demand);
}

// Sampling is repeated each time the number of queries has grown eightfold, in case they have
// changed.
Chooser::Chosen Chooser::choose(const Demand& demand) {
  const ShapeView first = demand.query_at(0);
  Forecast& forecast = forecasts_[{first.kind, first.size, demand.goal}];
  forecast.queries_seen += demand.count;
  if (forecast.queries_seen >= forecast.next_sample_at) {
    spend_on_building([&] { sample_engines(forecast, demand); });
    forecast.next_sample_at = 8 * forecast.queries_seen;
  }
  return build_once(cheapest(forecast, demand).first, demand, forecast.queries_seen);
}

void Chooser::sample_engines(Forecast& forecast, const Demand& demand) {
  const Shapes queries = sample(demand.count, demand.query_at, sampled_queries);
  const std::size_t seen = forecast.queries_seen;
  const auto planned = static_cast<double>(std::max(seen, planned_queries(demand, seen)));
  forecast.costs.clear();
  for (const EngineType& type : engine_types()) {
    if (!type.serves(objects_, demand.query_at(0))) continue;
    Costs costs;
    if (!type.fits_queries) {
      costs = estimate(type, objects_, options_, queries, demand.goal);
    } else if (engines_.contains(type.id)) {
      costs = rehearse(type, *engines_[type.id], objects_, queries, demand.goal);
    } else if (could_beat(type, objects_.size(), cheapest(forecast, demand).second, planned)) {
      costs = estimate(type, objects_, fitted_options(demand, seen), queries, demand.goal);
    } else {
      continue;
    }
    forecast.costs.emplace_back(type.id, costs);
  }
}

// An engine that fits itself to queries is built for a planned number, and must pay within that.
std::pair<Engine, Costs> Chooser::cheapest(const Forecast& forecast, const Demand& demand) const {
  const std::size_t seen = forecast.queries_seen;
  std::optional<std::pair<Engine, Costs>> best;
  for (auto [engine, costs] : forecast.costs) {
    const bool is_built = engines_.contains(engine);
    if (is_built) costs.build_cost = 0;
    const auto queries = static_cast<double>(engine_type(engine).fits_queries && !is_built
                                                 ? std::max(seen, planned_queries(demand, seen))
                                                 : expected_queries(demand, seen));
    if (!best || costs.total(queries) < best->second.total(queries)) best = {engine, costs};
  }
  return *best;
}

std::size_t Chooser::expected_queries(const Demand& demand, std::size_t seen) const {
  if (options_.expected_queries == 0 && demand.is_single) return very_many_queries;
  return std::max(options_.expected_queries, seen);
}

// Queries that come singly are taken to be very many, but should not pay for a vast structure.
std::size_t Chooser::planned_queries(const Demand& demand, std::size_t seen) const {
  if (options_.expected_queries != 0) return options_.expected_queries;
  return demand.is_single ? 1 + objects_.size() / 16 : std::max(demand.count, seen);
}

IndexOptions Chooser::fitted_options(const Demand& demand, std::size_t seen) const {
  IndexOptions fitted = options_;
  fitted.expected_queries = planned_queries(demand, seen);
  const Shapes& given = options_.typical_queries;
  const ShapeView first = demand.query_at(0);
  if (!given.empty() && given.kind() == first.kind && view(given, 0).size == first.size) {
    fitted.typical_queries = sample(given, typical_query_count);
  } else {
    fitted.typical_queries = sample(demand.count, demand.query_at, typical_query_count);
  }
  return fitted;
}

Chooser::Chosen Chooser::build_once(Engine engine, const Demand& demand, std::size_t seen) {
  const EngineType& type = engine_type(engine);
  if (!engines_.contains(engine)) {
    spend_on_building([&] {
      engines_.emplace(engine, type.build(objects_, type.fits_queries ? fitted_options(demand, seen)
                                                                      : options_));
    });
  }
  last_engine_ = engine;
  return {engines_[engine].get(), type.batch_size};
}

void Chooser::spend_on_building(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  with_threads(options_.threads, work);
  build_seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Statistics Chooser::statistics() const {
  const std::lock_guard lock(mutex_);
  Statistics statistics{.engine = last_engine_, .build_seconds = build_seconds_};
  for (const auto& [id, engine] : engines_) {
    statistics.index_bytes += engine->bytes();
    if (id == last_engine_) statistics.storage = engine->storage();
  }
  return statistics;
}

}  // namespace exact4::detail
