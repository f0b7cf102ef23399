#pragma once

#include <span>

#include <exact4/kernel/mesh.hpp>

// Frames are one triangle mesh at several times: the same triangles on the same vertex ids, at
// w = 0.
namespace exact4 {

/// For frames whose files give no vertex ids, as STL does not: makes corners one vertex exactly if
/// they are one in every frame, and numbers the vertices by first use. Vertices that merely meet in
/// some frame so stay apart. Throws ArgumentError unless the frames have equally many simplices.
void unify_vertices(std::span<Mesh> frames);

/// The surface that the triangles sweep in space-time, with frame k at w = k. Vertex v of frame k
/// becomes vertex k V + v, and triangle i of step k becomes tetrahedra 3 (k F + i) to 3 (k F + i) +
/// 2, given V vertices and F triangles. Neighbours share whole faces, and face outward if their
/// triangles do. Throws ArgumentError unless there are two frames or more, and they match.
Mesh sweep(std::span<const Mesh> frames);

}  // namespace exact4
