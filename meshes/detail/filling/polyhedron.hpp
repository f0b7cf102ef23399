#pragma once

#include <vector>

#include <exact4/meshes/detail/filling/vertex_table.hpp>

namespace exact4::detail::meshing {

/// A bounded region of R^3 on all vertices of a frame. It may have cavities, tunnels, inner walls,
/// and loose edges and vertices. Its simplices meet only in common faces.
struct Polyhedron {
  /// Each once for each side of it that the region lies on.
  std::vector<Triangle> triangles;
  /// Further edges that the mesh must have. Those of the triangles may be among them.
  std::vector<Segment> edges;
};

/// Positive tetrahedra that fill the region, and have all of its simplices, whole, as faces. Any
/// vertices that it must add to the frame lie strictly inside, at short binary coordinates.
std::vector<Tetrahedron> fill_polyhedron(Frame& frame, Polyhedron polyhedron);

}  // namespace exact4::detail::meshing
