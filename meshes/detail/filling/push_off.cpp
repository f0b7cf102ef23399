#include <exact4/meshes/detail/filling/recovery.hpp>

#include <map>
#include <utility>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/filling/ensure.hpp>
#include <exact4/meshes/detail/filling/polygon.hpp>

// The boundary divides the star of a vertex that lies on it into sectors. Each flat part of the
// boundary is cut anew without the vertex, and each sector is coned from a point close to the
// vertex, which sees all of it.
namespace exact4::detail::meshing {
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

/// Each ascending.
std::array<Segment, 3> far_edges(const Tetrahedron& corners, Vertex centre) {
  const auto [a, b, c] = sorted(opposite(corners, centre));
  return {{{a, b}, {a, c}, {b, c}}};
}

/// The paths between the ends of an edge, or the one cycle if there are no ends.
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
std::vector<Segment> Filling::rim_round(Vertex vertex, const Triangle* plane) const {
  const auto is_in_plane = [&](Vertex other) {
    return frame_.orientation({(*plane)[0], (*plane)[1], (*plane)[2], other}) == Sign::zero;
  };
  std::vector<Segment> rim;
  for (const Complex::Id id : complex_.at(vertex)) {
    for (const Segment& edge : far_edges(complex_[id], vertex)) {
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
void Filling::cut_star(Vertex vertex, const Triangle& plane) {
  std::vector<Segment> edges;
  for (const Complex::Id id : complex_.at(vertex)) {
    for (const Segment& edge : far_edges(complex_[id], vertex)) edges.push_back(edge);
  }
  sort_unique(edges);
  const Row row =
      plane_through(frame_.exact(plane[0]), frame_.exact(plane[1]), frame_.exact(plane[2]));
  for (const auto& [p, q] : edges) {
    const mpz_class at_p = dot(row, frame_.exact(p));
    const mpz_class at_q = dot(row, frame_.exact(q));
    if (sgn(at_p) * sgn(at_q) >= 0) continue;
    const Row crossing = combination(abs(at_q), frame_.exact(p), abs(at_p), frame_.exact(q));
    const Vertex fresh = add_vertex(interior);
    frame_.move(fresh, step(frame_.exact(vertex), crossing, 0, false));
    complex_.split(Triangle{vertex, p, q}, fresh);
  }
}

void Filling::push_off(Vertex vertex) {
  InterruptAccess::poll();
  const Vertex first_fresh = frame_.size();
  std::vector<Vertex> link = link_of(complex_.star(vertex), vertex);
  std::vector<Vertex> ends;
  if (carriers_[vertex][2] == none) {
    for (const Vertex other : link) {
      if (lies_on(other, carriers_[vertex])) ends.push_back(other);
    }
    ensure(ends.size() == 2, "a vertex on an edge has two neighbours there");
  }
  std::vector<Segment> rim = rim_round(vertex, nullptr);
  if (!ends.empty() && paths_of(rim, ends).size() < 2) {
    // No point sees all of a sector that goes right round the edge.
    const Triangle plane{ends[0], ends[1],
                         rim.empty() ? first_other(link, ends) : first_other(rim[0], ends)};
    cut_star(vertex, plane);
    rim = rim_round(vertex, &plane);
  }

  std::vector<Flap> flaps;
  for (std::vector<Segment>& path : paths_of(rim, ends)) {
    Flap& flap = flaps.emplace_back(Flap{path});
    flap.above = *std::ranges::find_if(link, [&](Vertex other) {
      return frame_.orientation({vertex, path[0][0], path[0][1], other}) != Sign::zero;
    });
    if (!ends.empty()) path.push_back({ends[0], ends[1]});
    std::vector<Vertex> corners;
    for (const Segment& edge : path) corners.insert(corners.end(), edge.begin(), edge.end());
    sort_unique(corners);
    flap.triangles = triangulate_polygon(frame_, corners, std::move(path), flap.above);
  }

  const std::vector<Tetrahedron> star = complex_.star(vertex);
  complex_.remove_star(vertex);
  const auto inner_faces = [&](const Tetrahedron& corners) {
    std::vector<Segment> keys;
    for (const Segment& edge : far_edges(corners, vertex)) {
      if (!std::ranges::binary_search(rim, edge)) keys.push_back(edge);
    }
    return keys;
  };
  for (std::vector<Tetrahedron>& sector : connected_sets(star, inner_faces)) {
    refill_sector(std::move(sector), vertex, flaps);
  }
  for (Vertex fresh = first_fresh; fresh < frame_.size(); ++fresh) {
    if (!try_merging(fresh)) settle(frame_, complex_.star(fresh), fresh);
  }
}

void Filling::refill_sector(std::vector<Tetrahedron> sector, Vertex vertex,
                            std::span<const Flap> flaps) {
  // The cones over the flaps are flat for as long as `vertex` is their apex.
  std::vector<Tetrahedron> lids;
  std::vector<Vertex> in_flaps;
  Vertex inner = none;
  for (const Flap& flap : flaps) {
    const auto [p, q] = flap.rim[0];
    const auto beside = std::ranges::find_if(sector, [p = p, q = q](const Tetrahedron& corners) {
      return contains(corners, p) && contains(corners, q);
    });
    if (beside == sector.end()) continue;
    inner = first_other(*beside, Triangle{vertex, p, q});
    in_flaps.push_back(lies_on(p, carriers_[vertex]) ? q : p);
    const bool is_above =
        frame_.orientation({vertex, p, q, inner}) == frame_.orientation({vertex, p, q, flap.above});
    for (const auto& [a, b, c] : flap.triangles) {
      lids.push_back(is_above ? Tetrahedron{a, b, c, vertex} : Tetrahedron{b, a, c, vertex});
    }
  }
  sector.insert(sector.end(), lids.begin(), lids.end());
  const std::vector<Vertex> link = link_of(sector, vertex);
  for (const Vertex apex : link) {
    if (can_replace(frame_, sector, vertex, apex)) return complex_.add_cone(sector, vertex, apex);
  }

  // After the mean of the link come the ways into a flat, a convex and a reflex sector.
  const Row between = frame_.middle(in_flaps);
  const std::array<std::pair<Row, bool>, 4> ways{{{frame_.middle(link), false},
                                                  {frame_.exact(inner), false},
                                                  {between, false},
                                                  {between, true}}};
  const Vertex apex = add_vertex(interior);
  for (const auto& [target, away] : ways) {
    for (long halvings = 1;; halvings += 1 + halvings / 4) {
      frame_.move(apex, step(frame_.exact(vertex), target, halvings, away));
      if (!can_replace(frame_, lids, vertex, apex)) break;
      if (can_replace(frame_, sector, vertex, apex)) return complex_.add_cone(sector, vertex, apex);
    }
  }
  ensure(false, "a sector can be seen from near its vertex");
}

}  // namespace exact4::detail::meshing
