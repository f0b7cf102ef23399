#include <exact4/meshes/detail/filling/tet_mesh.hpp>

#include <array>
#include <numeric>
#include <utility>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/random.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/determinant.hpp>
#include <exact4/meshes/delaunay.hpp>
#include <exact4/meshes/detail/filling/ensure.hpp>

// Bowyer and Watson's insertion: the tetrahedra whose spheres hold the new vertex form a cavity,
// which becomes a cone from it. The spheres are only approximate, so the cavity is cut back until
// exact signs show that the vertex sees all its boundary. If the cone would then swallow an earlier
// vertex, only the face that holds the new one is split.
namespace exact4::detail::filling {
namespace {

class DelaunayInsertion {
 public:
  DelaunayInsertion(const VertexTable& points, TetMesh& mesh) : points_(points), mesh_(mesh) {}

  void insert(Vertex vertex, Vertex nearby) {
    const std::vector<Vertex> face = locate(vertex, mesh_.at(nearby).front());
    grow_cavity(face, vertex);
    while (!cone_cavity(vertex)) continue;
    if (loses_vertex(vertex)) return mesh_.split(face, vertex);
    for (const Member& member : cavity_) {
      if (marks_[member.id] == vertex) mesh_.remove(member.id);
    }
    for (const Tetrahedron& corners : cone_) mesh_.add(corners);
  }

 private:
  struct Member {
    TetMesh::Id id;
    std::array<TetMesh::Id, 4> neighbours{};
  };

  /// The face that holds the vertex. A walk with random choices cannot circle for ever.
  std::vector<Vertex> locate(Vertex vertex, TetMesh::Id id) {
    std::vector<Vertex> face;
    for (bool has_moved = true; has_moved;) {
      has_moved = false;
      face.clear();
      const Tetrahedron corners = mesh_[id];
      const std::uint64_t first = random_.bits() % 4;
      for (std::uint64_t k = 0; k < 4 && !has_moved; ++k) {
        const Vertex corner = corners[(first + k) % 4];
        const Sign side = points_.orientation(replaced(corners, corner, vertex));
        if (side == Sign::positive) face.push_back(corner);
        has_moved = side == Sign::negative;
        if (has_moved) id = mesh_.neighbour(id, corner);
      }
    }
    ensure(face.size() > 1, "the vertices of a polyhedron differ");
    return face;
  }

  bool is_in_sphere(const Tetrahedron& corners, Vertex vertex) const {
    Matrix<double, 4> lifted{};
    for (int row = 0; row < 4; ++row) {
      const Vector3 offset = points_.near(corners[row]) - points_.near(vertex);
      lifted[row] = append(offset, dot(offset, offset));
    }
    return determinant(lifted) < 0;
  }

  void grow_cavity(const std::vector<Vertex>& face, Vertex vertex) {
    marks_.resize(mesh_.capacity(), none);
    cavity_.clear();
    const auto join = [&](TetMesh::Id id) {
      marks_[id] = vertex;
      cavity_.push_back({id});
    };
    for (const TetMesh::Id id : mesh_.around(face)) join(id);
    for (std::size_t at = 0; at < cavity_.size(); ++at) {  // NOLINT(modernize-loop-convert): grows.
      const TetMesh::Id id = cavity_[at].id;
      for (int k = 0; k < 4; ++k) {
        const TetMesh::Id next = cavity_[at].neighbours[k] = mesh_.neighbour(id, mesh_[id][k]);
        if (next != none && marks_[next] != vertex && is_in_sphere(mesh_[next], vertex)) {
          join(next);
        }
      }
    }
  }

  /// Makes the cone over the cavity's boundary, or drops the members with a face that the vertex
  /// does
  /// not see, and fails. Those that hold the vertex are never dropped.
  bool cone_cavity(Vertex vertex) {
    cone_.clear();
    bool is_sound = true;
    for (const auto& [id, neighbours] : cavity_) {
      for (int k = 0; k < 4 && marks_[id] == vertex; ++k) {
        if (neighbours[k] != none && marks_[neighbours[k]] == vertex) continue;
        cone_.push_back(replaced(mesh_[id], mesh_[id][k], vertex));
        if (points_.orientation(cone_.back()) == Sign::positive) continue;
        marks_[id] = none;
        is_sound = false;
      }
    }
    return is_sound;
  }

  bool loses_vertex(Vertex vertex) {
    kept_for_.resize(points_.size(), none);
    for (const Tetrahedron& corners : cone_) {
      for (const Vertex corner : corners) kept_for_[corner] = vertex;
    }
    return std::ranges::any_of(cavity_, [&](const Member& member) {
      return marks_[member.id] == vertex &&
             std::ranges::any_of(mesh_[member.id],
                                 [&](Vertex corner) { return kept_for_[corner] != vertex; });
    });
  }

  const VertexTable& points_;
  TetMesh& mesh_;
  Random random_{1};
  /// By tetrahedron: the last vertex whose cavity had it.
  std::vector<Vertex> marks_;
  /// By vertex: the last vertex whose cone had it.
  std::vector<Vertex> kept_for_;
  std::vector<Member> cavity_;
  std::vector<Tetrahedron> cone_;
};

/// A good start for the walk.
Vertex nearest_of(const VertexTable& points, std::span<const Vertex> inserted, Vertex vertex) {
  return std::ranges::min(inserted, {}, [&](Vertex other) {
    const Vector3 gap = points.near(other) - points.near(vertex);
    return dot(gap, gap);
  });
}

/// Of the first `count` vertices.
TetMesh exact_delaunay(const VertexTable& points, Vertex count) {
  PointSet sites;
  for (Vertex vertex = 0; vertex < count; ++vertex) {
    const auto on = [&](int axis) {
      return to_rational(points.exact(vertex)[axis], points.exact(vertex)[3]);
    };
    sites.push_back(std::array{on(0), on(1), on(2)});
  }
  const std::vector<std::uint32_t> corners = delaunay(sites, {.threads = 1}).corners;
  TetMesh mesh;
  for (std::size_t at = 0; at < corners.size(); at += 4)
    mesh.add({corners[at], corners[at + 1], corners[at + 2], corners[at + 3]});
  return mesh;
}

}  // namespace

TetMesh triangulate_points(const VertexTable& points, Vertex count, const Tetrahedron& enclosure) {
  // The exact mesher would slow a Boolean's many small patches by a third, with its rationals.
  constexpr Vertex many = 256;
  if (count > many) return exact_delaunay(points, enclosure.back() + 1);

  std::vector<Vertex> order(count);
  std::iota(order.begin(), order.end(), 0);
  Random random(2);
  for (Vertex left = count; left > 1; --left)
    std::swap(order[left - 1], order[random.bits() % left]);

  TetMesh mesh;
  mesh.add(enclosure);
  DelaunayInsertion insertion(points, mesh);
  for (std::size_t at = 0; at < count; ++at) {
    poll_now_and_then(at);
    insertion.insert(order[at],
                     at == 0 ? enclosure[0] : nearest_of(points, {order.data(), at}, order[at]));
  }
  return mesh;
}

}  // namespace exact4::detail::filling
