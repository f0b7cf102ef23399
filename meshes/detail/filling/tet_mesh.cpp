#include <exact4/meshes/detail/filling/tet_mesh.hpp>

namespace exact4::detail::filling {

bool can_replace(const VertexTable& points, std::span<const Tetrahedron> star, Vertex old,
                 Vertex fresh) {
  return std::ranges::all_of(star, [&](const Tetrahedron& corners) {
    return (fresh != old && contains(corners, fresh)) ||
           points.orientation(replaced(corners, old, fresh)) == Sign::positive;
  });
}

std::vector<Vertex> link_of(std::span<const Tetrahedron> star, Vertex centre) {
  std::vector<Vertex> link;
  link.reserve(3 * star.size());
  for (const Tetrahedron& corners : star) {
    for (const Vertex corner : opposite(corners, centre)) link.push_back(corner);
  }
  sort_unique(link);
  return link;
}

std::vector<Tetrahedron> TetMesh::star(Vertex vertex) const {
  std::vector<Tetrahedron> result;
  result.reserve(at(vertex).size());
  for (const Id id : at(vertex)) result.push_back(tetrahedra_[id]);
  return result;
}

std::span<const TetMesh::Id> TetMesh::shortest_star(std::span<const Vertex> face) const {
  return at(std::ranges::min(face, {}, [&](Vertex vertex) { return at(vertex).size(); }));
}

bool TetMesh::has(Id id, std::span<const Vertex> face) const {
  const auto [a, b, c, d] = tetrahedra_[id];
  bool has_all = true;
  for (const Vertex v : face) has_all &= (a == v) | (b == v) | (c == v) | (d == v);
  return has_all;
}

std::vector<TetMesh::Id> TetMesh::around(std::span<const Vertex> face) const {
  std::vector<Id> ids;
  for (const Id id : shortest_star(face)) {
    if (has(id, face)) ids.push_back(id);
  }
  return ids;
}

TetMesh::Id TetMesh::find(std::span<const Vertex> face, Id except) const {
  for (const Id id : shortest_star(face)) {
    if (id != except && has(id, face)) return id;
  }
  return none;
}

void TetMesh::add(const Tetrahedron& corners) {
  if (vacant_.empty()) {
    vacant_.push_back(capacity());
    tetrahedra_.emplace_back();
  }
  const Id id = vacant_.back();
  vacant_.pop_back();
  tetrahedra_[id] = corners;
  for (const Vertex corner : corners) {
    if (corner >= stars_.size()) stars_.resize(corner + 1);
    if (stars_[corner].empty()) stars_[corner].reserve(32);
    stars_[corner].push_back(id);
  }
}

void TetMesh::remove(Id id) {
  for (const Vertex corner : tetrahedra_[id]) {
    std::vector<Id>& ids = stars_[corner];
    *std::find(ids.rbegin(), ids.rend(), id) = ids.back();
    ids.pop_back();
  }
  tetrahedra_[id][0] = none;
  vacant_.push_back(id);
}

void TetMesh::remove_star(Vertex vertex) {
  while (!at(vertex).empty()) remove(at(vertex).back());
}

void TetMesh::add_cone(std::span<const Tetrahedron> star, Vertex old, Vertex fresh) {
  for (const Tetrahedron& corners : star) {
    if (!contains(corners, fresh)) add(replaced(corners, old, fresh));
  }
}

void TetMesh::split(std::span<const Vertex> face, Vertex vertex) {
  for (const Id id : around(face)) {
    const Tetrahedron corners = tetrahedra_[id];
    remove(id);
    for (const Vertex corner : face) add(replaced(corners, corner, vertex));
  }
}

}  // namespace exact4::detail::filling
