#pragma once

#include <vector>

#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/partition/partition.hpp>
#include <exact4/structures/detail/partition/rounds/first_hits.hpp>

namespace exact4::test {

inline std::vector<detail::Search> searched(const detail::SearchEngine& engine,
                                            const Shapes& objects, const Shapes& queries,
                                            detail::Goal goal) {
  std::vector<detail::Search> searches(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i)
    searches[i].reset(objects, detail::view(queries, i), i, {goal});
  engine.search(searches);
  return searches;
}

inline std::vector<std::size_t> counted(const detail::SearchEngine& engine, const Shapes& objects,
                                        const Shapes& queries) {
  std::vector<std::size_t> counts(queries.size());
  std::ranges::transform(searched(engine, objects, queries, detail::Goal::count), counts.begin(),
                         &detail::Search::count);
  return counts;
}

inline detail::partition::PartitionEngine partition_of(
    const Shapes& objects, const Shapes& queries, int depth,
    const std::optional<detail::partition::ColumnPlan>& kept = std::nullopt) {
  return {objects, detail::checked_options({.typical_queries = queries, .storage = kept ? 1e3 : 0}),
          detail::partition::PartitionPlan{.depth = depth, .leaf_size = 2, .kept_columns = kept}};
}

/// The counts of `partition`, with the root's wide objects in these columns. Empty if it has none.
inline std::vector<std::size_t> count_by_columns(const Shapes& objects, const Shapes& queries,
                                                 const detail::partition::ColumnPlan& plan,
                                                 int depth = 0) {
  const detail::DefaultFloatMode mode;
  const auto engine = partition_of(objects, queries, depth);
  detail::Work work;
  const auto prepared =
      engine.count_root({queries, {detail::Goal::count}, {}, work}, HUGE_VAL, plan);
  return prepared ? counted(*prepared, objects, queries) : std::vector<std::size_t>();
}

/// The same, with columns that are kept.
inline std::vector<std::size_t> count_by_kept_columns(const Shapes& objects, const Shapes& queries,
                                                      const detail::partition::ColumnPlan& plan,
                                                      int depth = 0) {
  const detail::DefaultFloatMode mode;
  const auto engine = partition_of(objects, queries, depth, plan);
  if (engine.bytes() == partition_of(objects, queries, depth).bytes()) return {};
  return counted(engine, objects, queries);
}

/// The same, but how many queries meet each object.
inline std::vector<std::size_t> tally_by_columns(const Shapes& objects, const Shapes& queries,
                                                 const detail::partition::ColumnPlan& plan,
                                                 int depth = 0) {
  const detail::DefaultFloatMode mode;
  const auto engine = partition_of(objects, queries, depth);
  detail::Work work;
  std::vector<std::int64_t> tallies;
  const auto rest =
      engine.tally_root({queries, {detail::Goal::report}, {}, work}, HUGE_VAL, tallies, plan);
  if (!rest) return {};
  for (const detail::Search& search : searched(*rest, objects, queries, detail::Goal::report)) {
    for (const Id id : search.ids()) ++tallies[id];
  }
  return {tallies.begin(), tallies.end()};
}

/// The first hits by rounds, with this plan. Empty if a query is a stray.
inline std::vector<std::optional<Hit>> first_hits_by_rounds(
    const Shapes& objects, const Shapes& queries, const detail::partition::RoundsPlan& plan) {
  const detail::DefaultFloatMode mode;
  detail::Work work;
  const auto engine = detail::partition::find_first_hits(
      objects, {queries, {detail::Goal::first_hit}, {}, work}, HUGE_VAL, plan);
  if (!engine) return {};
  std::vector<detail::Search> searches =
      searched(*engine, objects, queries, detail::Goal::first_hit);
  std::vector<std::optional<Hit>> hits(queries.size());
  std::ranges::transform(searches, hits.begin(), &detail::Search::first_hit);
  return hits;
}

/// A tetrahedron with this centre, which is far larger than its three directions.
inline Simplex sheet_through(const Point& centre, const Point& u, const Point& v, const Point& w) {
  return Simplex{centre + 64 * (u + v + w), centre + 64 * (u - v - w), centre + 64 * (v - u - w),
                 centre + 64 * (w - u - v)};
}

}  // namespace exact4::test
