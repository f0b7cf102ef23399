#pragma once

#include <optional>
#include <utility>
#include <vector>

#include <exact4/structures/detail/search.hpp>

// The pairs within a mesh of triangles in R^3. Most of those whose boxes meet are neighbours, which
// the engines' filters cannot decide, and preparing each triangle as a query costs more than all
// its tests. So each leaf of a tree of boxes is set against the leaves after it, and the pairs go
// straight to a TriangleFilter. Where boxes prune badly it gives up, as the engines then do better.
namespace exact4::detail {

/// Whether they are triangles of R^3 whose coordinates are doubles, and too many for a scan.
bool are_space_triangles(const Shapes& objects);

/// Each with the lesser id first, in no order; for Goal::detect, at least one if there is any.
/// Nothing if it gives up. Call it within with_threads().
std::optional<std::vector<std::pair<Id, Id>>> triangle_pairs(const Shapes& triangles,
                                                             Request request,
                                                             const Progress& progress, Work& work);

}  // namespace exact4::detail
