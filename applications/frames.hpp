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

}  // namespace exact4
