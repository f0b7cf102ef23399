#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/meshes/detail/filling/ensure.hpp>
#include <exact4/meshes/detail/filling/recovery.hpp>

#include <utility>

namespace exact4::detail::filling {

void shorten_coordinates(VertexTable& points, std::span<const Tetrahedron> star, Vertex centre) {
  const auto fits_at = [&](Homogeneous<3> point) {
    points.move(centre, std::move(point));
    return can_replace(points, star, centre, centre);
  };
  Homogeneous<3> target = points.exact(centre);
  if (fits_at(points.middle(link_of(star, centre)))) target = points.exact(centre);
  // The first grid that fits may fit barely, and leave slivers.
  constexpr long spare_bits = 2;
  for (long bits = 1;; bits += 1 + bits / 4) {
    if (fits_at(points.snapped(target, bits)) &&
        fits_at(points.snapped(target, bits + spare_bits))) {
      return;
    }
  }
}

BoundaryRecovery::BoundaryRecovery(VertexTable& points, const Polyhedron& polyhedron,
                                   bool may_give_up)
    : points_(points), polyhedron_(polyhedron) {
  const Vertex given = points.size();
  const Tetrahedron enclosure = points.add_enclosure();
  mesh_ = triangulate_points(points, given, enclosure);
  first_added_ = points.size();
  for (Vertex vertex = 0; vertex < first_added_; ++vertex)
    carriers_.push_back({vertex, none, none});

  const std::size_t most = 4 * std::size_t{mesh_.capacity()} + 30'000;
  const auto gives_up = [&] {
    if (!may_give_up || mesh_.capacity() <= most) return false;
    mesh_ = {};
    return true;
  };
  for (const Segment& edge : polyhedron.edges) {
    recover_edge(edge);
    if (gives_up()) return;
  }
  for (const Triangle& triangle : polyhedron.triangles) {
    recover_triangle(triangle);
    if (gives_up()) return;
  }
  remove_outside(enclosure[0]);
  merge_all();
  for (Vertex vertex = points.size(); vertex-- > first_added_;) {
    if (!mesh_.at(vertex).empty() && !try_merging(vertex)) push_off(vertex);
  }
  merge_all();
  for (Vertex vertex = first_added_; vertex < points.size(); ++vertex) {
    if (!mesh_.at(vertex).empty()) shorten_coordinates(points, mesh_.star(vertex), vertex);
  }
}

std::vector<Tetrahedron> BoundaryRecovery::tetrahedra() const {
  std::vector<Tetrahedron> all;
  for (TetMesh::Id id = 0; id < mesh_.capacity(); ++id) {
    if (mesh_.is_live(id)) all.push_back(mesh_[id]);
  }
  return all;
}

/// It has no position yet: most are merged away before they need one.
Vertex BoundaryRecovery::add_vertex(const Carrier& carrier) {
  carriers_.push_back(carrier);
  return points_.add({0, 0, 0, 1});
}

bool BoundaryRecovery::lies_on(Vertex vertex, const Carrier& simplex) const {
  return carriers_[vertex] != interior && std::ranges::all_of(carriers_[vertex], [&](Vertex end) {
           return end == none || contains(simplex, end);
         });
}

std::size_t BoundaryRecovery::sides_of(const Triangle& face) const {
  Triangle hull = interior;
  std::size_t size = 0;
  for (const Vertex vertex : face) {
    if (carriers_[vertex] == interior) return 0;
    for (const Vertex end : carriers_[vertex]) {
      if (end == none || contains(hull, end)) continue;
      if (size == 3) return 0;
      hull[size++] = end;
    }
  }
  return occurrences(polyhedron_.triangles, sorted(hull));
}

/// Collapses an edge from the vertex, if that turns nothing over and stays within its carrier.
bool BoundaryRecovery::try_merging(Vertex vertex) {
  InterruptAccess::poll();
  const std::vector<Tetrahedron> star = mesh_.star(vertex);
  for (const Vertex target : link_of(star, vertex)) {
    if ((carriers_[vertex] == interior || lies_on(target, carriers_[vertex])) &&
        can_replace(points_, star, vertex, target)) {
      mesh_.remove_star(vertex);
      mesh_.add_cone(star, vertex, target);
      return true;
    }
  }
  return false;
}

void BoundaryRecovery::merge_all() {
  for (bool has_merged = true; has_merged;) {
    has_merged = false;
    for (Vertex vertex = points_.size(); vertex-- > first_added_;) {
      if (!mesh_.at(vertex).empty() && try_merging(vertex)) has_merged = true;
    }
  }
}

/// Puts a vertex near the sum of its carrier's corners with these weights, which is a valid place.
/// The weights are cut short, as exact ones would grow from each added vertex to the next.
void BoundaryRecovery::place(Vertex vertex, const std::vector<mpz_class>& weights) {
  const Carrier& carrier = carriers_[vertex];
  points_.inherit_tags(vertex, {carrier.data(), weights.size()});
  const std::vector<Tetrahedron> star = mesh_.star(vertex);
  const long shortest = bit_length(
      std::ranges::min(weights, {}, [](const mpz_class& weight) { return bit_length(weight); }));
  for (long bits = 12;; bits *= 2) {
    Homogeneous<3> point;
    for (std::size_t k = 0; k < weights.size(); ++k) {
      const mpz_class weight = abs(weights[k]) >> std::max(shortest - bits, 0L);
      point = combination(1, point, weight, points_.exact(carrier[k]));
    }
    points_.move(vertex, std::move(point));
    if (can_replace(points_, star, vertex, vertex)) return;
    ensure(bits < shortest, "a crossing splits its face");
  }
}

/// The face of the link of `from` through which the segment to `towards`, which is no neighbour of
/// it, leaves its star.
std::vector<Vertex> BoundaryRecovery::exit_face(Vertex from, Vertex towards) const {
  for (const TetMesh::Id id : mesh_.at(from)) {
    std::vector<Vertex> face;
    bool leads_there = true;
    for (const Vertex corner : opposite(mesh_[id], from)) {
      const Sign side = points_.orientation(replaced(mesh_[id], corner, towards));
      leads_there = side != Sign::negative;
      if (!leads_there) break;
      if (side == Sign::positive) face.push_back(corner);
    }
    if (leads_there) return face;
  }
  return {};
}

void BoundaryRecovery::recover_edge(const Segment& edge) {
  InterruptAccess::poll();
  for (Vertex from = edge[0]; mesh_.find(Segment{from, edge[1]}) == none;) {
    std::vector<Vertex> face = exit_face(from, edge[1]);
    ensure(face.size() > 1, "no vertex lies within an edge");
    const Vertex vertex = add_vertex({edge[0], edge[1], none});
    // The plane of a triangle of the link that has this face gives the crossing's place.
    face.push_back(from);
    const auto [a, b, c] = opposite(mesh_[mesh_.find(face)], from);
    face.pop_back();
    mesh_.split(face, vertex);
    if (try_merging(vertex)) continue;
    const Homogeneous<3> plane =
        plane_through(points_.exact(a), points_.exact(b), points_.exact(c));
    place(vertex, {dot(plane, points_.exact(edge[1])), dot(plane, points_.exact(edge[0]))});
    from = vertex;
  }
}

/// An edge in the link of `from` that passes through the triangle's interior, or nones.
Segment BoundaryRecovery::crossing_edge(Vertex from, const Triangle& triangle) const {
  const auto [a, b, c] = triangle;
  for (const TetMesh::Id id : mesh_.at(from)) {
    const Triangle face = opposite(mesh_[id], from);
    std::array<Sign, 3> sides{};
    for (int k = 0; k < 3; ++k) {
      if (!lies_on(face[k], triangle)) sides[k] = points_.orientation({a, b, c, face[k]});
    }
    for (int k = 0; k < 3; ++k) {
      if (sides[k] * sides[(k + 1) % 3] != Sign::negative) continue;
      const Vertex p = face[k];
      const Vertex q = face[(k + 1) % 3];
      const Sign way = sides[(k + 1) % 3];
      if (points_.orientation({p, q, a, b}) == way && points_.orientation({p, q, b, c}) == way &&
          points_.orientation({p, q, c, a}) == way) {
        return {p, q};
      }
    }
  }
  return {none, none};
}

// Once its edges are in the mesh and no edge crosses it, a triangle is a union of faces.
void BoundaryRecovery::recover_triangle(const Triangle& triangle) {
  if (mesh_.find(triangle) != none) return;
  std::vector<Vertex> on_it(triangle.begin(), triangle.end());
  for (std::size_t at = 0; at < on_it.size(); ++at) {  // NOLINT(modernize-loop-convert): it grows.
    for (const TetMesh::Id id : mesh_.at(on_it[at])) {
      for (const Vertex corner : mesh_[id]) {
        if (lies_on(corner, triangle) && !contains(on_it, corner)) on_it.push_back(corner);
      }
    }
  }
  // A split can bring a crossing edge into the link of a vertex that was looked at before.
  for (std::size_t at = 0, clean = 0; clean < on_it.size();) {
    const Segment edge = crossing_edge(on_it[at], triangle);
    if (edge[0] == none) {
      at = (at + 1) % on_it.size();
      ++clean;
      continue;
    }
    clean = 0;
    const Vertex vertex = add_vertex(triangle);
    mesh_.split(edge, vertex);
    if (try_merging(vertex)) continue;
    std::vector<mpz_class> weights(3);
    for (int k = 0; k < 3; ++k) {
      weights[k] = dot(plane_through(points_.exact(edge[0]), points_.exact(edge[1]),
                                     points_.exact(triangle[(k + 1) % 3])),
                       points_.exact(triangle[(k + 2) % 3]));
    }
    place(vertex, weights);
    on_it.push_back(vertex);
  }
}

/// Spreads from a corner of the enclosure. A triangle that is listed once has the region on one
/// side.
void BoundaryRecovery::remove_outside(Vertex outer) {
  enum class Place : char { unknown, outside, inside };
  std::vector<Place> places(mesh_.capacity(), Place::unknown);
  std::vector<TetMesh::Id> pending{mesh_.at(outer).front()};
  places[pending[0]] = Place::outside;
  while (!pending.empty()) {
    const TetMesh::Id id = pending.back();
    pending.pop_back();
    for (const Vertex corner : mesh_[id]) {
      const TetMesh::Id next = mesh_.neighbour(id, corner);
      if (next == none) continue;
      const bool changes = sides_of(opposite(mesh_[id], corner)) == 1;
      const Place place = (places[id] == Place::inside) != changes ? Place::inside : Place::outside;
      ensure(places[next] == Place::unknown || places[next] == place, "a polyhedron is closed");
      if (std::exchange(places[next], place) == Place::unknown) pending.push_back(next);
    }
  }
  for (TetMesh::Id id = 0; id < places.size(); ++id) {
    if (places[id] == Place::outside) mesh_.remove(id);
  }
}

}  // namespace exact4::detail::filling
