#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <tuple>
#include <utility>
#include <vector>

#include <exact4/structures/detail/engine.hpp>

namespace exact4::detail {

/// Chooses an engine for each batch of queries, builds it when it is first needed, and keeps it.
/// Thread-safe.
class Chooser {
 public:
  /// Queries that need an engine. There is at least one.
  struct Demand {
    std::size_t count;
    std::function<ShapeView(std::size_t)> query_at;
    Goal goal;
    /// Whether it came by itself, and not as a batch.
    bool is_single = false;
  };

  struct Chosen {
    const SearchEngine* engine = nullptr;
    std::size_t batch_size = 0;
  };

  /// Borrows the objects. Throws as Index does.
  Chooser(const Shapes& objects, const IndexOptions& options);

  unsigned threads() const { return options_.threads; }
  Chosen engine_for(const Demand& demand);
  /// Those of the engines, without the work of queries.
  Statistics statistics() const;

 private:
  /// What sampling said about one sort of query, and how many of them it has seen.
  struct Forecast {
    std::vector<std::pair<Engine, Costs>> costs;
    std::size_t queries_seen = 0;
    std::size_t next_sample_at = 0;
  };
  using QuerySort = std::tuple<ShapeKind, int, Goal>;

  Chosen choose(const Demand& demand);
  void sample_engines(Forecast& forecast, const Demand& demand);
  std::pair<Engine, Costs> cheapest(const Forecast& forecast, const Demand& demand) const;
  std::size_t expected_queries(const Demand& demand, std::size_t seen) const;
  std::size_t planned_queries(const Demand& demand, std::size_t seen) const;
  IndexOptions fitted_options(const Demand& demand, std::size_t seen) const;
  Chosen build_once(Engine engine, const Demand& demand, std::size_t seen = 0);
  void spend_on_building(const std::function<void()>& work);

  const Shapes& objects_;
  const IndexOptions options_;
  Chosen only_engine_;  // If it is built at once, and serves all queries.

  mutable std::mutex mutex_;
  std::map<Engine, std::unique_ptr<SearchEngine>> engines_;
  std::map<QuerySort, Forecast> forecasts_;
  Engine last_engine_ = Engine::automatic;
  double build_seconds_ = 0;
};

}  // namespace exact4::detail
