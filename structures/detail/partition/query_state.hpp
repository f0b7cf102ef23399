#pragma once

#include <optional>
#include <vector>

#include <exact4/predicates/detail/pair_filter.hpp>
#include <exact4/structures/detail/partition/domain.hpp>
#include <exact4/structures/detail/search.hpp>

namespace exact4::detail::partition {

/// A query on its way through the cells. An object can turn up in several of them, and this sees
/// that it is handed over once.
class QueryState {
 public:
  QueryState(const Shapes& objects, const FilterFrame& frame, Search& search, const Path& path)
      : objects_(&objects), frame_(&frame), search_(&search), path_(path) {}

  Search& search() const { return *search_; }
  const FilterFrame& frame() const { return *frame_; }
  const Path& path() const { return path_; }

  const PairFilter& filter() {
    if (!filter_) filter_.emplace(*frame_, search_->query(), objects_->points_per_shape());
    return *filter_;
  }

  /// Whether anything in the piece can still change the answer.
  bool needs(const QueryPiece& piece) const {
    return search_->wants_order() ? piece.from <= search_->horizon() : !search_->done();
  }

  /// For an object that no cell counts in bulk: it is offered once, however often it is proposed.
  void offer_once(Id id);
  /// For any other: it is handed over if its first common point with the query is in the piece.
  void offer_in_piece(Id id, const QueryPiece& piece);
  /// Call once the query has seen all its cells.
  void finish();

 private:
  const Shapes* objects_;
  const FilterFrame* frame_;
  Search* search_;
  Path path_;
  std::optional<PairFilter> filter_;
  std::vector<Id> deferred_;
};

}  // namespace exact4::detail::partition
