#include <tests/support/catch.hpp>

#include <map>
#include <set>

#include <exact4/meshes/detail/filling/polygon.hpp>
#include <exact4/meshes/detail/filling/polyhedron.hpp>
#include <exact4/meshes/detail/filling/tet_mesh.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>

using namespace exact4;
using namespace exact4::detail::filling;
using detail::Homogeneous, detail::contains, detail::position_in, detail::sort_unique,
    detail::sorted;

namespace {

mpq_class size_of(const VertexTable& points, const Tetrahedron& corners) {
  oracle::Matrix coordinates;
  for (const Vertex corner : corners) {
    const Homogeneous<3>& exact = points.exact(corner);
    coordinates.emplace_back();
    for (int k = 0; k < 3; ++k) coordinates.back().push_back(mpq_class(exact[k]) / exact[3]);
  }
  return oracle::determinant(oracle::edges(coordinates));
}

/// Positive tetrahedra with the polyhedron's boundary and volume tile it.
void check_filling(VertexTable points, const Polyhedron& polyhedron, const mpq_class& volume,
                   std::size_t* added = nullptr) {
  const Vertex given = points.size();
  std::map<Triangle, std::size_t> uses;
  std::set<Segment> edges;
  std::set<Vertex> vertices;
  mpq_class sum;
  bool are_positive = true;
  for (const Tetrahedron& corners : fill_polyhedron(points, polyhedron)) {
    const mpq_class size = size_of(points, corners);
    are_positive = are_positive && size > 0;
    sum += size;
    for (const Vertex corner : corners) {
      vertices.insert(corner);
      ++uses[sorted(opposite(corners, corner))];
      for (const Vertex other : corners) edges.insert({corner, other});
    }
  }
  REQUIRE(are_positive);
  REQUIRE(sum == volume);
  std::map<Triangle, std::size_t> sides;
  for (const Triangle& triangle : polyhedron.triangles) ++sides[sorted(triangle)];
  REQUIRE(std::ranges::includes(uses, sides));
  REQUIRE(std::ranges::all_of(
      uses, [&](const auto& use) { return use.second == 2 || sides.contains(use.first); }));
  REQUIRE(std::ranges::all_of(polyhedron.edges, [&](Segment e) { return edges.contains(e); }));
  REQUIRE(*std::next(vertices.begin(), given - 1) == given - 1);
  if (added != nullptr) *added = vertices.size() - given;
}

}  // namespace

TEST_CASE("Schoenhardt's polyhedron takes one inner vertex", "[boolean]") {
  const VertexTable points(
      {{10, 0, 0, 1}, {-5, 9, 0, 1}, {-5, -9, 0, 1}, {9, 4, 9, 1}, {-8, 6, 9, 1}, {-1, -10, 9, 1}});
  Polyhedron twisted{{{0, 2, 1}, {3, 4, 5}}, {}};
  for (Vertex k = 0; k < 3; ++k) {
    const Vertex next = (k + 1) % 3;
    twisted.triangles.insert(twisted.triangles.end(), {{k, next, next + 3}, {k, next + 3, k + 3}});
  }
  mpq_class volume;
  for (const auto& [a, b, c] : twisted.triangles) volume += size_of(points, {0, a, b, c});
  std::size_t added = 0;
  check_filling(points, twisted, volume, &added);
  CHECK(added == 1);
}

