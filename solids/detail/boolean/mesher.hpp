#pragma once

#include <span>
#include <vector>

#include <exact4/solids/detail/boolean/merged_boundary.hpp>

// This folder turns a choice of an arrangement's cells into a mesh of their boundary. The walls
// between chosen and other cells are polyhedra of any shape, cut up by every tetrahedron that
// passed through them; the mesh should be conforming, and have few of those cuts left in it.
//
// 1. Winding numbers spread from the unbounded cell, and tell which operands hold each cell. From
//    those, solids/boolean.cpp picks the *kept walls*, with the result on just one side.
// 2. Kept walls that continue each other in one hyperplane are merged into *patches*, the ridges
//    that remain into *polygons*, and the edges that remain into longer ones. Any of them may have
//    holes. A tetrahedron that nothing cuts may be kept *whole*, as a patch that is already meshed.
// 3. Each polygon is triangulated on its own vertices, once for all the patches at it.
// 4. Each patch is projected to R^3 and filled by meshes/detail/filling/, which keeps those
//    triangles and adds vertices only strictly inside. So patches conform, though each is filled by
//    itself and in parallel.
// 5. Added vertices are lifted back into the hyperplane, tetrahedra are turned outward, and each
//    gets an *owner*: an input tetrahedron that it overlaps.
//
// In R^3 the patches are themselves polygons, and step 3 ends the work. In R^2 they are segments.
//
// Step 2 needs only incidences and exact orientations, and projecting and lifting are exact. No
// step here searches; filling/polyhedron.hpp says why the filling ends, and what it leaves to
// doubles. The result does not depend on the number of threads.
//
//   windings               step 1
//   merged_boundary        step 2
//   mesher                 steps 3 to 5
//   hyperplane_projection  to R^3 and back
//   owner_finder           the owners in a patch that has several
namespace exact4::detail::meshing {

struct OwnedMesh {
  Mesh mesh;
  /// For each tetrahedron, an owner that it overlaps.
  std::vector<Id> owners;
  /// For each, the position of a kept wall of its patch.
  std::vector<std::uint32_t> walls;
};

/// Outward tetrahedra that cover the walls and meet only in common faces. `tetrahedra` are those of
/// the arrangement.
OwnedMesh mesh_walls(const Arrangement& arrangement, const Mesh& tetrahedra,
                     std::span<const KeptWall> walls, const Progress& progress);

}  // namespace exact4::detail::meshing
