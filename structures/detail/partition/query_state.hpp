#pragma once

#include <optional>
#include <vector>

#include <exact4/predicates/detail/pair_filter.hpp>
#include <exact4/structures/detail/partition/domain.hpp>
#include <exact4/structures/detail/search.hpp>

namespace exact4::detail::partition {

/// A query on its way through the cells. An object can turn up in several of them, and this class
/// sees to it that the Search gets it once.
class QueryState {
 public:
  QueryState(const Shapes& objects, const FilterFrame& frame, Search& search, const Path& path,
             bool has_counted_root = false)
      : objects_(&objects),
        frame_(&frame),
        search_(&search),
        path_(path),
        has_counted_root_(has_counted_root) {}

  Search& search() const { return *search_; }
  const FilterFrame& frame() const { return *frame_; }
  const Path& path() const { return path_; }
  /// Whether its whole batch has counted the objects that are wide in the root.
  bool has_counted_root() const { return has_counted_root_; }

  const PairFilter& filter() {
    if (!filter_) filter_.emplace(*frame_, search_->query(), objects_->points_per_shape());
    return *filter_;
  }

  /// Whether anything in the piece can still change the answer.
  bool needs(const QueryPiece& piece) const {
    return search_->wants_order() ? piece.from <= search_->horizon() : !search_->done();
  }

  /// For a thin object or a flat, which no cell counts in bulk. It is put aside, and finish()
  /// offers it once, however often it came.
  void offer_once(Id id);
  /// For a thick object, which another cell may count in bulk. It is handed over only if its first
  /// common point with the query lies in this piece.
  void offer_in_piece(Id id, const QueryPiece& piece);
  /// Call once the query has seen all its cells.
  void finish();

 private:
  const Shapes* objects_;
  const FilterFrame* frame_;
  Search* search_;
  Path path_;
  bool has_counted_root_;
  std::optional<PairFilter> filter_;
  std::vector<Id> deferred_;
};

}  // namespace exact4::detail::partition
