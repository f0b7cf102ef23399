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
    /// For a whole tetrahedron, its corners in their order.
    std::vector<Vertex> vertices;
    std::vector<Segment> edges;
    /// Each once for each side of it that the patch lies on; none for a whole tetrahedron.
    std::vector<std::uint32_t> polygons;
    /// They cover it.
    std::vector<Id> owners;
    /// Whether the first of them faces into the result.
    bool is_reversed = false;
  };

  std::vector<Polygon> polygons;
  std::vector<Patch> patches;
};

/// `tetrahedra` are those of the arrangement.
MergedBoundary merge_walls(const Arrangement& arrangement, const Mesh& tetrahedra,
                           std::span<const KeptWall> walls);

}  // namespace exact4::detail::meshing
