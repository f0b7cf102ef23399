#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <tuple>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/placements.hpp>
#include <exact4/structures/detail/engine_pool.hpp>

namespace exact4::detail {

/// Chooses an engine for each batch of queries, and has it built when it is first needed.
/// Thread-safe.
class Chooser {
  struct Forecast;

 public:
  /// Queries that need an engine. There is at least one.
  struct Demand {
    std::size_t count;
    std::function<ShapeView(std::size_t)> query_at;
    Request request;
    /// Whether it came by itself, and not as a batch.
    bool is_single = false;
    /// If they are a large batch, which may get an engine of its own.
    const WholeBatch* whole = nullptr;
    /// Is told the costs of the best engine, before that is built. If it returns true it has
    /// answered the queries itself, and none is chosen.
    std::function<bool(const Costs&)> rival = {};
  };

  struct Chosen {
    const SearchEngine* engine = nullptr;
    const EngineType* type = nullptr;
    // These are set where the choice can change.
    std::shared_ptr<const SearchEngine> owner = nullptr;
    Forecast* forecast = nullptr;
  };

  /// Borrows the objects. Throws as Index does.
  Chooser(const Shapes& objects, const IndexOptions& options);

  unsigned threads() const { return options_.threads; }
  Engine named_engine() const { return options_.engine; }
  /// Where all that builds for this index counts.
  PlacementScope::Total* placements() { return &placements_; }
  Chosen engine_for(const Demand& demand);
  /// Tells what so many queries cost on the engine that was chosen for them.
  void charge(const Chosen& chosen, std::size_t count, const Work& work);
  /// Those of the engines, without the work of queries.
  Statistics statistics() const;

 private:
  /// What sampling said about one sort of query, and how those queries have fared since.
  struct Forecast {
    std::vector<std::pair<Engine, Costs>> costs;
    std::size_t queries_seen = 0;
    std::size_t next_sample_at = 0;
    /// What queries may yet cost before the next sampling.
    double credit = 0;
    /// Queries that came a few at a time, kept for that sampling.
    Shapes recent;

    Engine engine = Engine::automatic;
    /// The first queries on that engine, and their cost.
    std::size_t early_count = 0;
    double early_cost = 0;
    /// The last budget within which a batch got no engine of its own.
    double refused_budget = 0;
  };
  using QuerySort = std::tuple<ShapeKind, int, Goal>;

  Chosen choose(const Demand& demand, std::unique_lock<std::mutex>& lock);
  Forecast& forecast_for(const Demand& demand);
  bool may_get_own_engine(const Demand& demand) const;
  /// An engine for just this batch, if one costs less than `budget`. It is made without the lock.
  std::optional<Chosen> own_engine_for(const Demand& demand, double budget,
                                       std::unique_lock<std::mutex>& lock);
  std::optional<Shapes> sample_if_due(Forecast& forecast, const Demand& demand) const;
  std::optional<double> query_cost(const Forecast& forecast, const Shapes& queries,
                                   Goal goal) const;
  void restart_if_queries_changed(Forecast& forecast, const Demand& demand, const Shapes& queries);
  void sample_engines(Forecast& forecast, const Demand& demand, const Shapes& queries);
  std::pair<Engine, Costs> cheapest(const Forecast& forecast, const Demand& demand) const;
  std::size_t expected_queries(const Demand& demand, std::size_t seen) const;
  std::size_t planned_queries(const Demand& demand, std::size_t seen) const;
  IndexOptions fitted_options(const Demand& demand, std::size_t seen) const;
  Chosen build_once(Engine engine, const Demand& demand, std::size_t seen = 0);
  void spend_on_building(const std::function<void()>& work);

  const Shapes& objects_;
  const IndexOptions options_;
  PlacementScope::Total placements_ = 0;
  Chosen only_engine_;  // If it is built at once, and serves all queries.

  mutable std::mutex mutex_;
  std::optional<EnginePool> pool_;
  std::map<QuerySort, Forecast> forecasts_;
  Engine last_engine_ = Engine::automatic;
  double build_seconds_ = 0;
};

}  // namespace exact4::detail
