#include <exact4/meshes/detail/prisms.hpp>

#include <algorithm>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/meshes/detail/corners.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/meshes/detail/filling/polygon.hpp>
#include <exact4/meshes/detail/filling/polyhedron.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/structures/pairs.hpp>

namespace exact4::detail {
namespace {

bool can_be_filled(const Mesh& surface) {
  const std::vector<std::uint32_t> first_equal = first_equal_points(surface.vertices);
  for (std::uint32_t vertex = 0; vertex < first_equal.size(); ++vertex) {
    if (first_equal[vertex] != vertex) return false;
  }
  const Faces whole(surface, 3);
  for (std::uint32_t id = 0; id < surface.size(); ++id) {
    poll_now_and_then(id);
    if (whole.first_use(id) != id || Corners(surface, id).is_flat()) return false;
  }
  return !Pairs::improper(Index(surface, {.engine = Engine::bvh, .threads = 1})).detect();
}

/// Whether the tetrahedra's triangles add up to the surface.
bool is_bounded_by(const Mesh& tetrahedra, const Mesh& surface) {
  Mesh difference{tetrahedra.vertices, 3, surface.corners};
  for (std::size_t id = 0; id < surface.size(); ++id) reverse_simplex(difference, id);
  for (std::size_t at = 0; at < tetrahedra.corners.size(); at += 4) {
    for (const auto& facet : outward_facets(&tetrahedra.corners[at])) {
      difference.corners.insert(difference.corners.end(), facet.begin(), facet.end());
    }
  }
  return Faces(difference, 3).uncancelled(Cancelling::if_opposed).empty();
}

/// From the first vertex of each connected part.
Mesh cones_over(const Mesh& surface) {
  DisjointSets parts(surface.vertices.size());
  for (std::size_t at = 0; at < surface.corners.size(); ++at) {
    parts.unite(surface.corners[at], surface.corners[at - at % 3]);
  }
  Mesh cones{surface.vertices, 4, {}};
  for (std::size_t at = 0; at < surface.corners.size(); at += 3) {
    const std::span triangle(&surface.corners[at], 3);
    const std::uint32_t apex = parts.find(triangle[0]);
    if (contains(triangle, apex)) continue;
    cones.corners.insert(cones.corners.end(), {apex, triangle[0], triangle[1], triangle[2]});
  }
  return cones;
}

/// What it encloses an odd number of times, as positive tetrahedra; none if that is too hard.
Mesh fill_surface(const Mesh& surface) {
  const DefaultFloatMode float_mode;
  Mesh filled{surface.vertices, 4, {}};
  if (surface.size() == 0) return filled;
  std::vector<Homogeneous<3>> exact(surface.vertices.size());
  std::ranges::transform(surface.vertices, exact.begin(), filling::drop_w);
  filling::VertexTable points(std::move(exact));
  filling::Polyhedron polyhedron;
  for (std::size_t at = 0; at < surface.corners.size(); at += 3) {
    polyhedron.triangles.push_back(
        {surface.corners[at], surface.corners[at + 1], surface.corners[at + 2]});
  }
  const std::vector<filling::Tetrahedron> tetrahedra =
      fill_polyhedron(points, std::move(polyhedron), true);
  std::vector<std::uint32_t> renamed(points.size(), none);
  for (const filling::Tetrahedron& corners : tetrahedra) {
    for (const filling::Vertex corner : corners) {
      if (corner >= surface.vertices.size() && renamed[corner] == none) {
        renamed[corner] = static_cast<std::uint32_t>(filled.vertices.size());
        filled.vertices.push_back(filling::at_w0(points.exact(corner)));
      }
      filled.corners.push_back(corner < surface.vertices.size() ? corner : renamed[corner]);
    }
  }
  return filled;
}

Mesh fill_outline(const Mesh& rim) {
  const DefaultFloatMode float_mode;
  Mesh filled{rim.vertices, 3, {}};
  if (rim.size() == 0) return filled;
  std::vector<Homogeneous<3>> exact(rim.vertices.size());
  std::ranges::transform(rim.vertices, exact.begin(), filling::drop_w);
  std::vector<filling::Vertex> all(exact.size());
  std::iota(all.begin(), all.end(), 0);
  exact.push_back(filling::drop_w({0, 0, 1, 0}));
  const filling::VertexTable points(std::move(exact));
  std::vector<filling::Segment> edges(rim.size());
  for (std::size_t id = 0; id < edges.size(); ++id)
    edges[id] = {rim.corners[2 * id], rim.corners[2 * id + 1]};
  const auto above = static_cast<filling::Vertex>(all.size());
  for (const filling::Triangle& triangle : triangulate_polygon(points, all, edges, above))
    filled.corners.insert(filled.corners.end(), triangle.begin(), triangle.end());
  return filled;
}

}  // namespace

std::vector<std::uint32_t> cut_prisms(const Mesh& frame) {
  const auto stride = static_cast<std::uint32_t>(frame.vertices.size());
  const std::size_t width = frame.corners_per_simplex;
  std::vector<std::uint32_t> corners;
  std::vector<std::uint32_t> simplex;
  for (std::size_t at = 0; at < frame.corners.size(); at += width) {
    simplex.assign(&frame.corners[at], &frame.corners[at] + width);
    if (width == 3) std::swap(simplex[0], simplex[1]);
    for (std::size_t move = 0; move < width; ++move) {
      corners.insert(corners.end(), simplex.begin(), simplex.end());
      corners.push_back(*std::ranges::min_element(simplex) += stride);
    }
  }
  return corners;
}

Mesh cap_of(const Mesh& surface) {
  if (!can_be_filled(surface)) return cones_over(surface);
  Mesh filled = fill_surface(surface);
  if (filled.size() == 0) return cones_over(surface);
  if (!is_oriented(surface) || is_bounded_by(filled, surface)) return filled;
  for (std::size_t id = 0; id < filled.size(); ++id) reverse_simplex(filled, id);
  return is_bounded_by(filled, surface) ? filled : cones_over(surface);
}

Mesh cap_of_clean(const Mesh& surface) {
  if (surface.corners_per_simplex == 2) return fill_outline(surface);
  Mesh filled = fill_surface(surface);
  return filled.size() > 0 ? filled : cones_over(surface);
}

void add_cap(const Mesh& cap, End end, const Point& shift, std::size_t first_vertex,
             std::size_t vertex_count, Mesh& sides) {
  const std::size_t first_inner = sides.vertices.size();
  for (const Point& inner : std::span(cap.vertices).subspan(vertex_count))
    sides.vertices.push_back(inner + shift);
  const std::size_t first = sides.size();
  for (const std::uint32_t corner : cap.corners) {
    sides.corners.push_back(static_cast<std::uint32_t>(
        corner < vertex_count ? first_vertex + corner : first_inner + corner - vertex_count));
  }
  for (std::size_t id = first; id < sides.size() && end == End::first; ++id)
    reverse_simplex(sides, id);
}

}  // namespace exact4::detail
