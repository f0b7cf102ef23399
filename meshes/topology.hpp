#pragma once

#include <cstddef>

#include <exact4/kernel/mesh.hpp>

// Vertices with equal coordinates count as one. A mesh with a corner that names no vertex gets an
// ArgumentError. A tetrahedron a b c d faces outward if det[b-a, c-a, d-a, p-a] < 0 for p just
// inside.
namespace exact4 {

/// Whether each facet belongs to an even number of simplices. Pentatopes are closed, as they fill
/// a solid however they lie; points are not.
bool is_closed(const Mesh& mesh);

/// Whether the mesh is closed and its oriented facets cancel. For pentatopes: whether all that are
/// not flat have the same orientation.
bool is_oriented(const Mesh& mesh);

/// The facets that do not cancel, in the order of their simplices; `vertices` keeps only those in
/// use. The boundary of a *filling* faces outward, whichever of its simplices are reversed; those
/// are pentatopes, tetrahedra at w = 0, or triangles at z = w = 0. Below pentatopes, it is the
/// facets that belong to an odd number of simplices. Throws ArgumentError for points.
Mesh boundary(const Mesh& mesh);

/// Each face of the given dimension once, in order of first appearance; the mesh itself if that is
/// its own dimension. Throws ArgumentError for a higher one.
Mesh skeleton(const Mesh& mesh, std::size_t dimension);

/// The same simplices, with the first two corners of some swapped so that neighbours agree across
/// each facet that just two of them share. A filling becomes positive. Each connected set of
/// tetrahedra faces outward, as do triangles at w = 0 and segments at z = w = 0. A one-sided mesh
/// cannot agree everywhere: ask is_oriented.
Mesh orient(Mesh mesh);

}  // namespace exact4
