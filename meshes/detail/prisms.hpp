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

/// Tetrahedra that fill what closed triangles at w = 0 enclose an odd number of times, all
/// positive. The triangles are their outer faces; none may be flat, and they must meet only in
/// common faces. The vertices are the surface's, which must all differ and be in use, and then
/// inner points.
Mesh fill_surface(const Mesh& surface);

/// Tetrahedra whose triangles add up to any closed surface, on its vertices and then inner points.
/// They are those of fill_surface() where that can serve, and otherwise cones, which overlap.
Mesh cap_of(const Mesh& surface);

enum class End { first, last };

/// Adds a cap, moved by `shift`, to the sides. The surface's vertices are there already, at
/// `first_vertex` and the `vertex_count` - 1 after it.
void add_cap(const Mesh& cap, End end, const Point& shift, std::size_t first_vertex,
             std::size_t vertex_count, Mesh& sides);

}  // namespace exact4::detail
