#include <exact4/structures/detail/partition/multilevel_cell.hpp>

#include <algorithm>

namespace exact4::detail::partition {
namespace {

Point point_at(const ShapeView& path, double t) {
  const auto place = [&](int axis) {
    const Rational start = coordinate(path[0], axis);
    return start + t * (coordinate(path[1], axis) - start);
  };
  return {place(0), place(1), place(2), place(3)};
}

}  // namespace

MultilevelCell::MultilevelCell(const Shapes& objects, const PreparedObjects& prepared,
                               std::span<const Id> ids)
    : objects_(objects), engine_(objects, ids, {}, {.engine = Engine::multilevel, .storage = 1}) {
  for (const Id id : ids) {
    if (prepared.class_of(id) != ObjectClass::thick) thin_.push_back(id);
  }
  std::ranges::sort(thin_);
}

Search MultilevelCell::ask(const Shape& query, Goal goal, QueryState& state) const {
  Search inner;
  inner.reset(objects_, view(query), 0, {goal});
  engine_.search({&inner, 1});
  state.search().work += inner.work;
  return inner;
}

void MultilevelCell::search(std::span<const QueryPiece> pieces,
                            std::span<QueryState> states) const {
  for (const QueryPiece& piece : pieces) {
    QueryState& state = states[piece.query];
    if (!state.search().can_stop_early()) {
      search(piece, state);
    } else if (state.needs(piece)) {
      engine_.search({&state.search(), 1});
    }
  }
}

// The inner engine is asked about the piece as a closed segment. An object is convex, so if it
// meets that segment and contains no end at which the query was cut, its first common point with
// the query lies in the piece. Objects that contain such an end are found by point queries, and
// decided singly.
void MultilevelCell::search(const QueryPiece& piece, QueryState& state) const {
  Search& search = state.search();
  const bool runs_to_end = search.query().kind == ShapeKind::simplex && piece.to > 1;
  const Point from = point_at(search.query(), piece.from);
  const Point to = point_at(search.query(), runs_to_end ? 1 : piece.to);
  std::vector<Id> at_ends;
  const auto add_holders = [&](const Point& end) {
    for (const Id id : ask(Simplex{end, end}, Goal::report, state).take_ids())
      at_ends.push_back(id);
  };
  if (piece.from > 0) add_holders(from);
  if (!runs_to_end) add_holders(to);
  std::ranges::sort(at_ends);
  at_ends.erase(std::unique(at_ends.begin(), at_ends.end()), at_ends.end());

  if (search.takes_numbers() && thin_.empty()) {
    search.accept_number(ask(Simplex{from, to}, Goal::count, state).count() - at_ends.size());
    for (const Id id : at_ends) state.offer_in_piece(id, piece);
    return;
  }
  for (const Id id : ask(Simplex{from, to}, Goal::report, state).take_ids()) {
    if (std::ranges::binary_search(thin_, id)) {
      state.offer_once(id);
    } else if (std::ranges::binary_search(at_ends, id)) {
      state.offer_in_piece(id, piece);
    } else {
      search.accept(id);
    }
  }
}

}  // namespace exact4::detail::partition