TEST_CASE("any part of a mesh of slivers can be filled again, with any of its faces", "[boolean]") {
  for (int seed = 0; seed < test::rounds(60); ++seed) {
    CAPTURE(seed);
    test::Random random(seed);
    // Splitting at small weights gives many coplanar vertices, and nothing like a Delaunay mesh.
    VertexTable whole({{0, 0, 0, 1}, {1, 0, 0, 1}, {0, 1, 0, 1}, {0, 0, 1, 1}});
    TetMesh mesh;
    mesh.add({0, 1, 2, 3});
    for (int step = 0; step < 6 + seed % 24; ++step) {
      const auto star = mesh.at(static_cast<Vertex>(random.between(0, whole.size() - 1)));
      Tetrahedron corners = mesh[star[random.between(0, std::ssize(star) - 1)]];
      random.shuffle(corners);
      const std::span<const Vertex> face(corners.data(), random.between(2, 4));
      Homogeneous<3> point;
      for (const Vertex v : face)
        point = combination(1, point, random.between(1, 3), whole.exact(v));
      mesh.split(face, whole.add(point));
    }
    // Moving vertices along edges leaves shapes that splitting alone cannot make.
    for (Vertex vertex = 4; vertex < whole.size(); vertex += 2) {
      const std::vector<Tetrahedron> star = mesh.star(vertex);
      for (const Vertex target : link_of(star, vertex)) {
        if (!can_replace(whole, star, vertex, target)) continue;
        const Homogeneous<3> shifted = step(whole.exact(target), whole.exact(vertex), 2, false);
        const Homogeneous<3> old = whole.exact(vertex);
        whole.move(vertex, shifted);
        if (!can_replace(whole, star, vertex, vertex)) whole.move(vertex, old);
        break;
      }
    }

    std::vector<Tetrahedron> kept;
    std::vector<Vertex> used;
    mpq_class volume;
    for (TetMesh::Id id = 0; id < mesh.capacity(); ++id) {
      if (!mesh.is_live(id) || (!kept.empty() && random.between(0, 1 + seed % 9) == 0)) continue;
      kept.push_back(mesh[id]);
      used.insert(used.end(), mesh[id].begin(), mesh[id].end());
      volume += size_of(whole, mesh[id]);
    }
    sort_unique(used);
    std::vector<Homogeneous<3>> coordinates;
    coordinates.reserve(used.size());
    for (const Vertex vertex : used) coordinates.push_back(whole.exact(vertex));
    std::map<Triangle, int> uses;
    Polyhedron polyhedron;
    for (Tetrahedron& corners : kept) {
      for (Vertex& corner : corners) corner = position_in(used, corner);
      for (const Vertex corner : corners) ++uses[sorted(opposite(corners, corner))];
      if (random.between(0, 2) == 0) polyhedron.edges.push_back({corners[0], corners[1]});
    }
    for (const auto& [triangle, count] : uses) {
      if (count == 2 && random.between(0, 9) > 0) continue;
      polyhedron.triangles.insert(polyhedron.triangles.end(), count, triangle);
    }
    check_filling(VertexTable(coordinates), polyhedron, volume);
  }
}

TEST_CASE("a polygon keeps its hole, slit, puncture and straight angle", "[boolean]") {
  const VertexTable points({{0, 0, 0, 1},
                            {4, 0, 0, 1},
                            {8, 0, 0, 1},
                            {8, 8, 0, 1},
                            {0, 8, 0, 1},
                            {1, 1, 0, 1},
                            {3, 1, 0, 1},
                            {1, 3, 0, 1},
                            {5, 5, 0, 1},
                            {4, 4, 0, 1},
                            {0, 0, 1, 1}});
  const std::vector<Segment> edges{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0},
                                   {5, 6}, {6, 7}, {7, 5}, {2, 8}, {2, 8}};
  mpq_class doubled_area;
  int at_slit = 0;
  const auto triangles = triangulate_polygon(points, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9}, edges, 10);
  for (const Triangle& triangle : triangles) {
    const mpq_class size = size_of(points, {triangle[0], triangle[1], triangle[2], 10});
    CHECK(size > 0);
    doubled_area += size;
    at_slit += contains(triangle, 2U) && contains(triangle, 8U) ? 1 : 0;
  }
  CHECK(doubled_area == 124);
  CHECK(at_slit == 2);
  // Euler's formula, for 8 vertices on the boundary, 2 inside and one hole.
  CHECK(triangles.size() == 12);
}
