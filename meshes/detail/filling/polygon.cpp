#include <exact4/meshes/detail/filling/polygon.hpp>

#include <optional>
#include <utility>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/meshes/detail/filling/ensure.hpp>
#include <exact4/meshes/detail/filling/plane_mesh.hpp>

namespace exact4::detail::filling {
namespace {

/// The vertices in order from the least, if the edges are one simple cycle through all of them.
std::optional<std::vector<Vertex>> cycle_of(const std::vector<Vertex>& vertices,
                                            const std::vector<Segment>& edges) {
  if (edges.size() != vertices.size()) return std::nullopt;
  std::vector<Segment> neighbours(vertices.size(), {none, none});
  for (const Segment& edge : edges) {
    for (int end = 0; end < 2; ++end) {
      Segment& pair = neighbours[position_in(vertices, edge[end])];
      if (pair[1] != none) return std::nullopt;
      pair[pair[0] == none ? 0 : 1] = edge[1 - end];
    }
  }
  std::vector<Vertex> cycle{vertices[0], neighbours[0][0]};
  while (cycle.size() < vertices.size()) {
    const Segment& pair = neighbours[position_in(vertices, cycle.back())];
    cycle.push_back(pair[pair[0] == cycle[cycle.size() - 2] ? 1 : 0]);
    if (cycle.back() == cycle.front()) return std::nullopt;
  }
  return cycle;
}

/// Empty unless all its triangles turn one way.
std::vector<Triangle> fan_of(const VertexTable& points, const std::vector<Vertex>& cycle,
                             Vertex above) {
  const Sign turn = points.orientation({cycle[0], cycle[1], cycle[2], above});
  std::vector<Triangle> fan;
  for (std::size_t k = 1; k + 1 < cycle.size(); ++k) {
    if (points.orientation({cycle[0], cycle[k], cycle[k + 1], above}) * turn != Sign::positive) {
      return {};
    }
    fan.push_back({cycle[0], cycle[k], cycle[k + 1]});
    if (turn == Sign::negative) std::swap(fan.back()[1], fan.back()[2]);
  }
  return fan;
}

}  // namespace

Vertex vertex_above(VertexTable& points) {
  const Vertex count = points.size();
  for (int index = 0; index < 4; ++index) {
    const Vertex corner = points.add_enclosure_corner(index);
    for (Vertex third = 2; third < count; ++third) {
      if (points.orientation({0, 1, third, corner}) != Sign::zero) return corner;
    }
  }
  ensure(false, "a polygon spans a plane");
  return none;
}

std::vector<Triangle> triangulate_polygon(const VertexTable& points,
                                          const std::vector<Vertex>& vertices,
                                          const std::vector<Segment>& edges, Vertex above) {
  if (const auto cycle = cycle_of(vertices, edges)) {
    if (std::vector<Triangle> fan = fan_of(points, *cycle, above); !fan.empty()) return fan;
  }
  PlaneMesh mesh(points, vertices, above);
  for (const Segment& edge : edges) mesh.add_edge(edge);
  return mesh.enclosed();
}

}  // namespace exact4::detail::filling
