#pragma once

#include <memory>

#include <exact4/structures/detail/engine.hpp>

namespace exact4::detail::partition {

/// For objects that are segments, rays or lines: partitions a whole batch of queries instead, and
/// searches it with the objects. Returns an engine for just these queries. It is null if that would
/// cost more than `budget`, or if a report has so many pairs that memory would not stay linear.
std::unique_ptr<SearchEngine> change_sides(const Shapes& paths, const WholeBatch& batch,
                                           const IndexOptions& options, double budget);

}  // namespace exact4::detail::partition
