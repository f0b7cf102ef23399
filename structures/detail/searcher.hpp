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

/// What an Index is: the objects, the engines built so far, and the running of queries on them.
class Searcher {
 public:
  /// Takes a finished search, with its query's position in the batch. Calls may overlap. Returning
  /// false ends the batch early.
  using Collect = std::function<bool(std::size_t, Search&)>;

  Searcher(Shapes objects, const IndexOptions& options);

  const Shapes& objects() const { return objects_; }
  Statistics statistics() const;

  void run(const ShapeView& query, Request request, const Collect& collect) const;
  void run(const Shapes& queries, Request request, const Progress& progress,
           const Collect& collect) const;

 private:
  /// What sampling said about one sort of query, and how many of them it has seen.
  struct Forecast {
    std::vector<std::pair<Engine, Costs>> costs;
    std::size_t queries_seen = 0;
    std::size_t next_sample_at = 0;
  };
  using QuerySort = std::tuple<ShapeKind, int, Goal>;

  /// Queries that need an engine, and how many are expected in all.
  struct Demand {
    std::size_t count;
    std::function<ShapeView(std::size_t)> query_at;
    Goal goal;
    std::size_t expected;
  };

  struct Chosen {
    const SearchEngine* engine = nullptr;
    std::size_t batch_size = 0;
  };

  Chosen engine_for(const Demand& demand) const;
  Chosen choose(Demand demand) const;
  void sample_engines(Forecast& forecast, const Demand& demand) const;
  std::pair<Engine, Costs> cheapest(const Forecast& forecast, const Demand& demand) const;
  std::size_t planned_queries(const Demand& demand) const;
  IndexOptions fitted_options(const Demand& demand) const;
  void spend_on_building(const std::function<void()>& work) const;
  Chosen build_once(Engine engine, const Demand& demand) const;
  void record(const Work& work) const;

  Shapes objects_;
  IndexOptions options_;
  Chosen named_engine_;  // If it is built at once, and serves all queries.

  mutable std::mutex engines_mutex_;
  mutable std::map<Engine, std::unique_ptr<SearchEngine>> engines_;
  mutable std::map<QuerySort, Forecast> forecasts_;
  mutable Engine last_engine_ = Engine::automatic;
  mutable double build_seconds_ = 0;

  mutable std::mutex work_mutex_;
  mutable Work work_;
};

}  // namespace exact4::detail
