#pragma once

#include <limits>

#include <exact4/structures/detail/partition/focus.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail::partition {

/// How deep to cut, and what that will cost, in rough nanoseconds.
struct Plan {
  int depth = 0;
  /// Cells with no more narrow objects than this stay whole.
  double leaf_size = 64;
  /// The mean extent of a query on each axis.
  Vector stride{1, 1, 1, 1};
  /// The bytes, as a multiple of those at depth 0.
  double storage = 1;
  double build_cost = 0;
  double query_cost = 0;
};

/// Cuts a sample of the objects level by level, and follows typical queries through it. Takes the
/// depth with the least cost of building and answering; or, if a storage is given, the one within
/// it that answers fastest. Depths that cost more than `ceiling` to build are not tried.
Plan make_plan(const Shapes& objects, const Focus& focus, const IndexOptions& options,
               double ceiling = std::numeric_limits<double>::infinity());

/// The most bytes for a hierarchy whose smallest form takes `least_bytes`.
double byte_budget(const IndexOptions& options, double least_bytes);

}  // namespace exact4::detail::partition
