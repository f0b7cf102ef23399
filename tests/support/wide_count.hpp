#pragma once

#include <vector>

#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/partition/partition.hpp>

namespace exact4::test {

/// The counts of `partition`, with the root's wide objects in these columns. Empty if it has none.
inline std::vector<std::size_t> count_by_columns(const Shapes& objects, const Shapes& queries,
                                                 const detail::partition::ColumnPlan& plan,
                                                 int depth = 0) {
  const detail::DefaultFloatMode mode;
  const detail::partition::PartitionEngine engine(
      objects, detail::checked_options({.typical_queries = queries}),
      detail::partition::PartitionPlan{.depth = depth, .leaf_size = 2});
  detail::Work work;
  const auto prepared =
      engine.count_root({queries, {detail::Goal::count}, {}, work}, HUGE_VAL, plan);
  if (!prepared) return {};
  std::vector<detail::Search> searches(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i) {
    searches[i].reset(objects, detail::view(queries, i), i, {detail::Goal::count});
  }
  prepared->search(searches);
  std::vector<std::size_t> counts(queries.size());
  std::ranges::transform(searches, counts.begin(), &detail::Search::count);
  return counts;
}

/// A tetrahedron with this centre, which is far larger than its three directions.
inline Simplex sheet_through(const Point& centre, const Point& u, const Point& v, const Point& w) {
  return Simplex{centre + 64 * (u + v + w), centre + 64 * (u - v - w), centre + 64 * (v - u - w),
                 centre + 64 * (w - u - v)};
}

}  // namespace exact4::test
