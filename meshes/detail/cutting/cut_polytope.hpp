#pragma once

#include <cstdint>
#include <vector>

#include <exact4/meshes/polytope.hpp>

// This folder cuts the faces and cells of a polytope in R^4 into triangles and tetrahedra. Rounded
// coordinates bend nearly every one of them, so none is assumed to be flat, or convex. Each is cut
// in its *chart*: the two or three coordinates in which it is largest.
//
// 1. Each face is cut once, for all its cells, so that the result is closed: as a fan, or by a
//    search if that has a reversed or thin triangle.
// 2. Orientations spread across the edges within a cell, and across the faces between cells. A
//    *shell* is a set of cells that this connects.
// 3. Each cell becomes a cone from a vertex or an inner point that *sees* all its triangles, which
//    is to say that their tetrahedra are positive. Failing that, ../filling/ fills it.
// 4. In a bent cell, *slivers* are replaced: tetrahedra so thin that they may reach into the next
//    cell.
//
// Positive simplices with the right boundary tile it, and each sign is exact. A face or cell that
// crosses itself has no such cut: it is refused or, if the caller allows, becomes a *signed* fan or
// cone. Doubles only rank the candidates. The searches for an inner point and for thicker
// tetrahedra are heuristic and take a bounded number of steps; a sliver that they leave is still
// part of an exact cut.
//
//   cut_polytope     the whole, and step 2
//   cut_face         step 1, with the searches of `polygon_search`
//   cut_cell         step 3, with `cell_apex` for the point that sees all
//   cell_slivers     step 4
//   local_chart      a face or cell in its chart, and signs there
//   cell_view        a cell's chart, and the way back to R^4
//   loose_simplices  which lower elements of a file are faces of no other
//   cell_error       errors that name their cell or face
namespace exact4::detail {

struct PolytopeCut {
  /// Its tetrahedra agree within each shell, which may face either way. Shells are not counted.
  Triangulation triangulation;
  /// For each tetrahedron, a label of its shell, or `none` if it is flat. Empty for triangles.
  std::vector<std::uint32_t> shell_of;
};

/// All of triangulate() but turning the shells, which needs to know which of them are cavities.
/// Needs the default floating-point mode.
PolytopeCut cut_polytope(const Polytope& polytope, const TriangulationOptions& options);

}  // namespace exact4::detail
