#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <exact4/structures/detail/engine.hpp>
#include <exact4/structures/detail/partition/columns/column_plan.hpp>
#include <exact4/structures/detail/partition/packed_lists.hpp>

// Counts the wide tetrahedra that each segment of a whole batch meets (Corollary 1.4). The paper
// buys that with storage. Here each cell is made, used for all queries and dropped, so memory stays
// linear.
//
// Terms. A hyperplane is a graph w = a . x + b over the three axes other than its steepest, and the
// hyperplanes with one steepest axis are a *chart*. Their *slopes* a are divided into *clusters*,
// each in a box A +- h. The space of x is cut into *columns*, each with a middle c.
//
// Method. In a column, sort a cluster by the *keys* a . c + b. An end p of a piece has the key
// p_w - A . (p - c), give or take h . |p - c|. All hyperplanes with keys under that *window* are
// below p, and all with keys over it are above. So only those in it are tested.
//
// A piece crosses as many hyperplanes as are below its upper end, less those below its lower end,
// plus twice those that it crosses downward. With the step e from the lower end, the last have keys
// at most h . |e| - (e_w - A . e) under that end's window, which is stretched to hold them.
//
// Exactness. The sum counts the hyperplanes whose computed signs at the two ends differ, because
// windows are padded until a rank agrees with the computed sign. A hyperplane that is too near to
// an end for its sign to be certain is in that end's window. It is taken out of the sum, and
// decided as in any other cell. The plan and the shapes of the clusters decide only speed.
//
// Files.
//   wide_count.*      a whole batch
//   kept_columns.*    the same columns, stored for queries that come singly
//   chart.*           charts, clusters, and the sharing out of ends
//   column_search.*   the vector code for one column; windows-inl.hpp sorts and finds windows
//   column_plan.*     the numbers of columns and clusters
namespace exact4::detail::partition {

/// The wide objects of the root cell, and all that a query needs to meet them.
struct WideRoot {
  const Shapes& objects;
  const Domain& domain;
  const PackedLists& lists;
};

/// Whose counts are wanted.
enum class CountFor { queries, objects };

/// For each query, how many of them it meets; or for each object, how many queries meet it. Strays
/// and narrow objects are left out. Nothing if that would cost more than `budget`. The plan is
/// chosen unless it is given.
std::optional<std::vector<std::int64_t>> count_wide(
    const WideRoot& root, const WholeBatch& batch, CountFor whom, double budget,
    const std::optional<ColumnPlan>& plan = std::nullopt);

/// The pieces that are not empty or strays, relative to the root's centre.
std::vector<FloatPiece> pieces_in_root(const Domain& domain, const Shapes& queries);

}  // namespace exact4::detail::partition
