// The boundary of what a surface of R^3 sweeps in R^4: its sides, and the *caps* at its ends.
#pragma once

#include <cstdint>
#include <vector>

#include <exact4/kernel/mesh.hpp>

namespace exact4::detail {

/// The simplices between a frame and the next, whose vertices follow its own. The corners of each
/// move on one at a time, in the order of their ids, so the two triangles at an edge cut its
/// quadrilateral alike.
std::vector<std::uint32_t> cut_prisms(const Mesh& frame);

/// Tetrahedra whose triangles add up to a closed surface at w = 0, on its vertices, which must all
/// be in use, and then inner points. They fill it and meet only in common faces, unless it crosses
/// itself or faces both ways, or its triangles are so thin that this would take cubic time. Then
/// they are a signed sum of cones, which is the same solid.
Mesh cap_of(const Mesh& surface);

/// The same, for a surface that is known to be an outward boundary as a Boolean gives it. For such
/// segments of R^2 it is counterclockwise triangles.
Mesh cap_of_clean(const Mesh& surface);

enum class End { first, last };

/// Adds a cap, moved by `shift`, to the sides. The surface's vertices are there already, at
/// `first_vertex` and the `vertex_count` - 1 after it.
void add_cap(const Mesh& cap, End end, const Point& shift, std::size_t first_vertex,
             std::size_t vertex_count, Mesh& sides);

}  // namespace exact4::detail
