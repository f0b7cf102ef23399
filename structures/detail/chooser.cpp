#include <exact4/structures/detail/chooser.hpp>

#include <algorithm>
#include <chrono>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/estimates.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t very_many_queries = std::size_t{1} << 40;
constexpr std::size_t sampled_queries = 32;
/// Queries may cost so many times what a sampling did, before the next.
constexpr double credit_per_sampling = 32;

}  // namespace

Chooser::Chooser(const Shapes& objects, const IndexOptions& options)
    : objects_(objects), options_(checked_options(options)) {
  require_object_count(objects.size());
  spend_on_building([&] { pool_.emplace(objects_, options_); });
  if (options_.engine == Engine::automatic || options_.device == Device::gpu) return;
  const EngineType& type = engine_type(options_.engine);
  const Shapes& typical = options.typical_queries;
  const Demand demand{
      typical.size(), [&](std::size_t index) { return view(typical, index); }, {Goal::count}};
  if (!type.fits_queries) {
    only_engine_ = {build_once(type.id, demand).engine, &type};
  } else if (!typical.empty() && type.serves(objects_, view(typical, 0))) {
    build_once(type.id, demand);
  }
}

Chooser::Chosen Chooser::engine_for(const Demand& demand) {
  if (demand.request.pairing == Pairing::later_objects_improper &&
      (options_.engine == Engine::automatic || options_.engine == Engine::bvh)) {
    const std::lock_guard lock(mutex_);
    const SearchEngine* fans = nullptr;
    spend_on_building([&] { fans = pool_->fan_engine(); });
    if (fans != nullptr) return {fans, &engine_type(last_engine_ = Engine::bvh)};
  }
  if (only_engine_.engine != nullptr) return only_engine_;
  const bool runs_as_named = options_.engine != Engine::automatic &&
                             engine_type(options_.engine).serves(objects_, demand.query_at(0));
  std::unique_lock lock(mutex_);
  Chosen chosen = runs_as_named ? build_once(options_.engine, demand) : choose(demand, lock);
  if (chosen.engine == nullptr || demand.request.goal != Goal::first_hit ||
      !may_get_own_engine(demand) || chosen.engine != pool_->find(Engine::partition).get()) {
    return chosen;
  }
  // Its forecast is for counting, and first hits can cost several times as much.
  const Shapes some =
      sample(demand.count, demand.query_at, std::min(demand.count / 32, sampled_queries));
  const Costs costs = dry_run(*chosen.type, *chosen.engine, objects_, some, Goal::first_hit);
  return own_engine_for(demand, costs.total(static_cast<double>(demand.count)), lock)
      .value_or(chosen);
}

Chooser::Forecast& Chooser::forecast_for(const Demand& demand) {
  const ShapeView first = demand.query_at(0);
  return forecasts_[{first.kind, first.size, demand.request.goal}];
}

// One frame then serves all objects, which islands would defeat.
bool Chooser::may_get_own_engine(const Demand& demand) const {
  return demand.whole != nullptr && !pool_->has_islands() &&
         (options_.engine == Engine::automatic || options_.engine == Engine::partition);
}

std::optional<Chooser::Chosen> Chooser::own_engine_for(const Demand& demand, double budget,
                                                       std::unique_lock<std::mutex>& lock) {
  Forecast& forecast = forecast_for(demand);
  // An attempt that gives up has its cost, so the next needs twice the budget.
  if (budget <= 2 * forecast.refused_budget) return std::nullopt;
  std::shared_ptr<const SearchEngine> own;
  lock.unlock();
  with_threads(options_.threads,
               [&] { own = partition_batch(objects_, *demand.whole, options_, budget); });
  lock.lock();
  if (own) return Chosen{own.get(), &engine_type(last_engine_ = Engine::partition), own};
  forecast.refused_budget = budget;
  return std::nullopt;
}

void Chooser::charge(const Chosen& chosen, std::size_t count, const Work& work) {
  if (chosen.forecast == nullptr) return;
  const double cost = chosen.type->cost_of(work);
  const std::lock_guard lock(mutex_);
  Forecast& forecast = *chosen.forecast;
  forecast.credit -= cost;
  if (forecast.engine == chosen.type->id && forecast.early_count < sampled_queries) {
    forecast.early_count += count;
    forecast.early_cost += cost;
  }
}

Chooser::Chosen Chooser::choose(const Demand& demand, std::unique_lock<std::mutex>& lock) {
  Forecast& forecast = forecast_for(demand);
  forecast.queries_seen += demand.count;
  if (const std::optional<Shapes> queries = sample_if_due(forecast, demand)) {
    spend_on_building([&] {
      restart_if_queries_changed(forecast, demand, *queries);
      sample_engines(forecast, demand, *queries);
    });
    forecast.next_sample_at = 8 * forecast.queries_seen;
  }
  if (demand.rival) {
    const Costs to_beat = cheapest(forecast, demand).second;
    lock.unlock();
    const bool has_answered = demand.rival(to_beat);
    lock.lock();
    if (has_answered) return {};
  }
  const auto [engine, costs] = cheapest(forecast, demand);
  if (may_get_own_engine(demand)) {
    // This batch bears its share of a build.
    const auto expected = static_cast<double>(expected_queries(demand, forecast.queries_seen));
    const double budget = costs.total(expected) / expected * static_cast<double>(demand.count);
    if (std::optional<Chosen> own = own_engine_for(demand, budget, lock)) return *own;
  }
  if (std::exchange(forecast.engine, engine) != engine) {
    forecast.early_count = 0;
    forecast.early_cost = 0;
  }
  Chosen chosen = build_once(engine, demand, forecast.queries_seen);
  chosen.forecast = &forecast;
  return chosen;
}

