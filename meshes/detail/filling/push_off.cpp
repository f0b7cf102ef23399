#include <exact4/meshes/detail/filling/recovery.hpp>

#include <map>
#include <utility>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/filling/ensure.hpp>
#include <exact4/meshes/detail/filling/polygon.hpp>

// Takes an added vertex off the polyhedron's boundary. Round the vertex, that boundary is flat
// polygons: one if its carrier is a triangle, and one for each given triangle at it if its carrier
// is an edge. They divide its star into *sectors*. Each polygon is triangulated again without the
// vertex, and each sector, closed by those triangles, becomes a cone from a new apex.
//
// Such an apex exists. Every point close enough to the vertex sees the sector's far faces, and the
// one or two planes that bound the sector leave directions from which their triangles are seen too.
// Only a sector that goes right round an edge has none, so its star is first split along a plane.
namespace exact4::detail::filling {
namespace {

/// Groups the items that share a key.
template <class Item, class KeysOf>
std::vector<std::vector<Item>> connected_sets(const std::vector<Item>& items, KeysOf keys_of) {
  Agreement sets(items.size());
  std::map<Segment, std::uint32_t> first_with;
  for (std::uint32_t at = 0; at < items.size(); ++at) {
    for (const Segment& key : keys_of(items[at])) {
      sets.link(first_with.try_emplace(key, at).first->second, at, false);
    }
  }
  std::vector<std::vector<Item>> groups(items.size());
  for (std::uint32_t at = 0; at < items.size(); ++at)
    groups[sets.find(at).root].push_back(items[at]);
  std::erase_if(groups, [](const std::vector<Item>& group) { return group.empty(); });
  return groups;
}

/// The edges of the triangle opposite `centre`, each ascending.
std::array<Segment, 3> far_edges(const Tetrahedron& corners, Vertex centre) {
  const auto [a, b, c] = sorted(opposite(corners, centre));
  return {{{a, b}, {a, c}, {b, c}}};
}

/// The rim of each polygon: a path from one of the two `ends` to the other or, without ends, a
/// cycle.
std::vector<std::vector<Segment>> paths_of(const std::vector<Segment>& rim,
                                           const std::vector<Vertex>& ends) {
  return connected_sets(rim, [&](const Segment& edge) {
    std::vector<Segment> keys;
    for (const Vertex vertex : edge) {
      if (!contains(ends, vertex)) keys.push_back({vertex, vertex});
    }
    return keys;
  });
}

Vertex first_other(std::span<const Vertex> vertices, std::span<const Vertex> excluded) {
  return *std::ranges::find_if(vertices, [&](Vertex v) { return !contains(excluded, v); });
}

}  // namespace

/// The far edges of the faces at the vertex that lie in the plane or, without one, in the boundary.
std::vector<Segment> BoundaryRecovery::rim_round(Vertex vertex, const Triangle* plane) const {
  const auto is_in_plane = [&](Vertex other) {
    return points_.orientation({(*plane)[0], (*plane)[1], (*plane)[2], other}) == Sign::zero;
  };
  std::vector<Segment> rim;
  for (const TetMesh::Id id : mesh_.at(vertex)) {
    for (const Segment& edge : far_edges(mesh_[id], vertex)) {
      if (plane != nullptr ? std::ranges::all_of(edge, is_in_plane)
                           : sides_of({vertex, edge[0], edge[1]}) > 0) {
        rim.push_back(edge);
      }
    }
  }
  sort_unique(rim);
  return rim;
}

/// Splits the faces at the vertex until none crosses the plane, and leaves its link alone.
void BoundaryRecovery::split_star_along(Vertex vertex, const Triangle& plane) {
  std::vector<Segment> edges;
  for (const TetMesh::Id id : mesh_.at(vertex)) {
    for (const Segment& edge : far_edges(mesh_[id], vertex)) edges.push_back(edge);
  }
  sort_unique(edges);
  const Homogeneous<3> height =
      plane_through(points_.exact(plane[0]), points_.exact(plane[1]), points_.exact(plane[2]));
  for (const auto& [p, q] : edges) {
    const mpz_class at_p = dot(height, points_.exact(p));
    const mpz_class at_q = dot(height, points_.exact(q));
    if (sgn(at_p) * sgn(at_q) >= 0) continue;
    const Homogeneous<3> crossing =
        combination(abs(at_q), points_.exact(p), abs(at_p), points_.exact(q));
    const Vertex fresh = add_vertex(interior);
    points_.move(fresh, step(points_.exact(vertex), crossing, 0, false));
    mesh_.split(Triangle{vertex, p, q}, fresh);
  }
}

void BoundaryRecovery::push_off(Vertex vertex) {
  InterruptAccess::poll();
  const Vertex first_fresh = points_.size();
  std::vector<Vertex> link = link_of(mesh_.star(vertex), vertex);
  std::vector<Vertex> ends;  // If the carrier is an edge: the two neighbours on it.
  if (carriers_[vertex][2] == none) {
    for (const Vertex other : link) {
      if (lies_on(other, carriers_[vertex])) ends.push_back(other);
    }
    ensure(ends.size() == 2, "a vertex on an edge has two neighbours there");
  }
  std::vector<Segment> rim = rim_round(vertex, nullptr);
  if (!ends.empty() && paths_of(rim, ends).size() < 2) {
    // With fewer than two polygons a sector goes right round the edge, and no point sees it all.
    const Triangle plane{ends[0], ends[1],
                         rim.empty() ? first_other(link, ends) : first_other(rim[0], ends)};
    split_star_along(vertex, plane);
    rim = rim_round(vertex, &plane);
  }

  std::vector<BoundaryPolygon> polygons;
  for (std::vector<Segment>& path : paths_of(rim, ends)) {
    BoundaryPolygon& polygon = polygons.emplace_back(BoundaryPolygon{path});
    polygon.above = *std::ranges::find_if(link, [&](Vertex other) {
      return points_.orientation({vertex, path[0][0], path[0][1], other}) != Sign::zero;
    });
    if (!ends.empty()) path.push_back({ends[0], ends[1]});
    std::vector<Vertex> corners;
    for (const Segment& edge : path) corners.insert(corners.end(), edge.begin(), edge.end());
    sort_unique(corners);
    polygon.triangles = triangulate_polygon(points_, corners, path, polygon.above);
  }

  const std::vector<Tetrahedron> star = mesh_.star(vertex);
  mesh_.remove_star(vertex);
  const auto inner_faces = [&](const Tetrahedron& corners) {
    std::vector<Segment> keys;
    for (const Segment& edge : far_edges(corners, vertex)) {
      if (!std::ranges::binary_search(rim, edge)) keys.push_back(edge);
    }
    return keys;
  };
  for (std::vector<Tetrahedron>& sector : connected_sets(star, inner_faces)) {
    refill_sector(std::move(sector), vertex, polygons);
  }
  for (Vertex fresh = first_fresh; fresh < points_.size(); ++fresh) {
    if (!try_merging(fresh)) shorten_coordinates(points_, mesh_.star(fresh), fresh);
  }
}

void BoundaryRecovery::refill_sector(std::vector<Tetrahedron> sector, Vertex vertex,
                                     std::span<const BoundaryPolygon> polygons) {
  // The caps join the polygons' new triangles to `vertex`. They are flat until the apex takes its
  // place, and are ordered to be positive if that lies on the sector's side.
  std::vector<Tetrahedron> caps;
  std::vector<Vertex> on_polygons;
  Vertex inner = none;
  for (const BoundaryPolygon& polygon : polygons) {
    const auto [p, q] = polygon.rim[0];
    const auto beside = std::ranges::find_if(sector, [p = p, q = q](const Tetrahedron& corners) {
      return contains(corners, p) && contains(corners, q);
    });
    if (beside == sector.end()) continue;
    inner = first_other(*beside, Triangle{vertex, p, q});
    on_polygons.push_back(lies_on(p, carriers_[vertex]) ? q : p);
    const bool is_above = points_.orientation({vertex, p, q, inner}) ==
                          points_.orientation({vertex, p, q, polygon.above});
    for (const auto& [a, b, c] : polygon.triangles) {
      caps.push_back(is_above ? Tetrahedron{a, b, c, vertex} : Tetrahedron{b, a, c, vertex});
    }
  }
  sector.insert(sector.end(), caps.begin(), caps.end());
  const std::vector<Vertex> link = link_of(sector, vertex);
  for (const Vertex apex : link) {
    if (can_replace(points_, sector, vertex, apex)) return mesh_.add_cone(sector, vertex, apex);
  }

  // The apex is sought on rays from the vertex, ever closer to it. The ray to the mean of the link
  // gives the best shapes, if it works. One of the others must: that to any inner vertex if the
  // sector is a half-space, that between its two polygons if it is less, and the opposite if more.
  const Homogeneous<3> between = points_.middle(on_polygons);
  const std::array<std::pair<Homogeneous<3>, bool>, 4> ways{{{points_.middle(link), false},
                                                             {points_.exact(inner), false},
                                                             {between, false},
                                                             {between, true}}};
  const Vertex apex = add_vertex(interior);
  for (const auto& [target, away] : ways) {
    for (long halvings = 1;; halvings += 1 + halvings / 4) {
      points_.move(apex, step(points_.exact(vertex), target, halvings, away));
      // Whether the caps are positive depends on the ray alone.
      if (!can_replace(points_, caps, vertex, apex)) break;
      if (can_replace(points_, sector, vertex, apex)) return mesh_.add_cone(sector, vertex, apex);
    }
  }
  ensure(false, "a sector can be seen from near its vertex");
}

}  // namespace exact4::detail::filling
