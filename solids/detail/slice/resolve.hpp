#pragma once

#include <exact4/solids/detail/walls.hpp>
#include <exact4/solids/slice.hpp>

// This folder slices a solid of R^4 by a hyperplane. A point of the hyperplane has the same winding
// number about the sections of the simplices as about the mesh, so the slice is settled in three
// dimensions.
//
// 1. Each simplex gives its *section*: triangles for a tetrahedron, tetrahedra for a pentatope.
//    Where the mesh has faces in the hyperplane, the slices just below and just above differ. The
//    slice is the union of their limits, so each section has a weight for either (see walls.hpp).
// 2. Equal sections are merged. If the rest meet only in common faces, each is kept or dropped
//    whole, by the winding numbers beside it.
// 3. Otherwise they are first cut anew in an arrangement of their own, within a limit on crossings.
//
// A solid of R^3 is sliced in the same way: its triangles give segments, which are settled in R^2.
//
// All points are rational and all signs exact, and nothing is perturbed. Sections lie at w = 0,
// without the axis nearest to the normal. The *skin* of tetrahedra is their triangles that do not
// cancel.
//
//   section  step 1, and the way back into the hyperplane
//   resolve  step 2
//   recut    step 3
namespace exact4::detail {

/// As in a Slice, but at w = 0.
struct Resolved {
  Walls surface = to_walls({{}, 3, {}});
  Walls interior = to_walls({{}, 4, {}});
};

/// The solid that these sections() make, without crossings, overlaps or inner faces.
Resolved resolve(const Walls& sections, const SliceOptions& options, const Progress& progress);

}  // namespace exact4::detail
