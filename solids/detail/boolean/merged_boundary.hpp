#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/meshes/detail/filling/vertex_table.hpp>
#include <exact4/solids/arrangement.hpp>

// Step 2 of mesher.hpp: from the kept walls to maximal flat patches and polygons.
namespace exact4::detail::meshing {

using filling::Segment;
using filling::Vertex;

/// A wall that has the result on just one side.
struct KeptWall {
  Arrangement::Wall wall;
  /// A tetrahedron that holds it.
  Id owner = 0;
  /// Only walls of one group are merged.
  std::uint32_t group = 0;
  /// Whether the owner faces into the result.
  bool is_reversed = false;
  /// Whether it is all of its owner, which nothing cuts, and is to stay as it is.
  bool is_whole = false;
};

/// The wall as a part of its first tetrahedron, to be merged with no other's.
KeptWall within_owner(const Arrangement& arrangement, Arrangement::Wall wall);

/// The boundary of a result without the faces that lie flat within it. Vertices have their ids in
/// the arrangement, and those of one face ascend.
struct MergedBoundary {
  /// Ridges that are joined in one plane.
  struct Polygon {
    std::vector<Vertex> vertices;
    /// Each once for each side of it that the polygon lies on.
    std::vector<Segment> edges;
    /// A tetrahedron whose hyperplane holds it.
    Id owner = 0;
  };

  /// Walls that are joined in one hyperplane, or one tetrahedron that nothing cuts.
  struct Patch {
    /// For a whole tetrahedron, its corners in their order. It has no edges or polygons.
    std::vector<Vertex> vertices;
    std::vector<Segment> edges;
    /// Each once for each side of it that the patch lies on. Only in R^4; a patch of R^3 lists its
    /// edges in that way.
    std::vector<std::uint32_t> polygons;
    /// They cover it.
    std::vector<Id> owners;
    /// The position of one of its walls, which has the first of them.
    std::uint32_t wall = 0;
  };

  std::vector<Polygon> polygons;
  std::vector<Patch> patches;
};

/// `tetrahedra` are those of the arrangement.
MergedBoundary merge_walls(const Arrangement& arrangement, const Mesh& tetrahedra,
                           std::span<const KeptWall> walls);

}  // namespace exact4::detail::meshing
