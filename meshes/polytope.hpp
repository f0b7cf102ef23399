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
  /// The cell or face that each simplex belongs to. Never descending. Loose faces count on from
  /// the last cell.
  std::vector<std::uint32_t> cell_of_simplex;
  /// The cells or faces, ascending, that TriangulationOptions::signed_cells let pass.
  std::vector<std::uint32_t> star_cells;
  /// How many connected sets the cells form.
  std::size_t shell_count = 0;
  /// If there are cells: the faces, ascending, that are part of nothing larger.
  std::vector<std::uint32_t> loose_faces = {};
};

struct TriangulationOptions {
  /// Accepts a face or cell that crosses itself, as those of star polytopes do. Its simplices are a
  /// signed sum: right for volume and winding number, but they cover points outside it.
  bool signed_cells = false;
};

}  // namespace exact4
