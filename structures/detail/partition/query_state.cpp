#include <exact4/structures/detail/partition/query_state.hpp>

#include <algorithm>

namespace exact4::detail::partition {

// A search that can stop early looks for one object, so seeing it twice does no harm.

void QueryState::offer_once(Id id) {
  if (search_->can_stop_early()) return search_->offer(id);
  const ShapeView object = view(*objects_, id);
  __builtin_prefetch(object[0].nearest);
  __builtin_prefetch(object[object.size / 2].nearest);
  __builtin_prefetch(object[object.size - 1].nearest + 3);
  deferred_.push_back(id);
}

void QueryState::offer_in_piece(Id id, const QueryPiece& piece) {
  if (search_->can_stop_early()) return search_->offer(id);
  const ShapeView object = view(*objects_, id);
  // Bounds on the t at which the query crosses the hyperplane usually tell the piece. Otherwise the
  // first common point is found exactly.
  if (const std::optional<Bounds> crossing = crossing_bounds(search_->query(), object)) {
    if (crossing->high < piece.from || crossing->low >= piece.to) return;
    if (crossing->low >= piece.from && crossing->high < piece.to) return search_->offer(id);
  }
  ++search_->work.single_pairs;
  Entry entry;
  if (!find_entry(search_->query(), object, entry, search_->work.exact_fallbacks)) return;
  const Rational t = entry.parameter.to_rational();
  if (t >= Rational(piece.from) && t < Rational(piece.to)) search_->accept(id);
}

void QueryState::finish() {
  std::sort(deferred_.begin(), deferred_.end());
  deferred_.erase(std::unique(deferred_.begin(), deferred_.end()), deferred_.end());
  for (const Id id : deferred_) search_->offer(id);
  deferred_ = {};
}

}  // namespace exact4::detail::partition
