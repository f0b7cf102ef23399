#pragma once

#include <exact4/solids/detail/walls.hpp>
#include <exact4/solids/slice.hpp>

// Both take merged sections, and give pieces that meet only in common faces. None is flat, and each
// lies within its source.
namespace exact4::detail {

/// For triangles in R^3 or segments in R^2. The pieces wind round each point as those do, and all
/// their weights count.
Walls recut_boundary(const Walls& boundary, const SliceOptions& options, const Progress& progress);

/// The pieces are positive, and cover once what the tetrahedra fill. Their weights are 1 and 0.
Walls recut_tetrahedra(const Walls& tetrahedra, const SliceOptions& options,
                       const Progress& progress);

}  // namespace exact4::detail
