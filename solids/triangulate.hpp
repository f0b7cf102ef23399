#pragma once

#include <exact4/meshes/polytope.hpp>

namespace exact4 {

/// Cuts the cells into tetrahedra or, if there are no cells, the faces into triangles, that cover
/// just their points. What has a lower dimension stays, as simplices that repeat a corner. Each
/// face is cut once for all its cells, so a closed polytope gives an exactly closed mesh. Cells are
/// oriented by propagation. Each shell of them faces outward, unless it lies strictly inside one
/// that does, and so bounds a cavity. Throws ArgumentError for a position out of range, an empty
/// face or cell, a cell whose faces do not close up, a face or cell that crosses itself, or
/// cavities that overlap. The choice of cuts may change between releases.
Triangulation triangulate(const Polytope& polytope, const TriangulationOptions& options = {});

}  // namespace exact4
