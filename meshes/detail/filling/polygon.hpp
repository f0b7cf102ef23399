#pragma once

#include <vector>

#include <exact4/meshes/detail/filling/vertex_table.hpp>

// Triangles for a flat region of R^3: a fan where one serves, and otherwise a constrained
// triangulation of the convex hull, less what lies outside. Turns in the plane are orientations
// with a fourth vertex off it.
namespace exact4::detail::filling {

/// Adds corners of the enclosure until one is off the plane of the first vertices.
Vertex vertex_above(VertexTable& points);

/// Cuts a flat region into triangles on exactly the given vertices, which ascend. Each edge is
/// listed once for each side of it that the region lies on, so there may be holes, slits and
/// punctures. `above` is any vertex off the plane, and each triangle is positive with it.
/// A convex polygon becomes a fan from its least vertex.
std::vector<Triangle> triangulate_polygon(const VertexTable& points,
                                          const std::vector<Vertex>& vertices,
                                          const std::vector<Segment>& edges, Vertex above);

}  // namespace exact4::detail::filling