// Eight times as many queries may pay for another engine. And the queries may have changed, which
// is worth a look once they have cost far more than the look does, or this batch is about to.
std::optional<Shapes> Chooser::sample_if_due(Forecast& forecast, const Demand& demand) const {
  const auto some = [&](std::size_t most) { return sample(demand.count, demand.query_at, most); };
  if (forecast.queries_seen >= forecast.next_sample_at) return some(sampled_queries);
  if (demand.count >= sampled_queries) {
    const Shapes few = some(std::min(1 + demand.count / 128, sampled_queries));
    const std::optional<double> each = query_cost(forecast, few, demand.request.goal);
    if (each && *each * static_cast<double>(demand.count) < forecast.credit) return std::nullopt;
    return some(sampled_queries);
  }
  if (forecast.credit > 0) return std::nullopt;
  for (std::size_t i = 0; i < demand.count; ++i) append(forecast.recent, demand.query_at(i));
  if (forecast.recent.size() < sampled_queries) return std::nullopt;
  return std::exchange(forecast.recent, {});
}

// On the engine that ran last; nothing if that is not built.
std::optional<double> Chooser::query_cost(const Forecast& forecast, const Shapes& queries,
                                          Goal goal) const {
  const auto engine = pool_->find(forecast.engine);
  if (!engine) return std::nullopt;
  return dry_run(engine_type(forecast.engine), *engine, objects_, queries, goal).query_cost;
}

// The earlier queries then say nothing of how many will follow, and cells that were fitted to them
// are of no use.
void Chooser::restart_if_queries_changed(Forecast& forecast, const Demand& demand,
                                         const Shapes& queries) {
  if (forecast.early_count == 0 || queries.size() < sampled_queries) return;
  const double usual = 1 + forecast.early_cost / static_cast<double>(forecast.early_count);
  if (query_cost(forecast, queries, demand.request.goal).value_or(0) < 4 * usual) return;
  if (engine_type(forecast.engine).fits_queries) pool_->discard(forecast.engine);
  forecast.engine = Engine::automatic;
  forecast.queries_seen = demand.count;
}

void Chooser::sample_engines(Forecast& forecast, const Demand& demand, const Shapes& queries) {
  const std::size_t seen = forecast.queries_seen;
  const Goal goal = demand.request.goal;
  const auto planned = static_cast<double>(std::max(seen, planned_queries(demand, seen)));
  // Kept apart until it is whole, as a cancelled sampling must leave a forecast to choose from.
  Forecast next{.costs = {}, .queries_seen = seen, .recent = {}};
  double spent = 0;
  for (const EngineType& type : engine_types()) {
    if (!type.serves(objects_, demand.query_at(0))) continue;
    Costs costs;
    const auto engine = pool_->find(type.id);
    // A dry run would not show what a batch of lines shares.
    const bool is_sieved = type.forecast != nullptr && objects_.kind() == ShapeKind::flat;
    if (!type.fits_queries) {
      costs = pool_->estimate(type, options_, queries, goal);
    } else if (engine && !is_sieved) {
      costs = dry_run(type, *engine, objects_, queries, goal);
    } else if (engine ||
               could_beat(type, objects_.size(), cheapest(next, demand).second, planned)) {
      costs = pool_->estimate(type, fitted_options(demand, seen), queries, goal);
    } else {
      continue;
    }
    spent += cost_of_estimate(type, objects_.size());
    next.costs.emplace_back(type.id, costs);
  }
  spent += cheapest(next, demand).second.query_cost * sampled_queries;
  forecast.costs = std::move(next.costs);
  forecast.credit = credit_per_sampling * spent;
  forecast.recent = {};
}

// An engine that fits itself to queries is built for a planned number, and must pay within that.
std::pair<Engine, Costs> Chooser::cheapest(const Forecast& forecast, const Demand& demand) const {
  const std::size_t seen = forecast.queries_seen;
  std::optional<std::pair<Engine, Costs>> best;
  for (auto [engine, costs] : forecast.costs) {
    const bool is_built = pool_->find(engine) != nullptr;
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
  if (!pool_->find(engine)) {
    spend_on_building(
        [&] { pool_->build(type, type.fits_queries ? fitted_options(demand, seen) : options_); });
  }
  last_engine_ = engine;
  std::shared_ptr<const SearchEngine> built = pool_->find(engine);
  return {built.get(), &type, std::move(built)};
}

void Chooser::spend_on_building(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  const PlacementScope counted(&placements_);
  with_threads(options_.threads, work);
  build_seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Statistics Chooser::statistics() const {
  const std::lock_guard lock(mutex_);
  const auto last = pool_->find(last_engine_);
  return {.engine = last_engine_,
          .storage = last ? last->storage() : 0,
          .build_seconds = build_seconds_,
          .index_bytes = pool_->bytes(),
          .objects_placed = placements_};
}

}  // namespace exact4::detail
