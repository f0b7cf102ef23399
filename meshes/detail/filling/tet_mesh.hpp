#pragma once

#include <span>
#include <vector>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/meshes/detail/filling/vertex_table.hpp>

// A mesh that is edited one star or cavity at a time. It stores no neighbours: they are found in
// the stars.
namespace exact4::detail::filling {

inline Tetrahedron replaced(Tetrahedron corners, Vertex old, Vertex fresh) {
  for (Vertex& corner : corners) corner = corner == old ? fresh : corner;
  return corners;
}

/// The other three corners, in their order.
inline Triangle opposite(const Tetrahedron& corners, Vertex corner) {
  Triangle face{};
  std::size_t size = 0;
  for (const Vertex other : corners) {
    if (other != corner && size < 3) face[size++] = other;
  }
  return face;
}

/// Whether the tetrahedra round `old` are positive with `fresh` in its place, apart from those
/// that vanish because they have both.
bool can_replace(const VertexTable& points, std::span<const Tetrahedron> star, Vertex old,
                 Vertex fresh);

/// The corners other than `centre`, ascending.
std::vector<Vertex> link_of(std::span<const Tetrahedron> star, Vertex centre);

/// Positive tetrahedra in R^3 that meet face to face.
class TetMesh {
 public:
  using Id = std::uint32_t;

  const Tetrahedron& operator[](Id id) const { return tetrahedra_[id]; }
  /// Above every id.
  Id capacity() const { return static_cast<Id>(tetrahedra_.size()); }
  bool is_live(Id id) const { return tetrahedra_[id][0] != none; }

  /// The tetrahedra at a vertex.
  std::span<const Id> at(Vertex vertex) const {
    return vertex < stars_.size() ? std::span<const Id>(stars_[vertex]) : std::span<const Id>();
  }
  std::vector<Tetrahedron> star(Vertex vertex) const;
  /// The tetrahedra that have all these corners.
  std::vector<Id> around(std::span<const Vertex> face) const;
  /// A tetrahedron other than `except` that has all these corners, or none.
  Id find(std::span<const Vertex> face, Id except = none) const;
  Id neighbour(Id id, Vertex corner) const { return find(opposite(tetrahedra_[id], corner), id); }

  void add(const Tetrahedron& corners);
  void remove(Id id);
  void remove_star(Vertex vertex);
  /// Adds those of replaced(star, old, fresh) that do not vanish.
  void add_cone(std::span<const Tetrahedron> star, Vertex old, Vertex fresh);
  /// Puts a new vertex into an edge, a triangle or a tetrahedron.
  void split(std::span<const Vertex> face, Vertex vertex);

 private:
  std::span<const Id> shortest_star(std::span<const Vertex> face) const;
  bool has(Id id, std::span<const Vertex> face) const;

  std::vector<Tetrahedron> tetrahedra_;
  std::vector<Id> vacant_;
  std::vector<std::vector<Id>> stars_;
};

/// A nearly Delaunay mesh of the vertex table's first vertices, inside the positive tetrahedron
/// `enclosure`, whose corners follow them.
TetMesh triangulate_points(const VertexTable& points, Vertex count, const Tetrahedron& enclosure);

}  // namespace exact4::detail::filling
