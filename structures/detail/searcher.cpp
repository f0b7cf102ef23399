#include <exact4/structures/detail/searcher.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <limits>
#include <utility>

#include <exact4/kernel/detail/float_mode.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/structures/detail/chooser.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t max_objects = std::size_t{1} << 31;
constexpr std::size_t very_many_queries = std::size_t{1} << 40;
constexpr std::size_t sampled_queries = 32;

// Long enough for a scan to reuse each tile of objects, short enough to balance the threads.
std::size_t queries_per_task(std::size_t count) {
  const std::size_t threads = available_threads();
  return std::clamp<std::size_t>(threads == 1 ? count : count / (16 * threads), 1, 64);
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

}  // namespace

Searcher::Searcher(Shapes objects, const IndexOptions& options)
    : objects_(std::move(objects)), options_(options) {
  if (objects_.size() > max_objects) {
    throw LimitError("an index holds at most 2^31 objects, not " + std::to_string(objects_.size()));
  }
  if (options.storage != 0 && !(options.storage >= 1)) {
    throw ArgumentError("the storage parameter must be at least 1");
  }
  if (options.engine == Engine::automatic) return;
  const EngineType& type = engine_type(options.engine);
  const Shapes& typical = options.typical_queries;
  const Demand demand{typical.size(), [&](std::size_t index) { return view(typical, index); },
                      Goal::count, options.expected_queries};
  if (!type.fits_queries) {
    named_engine_ = &build_once(type.id, demand);
  } else if (!typical.empty() && type.serves(objects_, view(typical, 0))) {
    build_once(type.id, demand);
  }
}

void Searcher::spend_on_building(const std::function<void()>& work) const {
  const auto start = std::chrono::steady_clock::now();
  with_threads(options_.threads, work);
  build_seconds_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

IndexOptions Searcher::fitted_options(const Demand& demand) const {
  IndexOptions fitted = options_;
  // With no number given, a query that comes alone should not pay for a vast structure.
  if (fitted.expected_queries == 0) fitted.expected_queries = demand.count;
  const Shapes& given = options_.typical_queries;
  const ShapeView first = demand.query_at(0);
  if (!given.empty() && given.kind() == first.kind && view(given, 0).size == first.size) {
    fitted.typical_queries = sample(given, typical_query_count);
  } else {
    fitted.typical_queries = sample(demand.count, demand.query_at, typical_query_count);
  }
  return fitted;
}

const SearchEngine& Searcher::build_once(Engine engine, const Demand& demand) const {
  if (!engines_.contains(engine)) {
    const EngineType& type = engine_type(engine);
    spend_on_building([&] {
      engines_.emplace(engine,
                       type.build(objects_, type.fits_queries ? fitted_options(demand) : options_));
    });
  }
  last_engine_ = engine;
  return *engines_[engine];
}

// Sampling is repeated each time the number of queries has grown eightfold, in case they have
// changed.
Engine Searcher::choose(const Demand& demand) const {
  const ShapeView first = demand.query_at(0);
  Forecast& forecast = forecasts_[{first.kind, first.size, demand.goal}];
  forecast.queries_seen += demand.count;
  if (forecast.queries_seen >= forecast.next_sample_at) {
    spend_on_building([&] {
      forecast.query_costs =
          estimate_query_costs(objects_, fitted_options(demand),
                               sample(demand.count, demand.query_at, sampled_queries), demand.goal);
    });
    forecast.next_sample_at = 8 * forecast.queries_seen;
  }

  const auto queries = static_cast<double>(std::max(demand.expected, forecast.queries_seen));
  Engine best = Engine::scan;
  double least_cost = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < engine_types().size(); ++i) {
    const EngineType& type = engine_types()[i];
    if (!type.serves(objects_, first)) continue;
    double cost = queries * forecast.query_costs[i];
    if (!engines_.contains(type.id))
      cost += type.build_cost_per_object * static_cast<double>(objects_.size());
    if (cost < least_cost) {
      least_cost = cost;
      best = type.id;
    }
  }
  return best;
}

const SearchEngine& Searcher::engine_for(const Demand& demand) const {
  if (named_engine_ != nullptr) return *named_engine_;
  const bool runs_as_named = options_.engine != Engine::automatic &&
                             engine_type(options_.engine).serves(objects_, demand.query_at(0));
  const std::lock_guard lock(engines_mutex_);
  return build_once(runs_as_named ? options_.engine : choose(demand), demand);
}

void Searcher::record(const Work& work) const {
  const std::lock_guard lock(work_mutex_);
  work_ += work;
}

void Searcher::run(const ShapeView& query, Request request, const Collect& collect) const {
  const DefaultFloatMode mode;
  const std::size_t expected =
      options_.expected_queries != 0 ? options_.expected_queries : very_many_queries;
  const SearchEngine& engine =
      engine_for({1, [&](std::size_t /*index*/) { return query; }, request.goal, expected});
  BorrowedSearches borrowed(1);
  Search& search = borrowed.searches[0];
  search.reset(objects_, query, 0, request);
  engine.search({&search, 1});
  collect(0, search);
  record(search.work);
}

void Searcher::run(const Shapes& queries, Request request, const Progress& progress,
                   const Collect& collect) const {
  const std::size_t count = queries.size();
  if (count == 0) return;
  const DefaultFloatMode mode;
  const SearchEngine& engine =
      engine_for({count, [&](std::size_t index) { return view(queries, index); }, request.goal,
                  options_.expected_queries});

  std::atomic<bool> stopped = false;
  std::mutex progress_mutex;
  std::size_t finished = 0;
  const auto run_task = [&](std::size_t first, std::size_t last) {
    if (stopped.load(std::memory_order_relaxed)) return;
    BorrowedSearches borrowed(last - first);
    const std::span<Search> searches = borrowed.searches;
    for (std::size_t i = first; i < last; ++i)
      searches[i - first].reset(objects_, view(queries, i), i, request);
    engine.search(searches);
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
               [&] { parallel_for(count, queries_per_task(count), run_task); });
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
  return statistics;
}

}  // namespace exact4::detail
