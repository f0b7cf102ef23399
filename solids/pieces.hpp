// Meshes of an arrangement's faces. In R^3 their simplices are triangles, and in R^2 segments.
#pragma once

#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/solids/arrangement.hpp>

namespace exact4 {

/// Tetrahedra that meet only in common faces, none of them flat.
struct Pieces {
  Mesh mesh;
  /// For each, one of the arrangement's tetrahedra that holds it.
  std::vector<Id> sources;
};

/// The outward boundary of a cell's closure, with that of its cavities, as a Boolean would give it.
/// Walls that only hang into the cell are left out. Throws ArgumentError for the unbounded cell,
/// and for one that does not exist.
Pieces cell_boundary(const Arrangement& arrangement, Arrangement::Cell cell,
                     const Progress& progress = {});

/// The input, cut wherever it meets itself. What several tetrahedra cover is there once, facing as
/// the first of them does. Those that are flat are left out.
Pieces cut_pieces(const Arrangement& arrangement, const Progress& progress = {});

}  // namespace exact4
