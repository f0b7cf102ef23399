#pragma once

#include <vector>

#include <exact4/meshes/detail/filling/vertex_table.hpp>

namespace exact4::detail::meshing {

/// Adds the enclosure, and gives a corner of it that is off the plane of the first vertices.
Vertex vertex_above(Frame& frame);

/// Cuts a flat region into triangles on exactly the given vertices, which ascend. Each edge is
/// listed once for each side of it that the region lies on, so there may be holes, slits and
/// punctures. `above` is any vertex off the plane, and each triangle is positive with it.
/// A convex polygon becomes a fan from its least vertex.
std::vector<Triangle> triangulate_polygon(const Frame& frame, const std::vector<Vertex>& vertices,
                                          std::vector<Segment> edges, Vertex above);

}  // namespace exact4::detail::meshing
