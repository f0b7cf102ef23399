#include <exact4/meshes/detail/filling/polygon.hpp>

#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/meshes/detail/filling/ensure.hpp>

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

/// Covers the convex hull, one triangle at a time. That cannot get stuck, since edges that do not
/// cross are always part of some triangulation.
class GiftWrapping {
 public:
  GiftWrapping(const VertexTable& points, const std::vector<Vertex>& vertices,
               const std::vector<Segment>& edges, Vertex above)
      : points_(points), vertices_(vertices), given_(edges), above_(above), edges_(edges) {
    std::vector<Segment> front{edges[0], {edges[0][1], edges[0][0]}};
    while (!front.empty()) {
      InterruptAccess::poll();
      const auto [a, b] = front.back();
      front.pop_back();
      if (left_of_.contains({a, b})) continue;
      const Vertex c = tip_for(a, b);
      if (c == none) continue;
      triangles_.push_back({a, b, c});
      for (const auto& [from, to] : {Segment{a, b}, {b, c}, {c, a}}) {
        left_of_[{from, to}] = static_cast<std::uint32_t>(triangles_.size());
        if (left_of_.contains({to, from})) continue;
        edges_.push_back({from, to});
        front.push_back({to, from});
      }
    }
  }

  /// The triangles that an odd number of the given edges separate from the outside.
  std::vector<Triangle> enclosed() const {
    Agreement parity(triangles_.size() + 1);
    for (const auto& [edge, triangle] : left_of_) {
      const auto opposite = left_of_.find({edge[1], edge[0]});
      parity.link(triangle, opposite == left_of_.end() ? 0 : opposite->second,
                  occurrences(given_, sorted(edge)) % 2 != 0);
    }
    std::vector<Triangle> kept;
    for (std::uint32_t at = 0; at < triangles_.size(); ++at) {
      if (parity.find(at + 1).reversed) kept.push_back(triangles_[at]);
    }
    return kept;
  }

 private:
  Sign turn(Vertex a, Vertex b, Vertex c) const { return points_.orientation({a, b, c, above_}); }

  /// Of the angle at c, roughly.
  double cosine(Vertex a, Vertex b, Vertex c) const {
    const Vector3 u = points_.near(a) - points_.near(c);
    const Vector3 v = points_.near(b) - points_.near(c);
    const double squares = dot(u, u) * dot(v, v);
    return squares > 0 ? dot(u, v) / std::sqrt(squares) : 1;
  }

  /// The third corner of the triangle left of the edge: of those whose triangle holds no vertex and
  /// crosses no edge, the one with the widest angle. `none` if the edge is on the convex hull.
  Vertex tip_for(Vertex a, Vertex b) const {
    std::vector<std::pair<double, Vertex>> tips;
    for (const Vertex c : vertices_) {
      if (turn(a, b, c) == Sign::positive) tips.emplace_back(cosine(a, b, c), c);
    }
    const auto is_open = [&](Vertex c) {
      return is_clear({a, c}) && is_clear({b, c}) &&
             std::ranges::none_of(tips, [&](const auto& tip) {
               return tip.second != c && turn(b, c, tip.second) != Sign::negative &&
                      turn(c, a, tip.second) != Sign::negative;
             });
    };
    if (tips.empty()) return none;
    if (const Vertex best = std::ranges::min(tips).second; is_open(best)) return best;
    std::ranges::sort(tips);
    const auto found = std::ranges::find_if(tips, is_open, &std::pair<double, Vertex>::second);
    ensure(found != tips.end(), "each edge of a polygon has a triangle");
    return found->second;
  }

  bool are_apart(const Segment& first, const Segment& second) const {
    for (int axis = 0; axis < 3; ++axis) {
      const auto range = [&](const Segment& edge) {
        return std::minmax(points_.near(edge[0])[axis], points_.near(edge[1])[axis]);
      };
      if (std::max(range(first).first - range(second).second,
                   range(second).first - range(first).second) > margin) {
        return true;
      }
    }
    return false;
  }

  bool is_clear(const Segment& edge) const {
    const auto straddles = [&](const Segment& ends, const Segment& line) {
      return turn(line[0], line[1], ends[0]) * turn(line[0], line[1], ends[1]) == Sign::negative;
    };
    return std::ranges::none_of(edges_, [&](const Segment& other) {
      return !are_apart(edge, other) && straddles(other, edge) && straddles(edge, other);
    });
  }

  /// Enough for vertices as far out as the vertex table's enclosure.
  static constexpr double margin = 0x1p10 * VertexTable::tolerance;

  const VertexTable& points_;
  const std::vector<Vertex>& vertices_;
  const std::vector<Segment>& given_;
  Vertex above_;
  std::vector<Segment> edges_;
  std::vector<Triangle> triangles_;
  /// Counted from 1, as 0 stands for the outside.
  std::map<Segment, std::uint32_t> left_of_;
};

}  // namespace

Vertex vertex_above(VertexTable& points) {
  const Vertex count = points.size();
  const Tetrahedron enclosure = points.add_enclosure();
  for (Vertex third = 2; third < count; ++third) {
    for (const Vertex corner : enclosure) {
      if (points.orientation({0, 1, third, corner}) != Sign::zero) return corner;
    }
  }
  ensure(false, "a polygon spans a plane");
  return none;
}

std::vector<Triangle> triangulate_polygon(const VertexTable& points,
                                          const std::vector<Vertex>& vertices,
                                          std::vector<Segment> edges, Vertex above) {
  if (const auto cycle = cycle_of(vertices, edges)) {
    if (std::vector<Triangle> fan = fan_of(points, *cycle, above); !fan.empty()) return fan;
  }
  for (Segment& edge : edges) edge = sorted(edge);
  std::ranges::sort(edges);
  return GiftWrapping(points, vertices, edges, above).enclosed();
}

}  // namespace exact4::detail::filling
