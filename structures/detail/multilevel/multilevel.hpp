#pragma once

#include <mutex>
#include <optional>
#include <span>

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/multilevel/crossing.hpp>
#include <exact4/structures/detail/multilevel/structure.hpp>

// The multi-level primal-dual structure of Ezra and Sharir (sections 2 and 3), and the engine
// `multilevel` on top of it. docs/paper.md lists where it departs from the paper, and why.
//
// Problem. Find the objects that a query meets, where meeting is decided by the signs of a few
// polynomials in the numbers of both. Each such sign is a *level*. An *instance* supplies the
// levels and the rule that combines them: crossing.hpp for simplices, and ../range/ for points and
// ranges.
//
// Terms. An object is a *row* of numbers, its point in dual space. A query, or *probe*, has a
// *key*, its point in primal space, and *coefficients*, in which every level is linear. A
// *canonical subset* is a set of objects, fixed by the build, that a query can take or drop whole.
// A level is *settled* for it once the sign is proved for all its objects, and *open* until then.
// *Samples* are typical queries, to which the structure is fitted.
//
// Method.
// 1. Primal part. A k-d tree splits the samples' keys into boxes, the *cells*. Ball arithmetic over
//    a cell shows some objects to be hits for all its queries, and some to be misses. The rest are
//    its *conflict list*, which is divided into subsets by the levels that are settled.
// 2. Dual part. Each subset gets a 16-way tree of boxes round its rows, and so does the set of all
//    objects. A node bounds every open level over each child. A child is a hit, a miss, or is
//    entered with the levels that it settled. The paper gives each node a structure for the next
//    level; here a node has one only where the samples need it and storage allows.
// 3. A query in a cell takes the hits of that cell and its ancestors, and searches the cell's
//    trees. Any other searches the tree of all objects. Pairs that stay open at a leaf go to the
//    exact test.
// More storage buys more cells, and so shorter conflict lists.
//
// Exactness rests on these:
// - A level is settled only with a strict sign that holds with all rounding errors counted. A pair
//   that such signs do not decide, as when the shapes only touch, goes to the exact test.
// - What a cell has settled is used only for keys in its closed box, which lies within its
//   parent's.
// - Each object belongs to exactly one of these: the hits of one cell on the way, one subset of the
//   leaf, or the misses. Each query takes a node's objects through exactly one tree.
// - A node's boxes hold the rows below it, and a probe is set to the anchor (sample_fit.hpp) with
//   which a tree was built before it enters that tree.
// All else decides only speed: the samples, the chart, where to split, the anchor's value, the
// weights, the costs, and which cells and later trees exist.
//
// Files.
//   conditions.hpp          what an instance supplies: Conditions for the objects, Probe for a
//                           query
//   structure.*             spends the storage on cells and trees, and sends each query to its cell
//   cells.*                 plans the primal part
//   dual_tree*              the dual part: its memory, its build and its search
//   sample_fit.*            the anchor and the weights that shape a cell's trees
//   pluecker.*              Pluecker coordinates with error bounds
//   crossing*               the instance for simplices, and its vector kernels
//   multilevel.*            the engine, and ray shooting
namespace exact4::detail::multilevel {

/// The engine `multilevel`, in any dimension. It serves queries that have d + 2 points together
/// with an object, and must be given no others.
class MultilevelEngine final : public SearchEngine {
 public:
  /// Over the objects with the given ids, or over all if there are none. Only the objects are
  /// borrowed. Of the options it reads the storage, the most bytes and the number of queries; with
  /// Engine::scan it builds no structure.
  MultilevelEngine(const ShapeList& objects, std::span<const Id> ids,
                   const ShapeList& typical_queries, const IndexOptions& options);

  void search(std::span<Search> searches) const override;
  std::size_t bytes() const override { return structure_ ? structure_->bytes() : 0; }
  double storage() const override { return structure_ ? structure_->storage() : 1; }
  /// Of all searches so far.
  Usage usage() const;

 private:
  class SearchProbe;

  void run(std::span<SearchProbe> probes) const;
  void find_first_hits(std::span<SearchProbe> probes) const;

  ShapeList objects_;
  std::optional<CrossingLevels> crossing_;  // Both are absent if there are no objects.
  std::optional<Structure<float>> structure_;
  mutable std::mutex usage_mutex_;
  mutable Usage usage_;
};

}  // namespace exact4::detail::multilevel
