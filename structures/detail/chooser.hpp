#pragma once

#include <span>
#include <vector>

#include <exact4/structures/detail/engine.hpp>

namespace exact4::detail {

/// The cost of one query on each of engine_types(), in their units. Each engine is built on two
/// samples of the objects, and the work that it counts for these queries is extended to all objects
/// by the power law through the two. Nothing is timed, so the estimate is repeatable.
std::vector<double> estimate_query_costs(const Shapes& objects, const IndexOptions& options,
                                         const Shapes& queries, Goal goal);

}  // namespace exact4::detail
