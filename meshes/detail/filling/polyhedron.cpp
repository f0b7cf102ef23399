#include <exact4/meshes/detail/filling/polyhedron.hpp>

#include <numeric>
#include <optional>
#include <tuple>
#include <utility>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/filling/recovery.hpp>

namespace exact4::detail::filling {
namespace {

/// The triangles, all turning one way, if they are one closed surface with nothing else to respect.
std::optional<std::vector<Triangle>> simple_shell(const Polyhedron& polyhedron,
                                                  Vertex vertex_count) {
  std::vector<Triangle> triangles = polyhedron.triangles;
  if (std::ranges::adjacent_find(triangles) != triangles.end()) return std::nullopt;
  std::vector<std::tuple<Segment, std::uint32_t, bool>> uses;
  std::vector<bool> is_used(vertex_count);
  for (std::uint32_t at = 0; at < triangles.size(); ++at) {
    const auto [a, b, c] = triangles[at];
    uses.insert(uses.end(), {{{a, b}, at, true}, {{b, c}, at, true}, {{a, c}, at, false}});
    is_used[a] = is_used[b] = is_used[c] = true;
  }
  if (contains(is_used, false) || uses.size() != 2 * polyhedron.edges.size()) return std::nullopt;

  std::ranges::sort(uses);
  Agreement agreement(triangles.size());
  for (std::size_t at = 0; at < uses.size(); at += 2) {
    const auto& [edge, first, first_ascends] = uses[at];
    const auto& [other_edge, second, second_ascends] = uses[at + 1];
    if (edge != polyhedron.edges[at / 2] || other_edge != edge) return std::nullopt;
    agreement.link(first, second, first_ascends == second_ascends);
  }
  for (std::uint32_t at = 0; at < triangles.size(); ++at) {
    const auto [root, reversed] = agreement.find(at);
    if (root != 0) return std::nullopt;
    if (reversed) std::swap(triangles[at][0], triangles[at][1]);
  }
  return triangles;
}

/// Empty unless the apex sees each triangle that it is no corner of.
std::vector<Tetrahedron> cone_over(const VertexTable& points, const std::vector<Triangle>& shell,
                                   Vertex apex) {
  std::vector<Tetrahedron> cone;
  Sign common = Sign::zero;
  for (const auto& [a, b, c] : shell) {
    if (apex == a || apex == b || apex == c) continue;
    const Sign side = points.orientation({a, b, c, apex});
    if (cone.empty()) common = side;
    if (side * common != Sign::positive) return {};
    cone.push_back(side == Sign::positive ? Tetrahedron{a, b, c, apex}
                                          : Tetrahedron{b, a, c, apex});
  }
  return cone;
}

std::vector<Tetrahedron> cone_from_inside(VertexTable& points, const std::vector<Triangle>& shell) {
  std::vector<Vertex> all(points.size());
  std::iota(all.begin(), all.end(), 0);
  const Vertex apex = points.add(points.middle(all));
  std::vector<Tetrahedron> cone = cone_over(points, shell, apex);
  if (cone.empty()) {
    points.remove_last();
  } else {
    shorten_coordinates(points, cone, apex);
  }
  return cone;
}

}  // namespace

std::vector<Tetrahedron> fill_polyhedron(VertexTable& points, Polyhedron polyhedron,
                                         bool may_give_up) {
  for (Segment& edge : polyhedron.edges) edge = sorted(edge);
  for (Triangle& triangle : polyhedron.triangles) {
    const auto [a, b, c] = triangle = sorted(triangle);
    polyhedron.edges.insert(polyhedron.edges.end(), {{a, b}, {a, c}, {b, c}});
  }
  std::ranges::sort(polyhedron.triangles);
  sort_unique(polyhedron.edges);

  if (const auto shell = simple_shell(polyhedron, points.size())) {
    for (Vertex apex = 0; apex < points.size(); ++apex) {
      poll_now_and_then(apex);
      if (auto cone = cone_over(points, *shell, apex); !cone.empty()) return cone;
    }
    // Among so many vertices, one more is a small price for a much quicker method.
    constexpr Vertex many = 32;
    if (points.size() >= many) {
      if (auto cone = cone_from_inside(points, *shell); !cone.empty()) return cone;
    }
  }
  return BoundaryRecovery(points, polyhedron, may_give_up).tetrahedra();
}

}  // namespace exact4::detail::filling
