#include <exact4/structures/detail/partition/multilevel_trial.hpp>

#include <algorithm>

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/partition/multilevel_cell.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail::partition {
namespace {

constexpr std::size_t sampled_objects = 8192;
constexpr std::size_t sampled_queries = 64;

/// The work that `search` counts for the queries' pieces in a box.
template <class SearchPieces>
Work dry_run(const Shapes& objects, const Domain& domain, const Shapes& queries, const Box& box,
             const SearchPieces& search) {
  DoubleBox range;
  std::ranges::copy(box.low, range.low.begin());
  std::ranges::copy(box.high, range.high.begin());
  Work work;
  for (std::size_t id = 0; id < queries.size(); ++id) {
    const std::optional<ClippedQuery> clipped = domain.follow(view(queries, id));
    if (!clipped) continue;
    const auto [enter, leave] = clipped->path.within(range);
    const QueryPiece piece{std::max(enter, clipped->piece.from),
                           std::min(leave, clipped->piece.to)};
    if (!(piece.from < piece.to)) continue;
    Search counting;
    counting.reset(objects, view(queries, id), 0, {.goal = Goal::count, .is_dry_run = true});
    QueryState state(objects, domain.frame(), counting, clipped->path);
    search({&piece, 1}, {&state, 1});
    work += counting.work;
  }
  return work;
}

}  // namespace

std::size_t choose_multilevel_size(const Shapes& objects, const PreparedObjects& prepared,
                                   const Domain& domain, const KdBuilder& builder,
                                   const IndexOptions& options, double query_cost) {
  const auto narrow_count = [](const Cell& cell) { return cell.contents.narrow.size(); };
  const Cell& fullest = *std::ranges::max_element(builder.cells(), {}, narrow_count);
  const std::vector<Id>& narrow = fullest.contents.narrow;
  // Only tetrahedra that are not thin can be counted in bulk.
  if (narrow.size() < sampled_objects || prepared.count_thick(narrow) < narrow.size())
    return never_multilevel;

  const EngineType& multilevel = engine_type(Engine::multilevel);
  double build_cost = 0;
  for (const Cell& cell : builder.cells()) {
    if (options.storage == 0 && narrow_count(cell) >= sampled_objects)
      build_cost += multilevel.build_cost_per_object * static_cast<double>(narrow_count(cell));
  }
  const double total_cost = query_cost * static_cast<double>(options.expected_queries);
  if (build_cost > total_cost / 2) return never_multilevel;

  Cell some{fullest.box, {}};
  for (std::size_t i = 0; i < sampled_objects; ++i)
    some.contents.narrow.push_back(narrow[i * narrow.size() / sampled_objects]);
  const Shapes queries = sample(options.typical_queries, sampled_queries);
  const PackedLists packed(prepared, {&some, 1});
  const MultilevelCell leaf(objects, prepared, some.contents.narrow);
  using Pieces = std::span<const QueryPiece>;
  const Work scanned = dry_run(
      objects, domain, queries, some.box,
      [&](Pieces pieces, std::span<QueryState> states) { packed.search(0, pieces, states); });
  const Work by_multilevel =
      dry_run(objects, domain, queries, some.box,
              [&](Pieces pieces, std::span<QueryState> states) { leaf.search(pieces, states); });
  const double share =
      multilevel.cost_of(by_multilevel) / engine_type(Engine::partition).cost_of(scanned);
  return share * total_cost + build_cost < total_cost ? sampled_objects : never_multilevel;
}

}  // namespace exact4::detail::partition
