#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4 {

/// Polygons in R^4, and the polyhedra that they bound. Neither need be flat, convex or oriented,
/// and vertices may be unused or repeated.
struct Polytope {
  std::vector<Point> vertices;
  /// Positions in `vertices`, in order round each polygon.
  std::vector<std::vector<std::uint32_t>> faces;
  /// Positions in `faces`, in any order.
  std::vector<std::vector<std::uint32_t>> cells;
};

/// Cells cut into tetrahedra, or faces cut into triangles.
struct Triangulation {
  /// Its vertices are the polytope's, followed by any inner points that cells needed.
  Mesh mesh;
  /// The cell or face that each simplex belongs to. Never descending.
  std::vector<std::uint32_t> cell_of_simplex;
  /// The cells or faces, ascending, whose simplices are only a signed sum: right for volume and
  /// winding number, but they may cover points outside. Star polytopes have such cells.
  std::vector<std::uint32_t> star_cells;
  /// How many connected sets the cells form. Each faces outward, even one inside another.
  std::size_t shell_count = 0;
};

/// Cuts the cells into tetrahedra or, if there are no cells, the faces into triangles. Each face is
/// cut once for all its cells, so a closed polytope gives an exactly closed mesh. Cells are
/// oriented by propagation, each connected set of them outward. Throws ArgumentError for a position
/// out of range, an empty face or cell, or a cell whose faces do not close up; LimitError for a
/// non-convex face of more than 2,048 vertices. The choice of cuts may change between releases.
Triangulation triangulate(const Polytope& polytope);

}  // namespace exact4
