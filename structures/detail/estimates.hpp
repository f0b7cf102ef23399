#pragma once

#include <exact4/structures/detail/engine.hpp>

// Nothing here is timed, so every estimate is repeatable.
namespace exact4::detail {

/// The cost of one of these queries, from the work that the engine counts for them.
Costs dry_run(const EngineType& type, const SearchEngine& engine, const Shapes& objects,
              const Shapes& queries, Goal goal);

/// Unless the engine has a forecast of its own, it is built on two samples of the objects, and the
/// cost of these queries is extended to all objects by the power law through the two. With a
/// forecast, only the cost of undecided pairs is found so.
Costs estimate(const EngineType& type, const Shapes& objects, const IndexOptions& options,
               const Shapes& queries, Goal goal);

/// What a call of estimate() costs.
double cost_of_estimate(const EngineType& type, std::size_t object_count);

/// Whether an engine that fits itself to queries could beat this one by enough to be worth
/// sampling.
bool could_beat(const EngineType& type, std::size_t object_count, const Costs& best,
                double query_count);

}  // namespace exact4::detail
