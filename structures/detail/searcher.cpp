#include <exact4/structures/detail/searcher.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <optional>
#include <utility>

#include <exact4/kernel/detail/float_mode.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/structures/detail/chooser.hpp>
#include <exact4/structures/detail/partition/curved/setting.hpp>
#include <exact4/structures/detail/partition/ham_sandwich.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t max_objects = std::size_t{1} << 31;
constexpr std::size_t very_many_queries = std::size_t{1} << 40;
constexpr std::size_t sampled_queries = 32;

// Long enough for a scan to reuse each tile of objects, short enough to balance the threads.
std::size_t queries_per_task(std::size_t count, std::size_t most) {
  const std::size_t threads = available_threads();
  return std::clamp<std::size_t>(threads == 1 ? count : count / (16 * threads), 1, most);
}

/// Lends out this thread's searches, whose buffers and big integers are worth keeping.
class BorrowedSearches {
 public:
  explicit BorrowedSearches(std::size_t count) : held_(std::move(spare())) {
    if (held_.size() < count) held_.resize(count);
    searches = std::span(held_).first(count);
  }
  BorrowedSearches(const BorrowedSearches&) = delete;
  BorrowedSearches& operator=(const BorrowedSearches&) = delete;
  ~BorrowedSearches() { spare() = std::move(held_); }

  std::span<Search> searches;

 private:
  static std::vector<Search>& spare() {
    thread_local Scratch<std::vector<Search>> kept;
    return *kept;
  }

  std::vector<Search> held_;
};

IndexOptions checked(IndexOptions options) {
  if (options.storage != 0 && !(options.storage >= 1)) {
    throw ArgumentError("the storage parameter must be at least 1");
  }
  partition::require_fitted_degree(options.degree);
  options.cuts = partition::factors_of_cuts(options.cuts);
  if (options.engine == Engine::automatic && (options.degree > 1 || !options.cuts.empty()))
    options.engine = Engine::partition;
  return options;
}

}  // namespace

Searcher::Searcher(Shapes objects, const IndexOptions& options)
    : objects_(std::move(objects)), options_(checked(options)) {
  if (objects_.size() > max_objects) {
    throw LimitError("an index holds at most 2^31 objects, not " + std::to_string(objects_.size()));
  }
  if (options_.engine == Engine::automatic) return;
  const EngineType& type = engine_type(options_.engine);
  const Shapes& typical = options.typical_queries;
  const Demand demand{typical.size(), [&](std::size_t index) { return view(typical, index); },
                      Goal::count, options.expected_queries};
  if (!type.fits_queries) {
    named_engine_ = build_once(type.id, demand);
  } else if (!typical.empty() && type.serves(objects_, view(typical, 0))) {
    build_once(type.id, demand);
  }
}

