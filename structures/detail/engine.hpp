#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string_view>

#include <exact4/structures/detail/search.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {

/// All the queries of a batch, for an engine that gains by seeing them at once.
struct WholeBatch {
  const Shapes& queries;
  Request request;
  /// In steps of the engine's own.
  const Progress& progress;
  Work& work;
};

/// A structure over fixed objects, which it borrows. It only prunes, and proves hits in bulk; the
/// rest it offers to each Search. It is built and searched in the default floating-point mode.
class SearchEngine {
 public:
  virtual ~SearchEngine() = default;

  /// Runs queries of one kind and request to their end, adding to their `work`. Thread-safe.
  virtual void search(std::span<Search> searches) const = 0;
  /// Does the work that the queries can share, and returns an engine that has only the rest to do,
  /// for just these queries. It is null if that does not pay. This engine must outlive it.
  virtual std::unique_ptr<SearchEngine> prepare(const WholeBatch& /*batch*/) const {
    return nullptr;
  }
  virtual std::size_t bytes() const = 0;
  virtual double storage() const { return 0; }
  /// All the objects, with near ones together, or none if it has no such order.
  virtual std::span<const Id> spatial_order() const { return {}; }
};

/// In rough nanoseconds on one core, as are all costs.
struct Costs {
  double total(double query_count) const { return build_cost + query_count * query_cost; }

  double build_cost = 0;
  double query_cost = 0;
  /// The part of a query that goes to pairs which no filter decides, where that is known.
  double undecided_cost = 0;
};

/// What the index and the chooser know of an engine.
struct EngineType {
  double cost_of(const Work& work) const;

  Engine id;
  std::string_view name;
  std::unique_ptr<SearchEngine> (*build)(const Shapes& objects, const IndexOptions& options);
  /// Whether it takes queries of this kind and size; the index gives others to another engine.
  bool (*serves)(const Shapes& objects, const ShapeView& query);
  /// If so, `build` is given some typical_queries that it serves, and their expected number.
  bool fits_queries;
  /// If it has a forecast, the least.
  double build_cost_per_object;
  double cost_per_node;
  double cost_per_filtered_pair;
  /// The most queries for one call of search().
  std::size_t batch_size = 64;
  /// Takes the options of `build`. Without one, the chooser builds the engine on samples.
  Costs (*forecast)(const Shapes& objects, const IndexOptions& options) = nullptr;
};

/// Every engine but `automatic`. A new one needs a line there, and a name in Engine. The chooser
/// tries them in this order.
std::span<const EngineType> engine_types();

/// Throws ArgumentError for a value that names no such engine.
const EngineType& engine_type(Engine engine);

std::unique_ptr<SearchEngine> build_scan(const Shapes& objects, const IndexOptions& options);
std::unique_ptr<SearchEngine> build_bvh(const Shapes& objects, const IndexOptions& options);
std::unique_ptr<SearchEngine> build_multilevel(const Shapes& objects, const IndexOptions& options);
bool multilevel_serves(const Shapes& objects, const ShapeView& query);
std::unique_ptr<SearchEngine> build_partition(const Shapes& objects, const IndexOptions& options);
bool partition_serves(const Shapes& objects, const ShapeView& query);
Costs forecast_partition(const Shapes& objects, const IndexOptions& options);
/// An engine for just this batch, by a method that needs no index of the objects. It is null if
/// there is none that costs less than `budget`.
std::unique_ptr<SearchEngine> partition_batch(const Shapes& objects, const WholeBatch& batch,
                                              const IndexOptions& options, double budget);

}  // namespace exact4::detail
