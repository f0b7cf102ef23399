#pragma once

#include <memory>
#include <optional>

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/partition/columns/column_plan.hpp>

// The first hits of a whole batch of segments or rays, amid tetrahedra that overlap a lot.
//
// Idea. Take the objects in scattered order, in *rounds* that grow fourfold. After each, cut every
// query off at its *leader*, the first hit so far. It then meets only about three objects of the
// next round, so it remains to find those few fast.
//
// Method. Most pieces soon become very short, and cross few hyperplanes. Columns find those
// (../columns/wide_count.hpp). But at the *fringe*, where the objects thin out, a piece stays long:
// it crosses many hyperplanes, beside their tetrahedra. There few objects reach out as far as the
// piece does, and sets of bits find those (reach_sets.hpp). Either way, the pairs that are left go
// through a filter on the object's vertices (tetrahedron.hpp), and then against the leader.
//
// Exactness. A piece keeps the leader's own t, so objects that tie with it are found too. Each
// filter proves only misses, or that the line passes through the inside. leader.hpp decides the
// rest. The order of the objects, and which way a piece goes, decide only speed.
namespace exact4::detail::partition {

/// What a test wants in place of the choices by cost.
struct RoundsPlan {
  /// If absent, all pieces go to the sets of bits.
  std::optional<ColumnPlan> columns;
};

/// An engine for just these queries. It is null if one is a stray, or once it is plain that this
/// would cost more than `budget`.
std::unique_ptr<SearchEngine> find_first_hits(const Shapes& tetrahedra, const WholeBatch& batch,
                                              double budget,
                                              const std::optional<RoundsPlan>& plan = std::nullopt);

}  // namespace exact4::detail::partition
