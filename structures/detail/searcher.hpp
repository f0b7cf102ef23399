#pragma once

#include <functional>
#include <memory>
#include <mutex>

#include <exact4/kernel/detail/lazy.hpp>
#include <exact4/structures/detail/chooser.hpp>
#include <exact4/structures/detail/gpu_bid.hpp>
#include <exact4/structures/detail/nearest_tree.hpp>

// How an Index answers: which of some fixed objects does each query meet?
//
// The Searcher owns the objects. For a batch of queries it asks the Chooser for an engine, gives
// each query a Search, and runs these on the engine in parallel tasks.
//
// An *engine* (engine.hpp) is a structure over the objects. It prunes, it *accepts* the objects
// that its filters prove to meet the query, and it *offers* those that they leave open. The Search
// (search.hpp) decides each offer exactly and gathers the answer, so all engines agree, and the
// choice of one is only about speed. The engines are scan.hpp, bvh/, partition/ and multilevel/.
//
// The Chooser (chooser.hpp) takes the engine that the options name, or else the one with the least
// estimated cost of building and answering. Costs come from counted work, never from a clock:
// mostly from a *dry run* of a few queries, on the engine or on small copies of it (estimates.hpp).
// It looks again as the queries grow in number or change. Its EnginePool (engine_pool.hpp) builds
// engines and keeps them, and divides the objects where one engine over all would be slow (parts/).
//
// A large batch may instead get an engine of its own, which has done the work for just those
// queries.
//
// With Device::gpu, a GpuIndex (gpu_index.hpp) takes the place of the Chooser and its engines. With
// Device::automatic it does so for the batches that gpu_bid.hpp gives it.
//
// The other files:
//
//   first_hit, vertex_numbers        what a Search keeps and uses for a segment or ray
//   box_tree, tree_order, axis_box   the tree of boxes, which collision/ and solids/ use too
//   nearest_tree, triangle_pairs     two searches that need no engine
//   object_blocks, aligned_floats    objects laid out for the vector filters
//   options                          the rules of IndexOptions
//   batches, shape_list, range/      for FacetIndex and RangeIndex, which need no Chooser
//   sample, select, load_together    sampling, selection by rank, and loading ahead
//   pairs_access, point_set_access   the private members of Pairs and PointSet
namespace exact4::detail {

class GpuIndex;

/// What an Index is: the objects, and the running of queries on the engine chosen for them.
class Searcher {
 public:
  /// Takes a finished search, with its query's position in the batch. Calls come in any order and
  /// may overlap. Returning false ends the batch early.
  using Collect = std::function<bool(std::size_t, Search&)>;

  Searcher(Shapes objects, const IndexOptions& options);
  ~Searcher();

  const Shapes& objects() const { return objects_; }
  Statistics statistics() const;

  void run(const ShapeView& query, Request request, const Collect& collect) const;
  void run(const Shapes& queries, Request request, const Progress& progress,
           const Collect& collect) const;

  /// The goal is to detect or to count.
  GpuMemory count_on_gpu(const GpuShapes& queries, Goal goal, const Progress& progress) const;

  /// The objects are simplices.
  std::vector<std::optional<Nearest>> nearest(const Shapes& points, const Progress& progress) const;
  /// Pairs within the objects, as triangle_pairs() gives them. Nothing if an engine must find them.
  std::optional<std::vector<std::pair<Id, Id>>> pairs_directly(Request request,
                                                               const Progress& progress) const;

 private:
  /// What answered.
  enum class Way { engine, boxes, gpu };

  const GpuIndex& gpu() const;
  /// Whether such queries go there by name.
  bool is_for_gpu(ShapeKind queries) const;
  /// After each part, goes_on(how many are done) is asked. Returns whether the batch has ended.
  bool run_on_gpu(const Shapes& queries, Request request, const Progress& progress,
                  const Collect& collect, std::size_t first_part = SIZE_MAX,
                  const std::function<bool(std::size_t)>& goes_on = {}) const;
  /// The same if the GPU is worth a try, and for as long as it works and wins. Those before `done`
  /// are then collected.
  bool try_gpu(const Shapes& queries, Request request, const Progress& progress,
               const Collect& collect, const Costs& costs, std::size_t& done) const;
  void record(Way way, const Work& work) const;
  void record(const Chooser::Chosen& chosen, std::size_t count, const Work& work) const;

  Shapes objects_;
  mutable Chooser chooser_;
  mutable std::mutex work_mutex_;
  mutable Work work_;
  mutable Way last_way_ = Way::engine;
  Lazy<NearestTree> nearest_tree_;
  IndexOptions gpu_options_;
  Lazy<std::unique_ptr<const GpuIndex>> gpu_;
  mutable GpuBid bid_;
};

}  // namespace exact4::detail