void Searcher::spend_on_building(const std::function<void()>& work) const {
  const auto start = std::chrono::steady_clock::now();
  with_threads(options_.threads, work);
  build_seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// Queries that come singly are taken to be very many, but should not pay for a vast structure.
std::size_t Searcher::planned_queries(const Demand& demand) const {
  if (options_.expected_queries != 0) return options_.expected_queries;
  return demand.expected == very_many_queries ? 1 + objects_.size() / 16
                                              : std::max(demand.count, demand.expected);
}

IndexOptions Searcher::fitted_options(const Demand& demand) const {
  IndexOptions fitted = options_;
  fitted.expected_queries = planned_queries(demand);
  const Shapes& given = options_.typical_queries;
  const ShapeView first = demand.query_at(0);
  if (!given.empty() && given.kind() == first.kind && view(given, 0).size == first.size) {
    fitted.typical_queries = sample(given, typical_query_count);
  } else {
    fitted.typical_queries = sample(demand.count, demand.query_at, typical_query_count);
  }
  return fitted;
}

Searcher::Chosen Searcher::build_once(Engine engine, const Demand& demand) const {
  const EngineType& type = engine_type(engine);
  if (!engines_.contains(engine)) {
    spend_on_building([&] {
      engines_.emplace(engine,
                       type.build(objects_, type.fits_queries ? fitted_options(demand) : options_));
    });
  }
  last_engine_ = engine;
  return {engines_[engine].get(), type.batch_size};
}

// An engine that fits itself to queries is built for a planned number, and must pay within that.
std::pair<Engine, Costs> Searcher::cheapest(const Forecast& forecast, const Demand& demand) const {
  std::optional<std::pair<Engine, Costs>> best;
  for (auto [engine, costs] : forecast.costs) {
    const bool is_built = engines_.contains(engine);
    if (is_built) costs.build_cost = 0;
    const auto queries = static_cast<double>(std::max(
        forecast.queries_seen,
        engine_type(engine).fits_queries && !is_built ? planned_queries(demand) : demand.expected));
    if (!best || costs.total(queries) < best->second.total(queries)) best = {engine, costs};
  }
  return *best;
}

void Searcher::sample_engines(Forecast& forecast, const Demand& demand) const {
  const Shapes queries = sample(demand.count, demand.query_at, sampled_queries);
  const auto planned =
      static_cast<double>(std::max(forecast.queries_seen, planned_queries(demand)));
  forecast.costs.clear();
  for (const EngineType& type : engine_types()) {
    if (!type.serves(objects_, demand.query_at(0))) continue;
    Costs costs;
    if (!type.fits_queries) {
      costs = estimate(type, objects_, options_, queries, demand.goal);
    } else if (engines_.contains(type.id)) {
      costs.query_cost = rehearse(type, *engines_[type.id], objects_, queries, demand.goal);
    } else if (could_beat(type, objects_.size(), cheapest(forecast, demand).second, planned)) {
      costs = estimate(type, objects_, fitted_options(demand), queries, demand.goal);
    } else {
      continue;
    }
    forecast.costs.emplace_back(type.id, costs);
  }
}

// Sampling is repeated each time the number of queries has grown eightfold, in case they have
// changed.
Searcher::Chosen Searcher::choose(Demand demand) const {
  const ShapeView first = demand.query_at(0);
  Forecast& forecast = forecasts_[{first.kind, first.size, demand.goal}];
  forecast.queries_seen += demand.count;
  demand.expected = std::max(demand.expected, forecast.queries_seen);
  if (forecast.queries_seen >= forecast.next_sample_at) {
    spend_on_building([&] { sample_engines(forecast, demand); });
    forecast.next_sample_at = 8 * forecast.queries_seen;
  }
  return build_once(cheapest(forecast, demand).first, demand);
}

Searcher::Chosen Searcher::engine_for(const Demand& demand) const {
  if (named_engine_.engine != nullptr) return named_engine_;
  const bool runs_as_named = options_.engine != Engine::automatic &&
                             engine_type(options_.engine).serves(objects_, demand.query_at(0));
  const std::lock_guard lock(engines_mutex_);
  return runs_as_named ? build_once(options_.engine, demand) : choose(demand);
}

void Searcher::record(const Work& work) const {
  const std::lock_guard lock(work_mutex_);
  work_ += work;
}

void Searcher::run(const ShapeView& query, Request request, const Collect& collect) const {
  const DefaultFloatMode mode;
  const std::size_t expected =
      options_.expected_queries != 0 ? options_.expected_queries : very_many_queries;
  const Chosen chosen =
      engine_for({1, [&](std::size_t /*index*/) { return query; }, request.goal, expected});
  BorrowedSearches borrowed(1);
  Search& search = borrowed.searches[0];
  search.reset(objects_, query, 0, request);
  chosen.engine->search({&search, 1});
  collect(0, search);
  record(search.work);
}

void Searcher::run(const Shapes& queries, Request request, const Progress& progress,
                   const Collect& collect) const {
  const std::size_t count = queries.size();
  if (count == 0) return;
  const DefaultFloatMode mode;
  const Chosen chosen = engine_for({count, [&](std::size_t index) { return view(queries, index); },
                                    request.goal, options_.expected_queries});

  std::atomic<bool> stopped = false;
  std::mutex progress_mutex;
  std::size_t finished = 0;
  const auto run_task = [&](std::size_t first, std::size_t last) {
    if (stopped.load(std::memory_order_relaxed)) return;
    BorrowedSearches borrowed(last - first);
    const std::span<Search> searches = borrowed.searches;
    for (std::size_t i = first; i < last; ++i)
      searches[i - first].reset(objects_, view(queries, i), i, request);
    chosen.engine->search(searches);
    Work work;
    for (std::size_t i = first; i < last; ++i) {
      if (!collect(i, searches[i - first])) stopped = true;
      work += searches[i - first].work;
    }
    record(work);
    if (progress) {
      const std::lock_guard lock(progress_mutex);
      progress(finished += last - first, count);
    }
  };
  with_threads(count > 1 ? options_.threads : 1,
               [&] { parallel_for(count, queries_per_task(count, chosen.batch_size), run_task); });
}

Statistics Searcher::statistics() const {
  const std::scoped_lock lock(engines_mutex_, work_mutex_);
  Statistics statistics;
  statistics.engine = last_engine_;
  if (engines_.contains(last_engine_)) statistics.storage = engines_[last_engine_]->storage();
  statistics.build_seconds = build_seconds_;
  for (const auto& [id, engine] : engines_) statistics.index_bytes += engine->bytes();
  statistics.nodes_visited = work_.nodes_visited;
  statistics.pair_tests = work_.filtered_pairs;
  statistics.exact_fallbacks = work_.exact_fallbacks;
  statistics.zero_set_queries = work_.zero_set_queries;
  statistics.scanned_queries = work_.scanned_queries;
  return statistics;
}

}  // namespace exact4::detail
