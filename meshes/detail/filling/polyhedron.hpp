#pragma once

#include <vector>

#include <exact4/meshes/detail/filling/vertex_table.hpp>

// This folder fills a polyhedron of R^3 with tetrahedra and leaves its boundary as it is, so that
// polyhedra which share triangles can be filled independently. Some, like Schoenhardt's, have no
// such mesh on their own vertices; then vertices are added, strictly inside.
//
// Most polyhedra are a cone from one of their vertices, or from their middle. The others go through
// boundary recovery, after George, Borouchaki and Saltel:
// 1. Mesh the vertices, nearly as Delaunay would, inside a far tetrahedron: the *enclosure*.
// 2. Force each given edge into the mesh, and then each triangle, by splitting whatever crosses it
//    with a new vertex on it. All new faces have that vertex, so none crosses it in turn, and a
//    split never breaks what is recovered. So this ends.
// 3. Drop the tetrahedra outside. The mesh is now right but for the added vertices on its boundary.
// 4. Remove each of those: *merge* it into a neighbour on its carrier, or else *push it off* into
//    the interior. The latter always works (see push_off.cpp), and adds no vertex on the boundary.
// 5. Merge away what inner vertices can go, and give the rest short coordinates.
//
// Each edit replaces tetrahedra by others with the same boundary, and is made only if those are all
// positive, by exact signs; then they tile the same region. A search for a vertex's place closes in
// on a point where they are, and so ends. Doubles only filter signs and choose among valid meshes
// (the spheres of step 1, the angles in plane_mesh.cpp): nothing is promised of shapes, or of how
// many vertices are added. Random choices have fixed seeds.
//
// The *star* of a vertex is the tetrahedra that have it, and its *link* their other corners. A
// point *sees* a triangle if their tetrahedron is positive. The *carrier* of a vertex is the given
// vertex, edge or triangle in whose relative interior it lies.
//
//   polyhedron    the entry, and the cones
//   polygon       the same task in a plane, which needs no new vertex
//   plane_mesh    its constrained triangulation
//   vertex_table  exact points and their orientations
//   tet_mesh      a mesh with the star of each vertex, and its edits
//   delaunay      step 1
//   recovery      steps 2 to 5
//   push_off      the second half of step 4
//   ensure        the check of what geometry guarantees
namespace exact4::detail::filling {

/// A bounded region of R^3 on all vertices of a vertex table. It may have cavities, tunnels, inner
/// walls, and loose edges and vertices. Its simplices meet only in common faces.
struct Polyhedron {
  /// Each once for each side of it that the region lies on.
  std::vector<Triangle> triangles;
  /// Further edges that the mesh must have. Those of the triangles may be among them.
  std::vector<Segment> edges;
};

/// Positive tetrahedra that fill the region, and have all of its simplices, whole, as faces. Any
/// vertices that it must add to the vertex table lie strictly inside, at short binary coordinates.
///
/// Long thin triangles can take cubic time. With `may_give_up`, the result is then empty instead.
std::vector<Tetrahedron> fill_polyhedron(VertexTable& points, Polyhedron polyhedron,
                                         bool may_give_up = false);

}  // namespace exact4::detail::filling
