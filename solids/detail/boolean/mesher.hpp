#pragma once

#include <span>
#include <vector>

#include <exact4/solids/detail/boolean/merged_boundary.hpp>

namespace exact4::detail::meshing {

struct OwnedMesh {
  Mesh mesh;
  /// For each tetrahedron, an owner that it overlaps.
  std::vector<Id> owners;
};

/// Outward tetrahedra that cover the walls and meet only in common faces. Each sheet of the outline
/// is cut once for all its patches, and those add vertices only strictly inside themselves, so they
/// are filled independently. `tetrahedra` are those of the arrangement.
OwnedMesh mesh_walls(const Arrangement& arrangement, const Mesh& tetrahedra,
                     std::span<const KeptWall> walls, const Progress& progress);

}  // namespace exact4::detail::meshing
