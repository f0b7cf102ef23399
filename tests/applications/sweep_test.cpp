#include <tests/support/catch.hpp>

#include <algorithm>
#include <array>
#include <random>

#include <exact4/applications/frames.hpp>
#include <exact4/applications/topology.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/tally.hpp>

namespace exact4 {
namespace {

/// Outward triangles about the origin, with the vertices numbered at random.
Mesh octahedron(std::mt19937& random) {
  const std::array<Point, 6> places{
      {{1, 0, 0, 0}, {-1, 0, 0, 0}, {0, 1, 0, 0}, {0, -1, 0, 0}, {0, 0, 1, 0}, {0, 0, -1, 0}}};
  std::array<std::uint32_t, 6> ids{0, 1, 2, 3, 4, 5};
  std::shuffle(ids.begin(), ids.end(), random);
  Mesh mesh{std::vector<Point>(6), 3, {}};
  for (std::size_t k = 0; k < 6; ++k) mesh.vertices[ids[k]] = places[k];
  for (const int k : {0, 2, 4, 2, 1, 4, 1, 3, 4, 3, 0, 4, 2, 0, 5, 1, 2, 5, 3, 1, 5, 0, 3, 5}) {
    mesh.corners.push_back(ids[k]);
  }
  return mesh;
}

Mesh moved(Mesh mesh, const Rational& scale, const Point& shift) {
  for (Point& vertex : mesh.vertices) vertex = scale * vertex + shift;
  return mesh;
}

TEST_CASE("a sweep is conforming, however the vertices are numbered and move") {
  std::mt19937 random(1);
  for (int round = 0; round < test::rounds(20); ++round) {
    std::vector<Mesh> frames(4, octahedron(random));
    const auto jitter = [&] { return Rational(random() % 9, 64); };
    for (Mesh& frame : frames) {
      for (Point& vertex : frame.vertices) vertex = vertex + Point{jitter(), jitter(), jitter(), 0};
    }
    const Mesh swept = sweep(frames);
    REQUIRE((swept.size() == 3 * 3 * 8 && swept.vertices.size() == 4 * 6));
    CHECK(swept.vertices[2 * 6 + 1] == frames[2].vertices[1] + Point{0, 0, 0, 2});
    CHECK_FALSE(Pairs::improper(Index(to_shapes(swept))).detect());

    // All facets cancel with their signs, but for the first frame and the last.
    const Mesh rim = boundary(swept);
    CHECK((rim.size() == 2 * 8 && is_oriented(rim)));
    CHECK(std::ranges::all_of(rim.corners, [&](std::uint32_t corner) {
      return rim.vertices[corner][3] == 0 || rim.vertices[corner][3] == 3;
    }));
    const Shapes tetrahedra = to_shapes(swept);
    for (std::size_t id = 0; id < tetrahedra.size(); ++id) {
      const std::vector<Point> p = tetrahedra[id].points();
      const std::size_t step = id / 24;
      CHECK(orientation(p[0], p[1], p[2], p[3], {0, 0, 0, Rational(step) + 0.5}) == Sign::negative);
    }
  }
}

TEST_CASE("under translation and scaling a sweep is exactly the moving surface") {
  std::mt19937 random(2);
  const Mesh start = octahedron(random);
  const Point shift{2, -1, 0, 0};
  const Index swept(to_shapes(sweep(std::array{start, moved(start, 3, shift)})));
  int hits = 0;
  for (int round = 0; round < test::rounds(500); ++round) {
    const auto number = [&] { return Rational(static_cast<int>(random() % 9) - 4, 4); };
    const Point at{number(), number(), number(), 0};
    const Rational t(random() % 7, 6);
    std::vector<Id> triangles = swept.report((1 + 2 * t) * at + t * shift + Point{0, 0, 0, t});
    for (Id& id : triangles) id /= 3;
    triangles.erase(std::unique(triangles.begin(), triangles.end()), triangles.end());
    CHECK(triangles == Index(to_shapes(start)).report(at));
    hits += triangles.empty() ? 0 : 1;
  }
  CHECK_VARIETY(hits > 20);
}

TEST_CASE("a sweep needs two frames that match") {
  std::mt19937 random(3);
  std::array frames{octahedron(random), Mesh()};
  CHECK_THROWS_AS(sweep(std::span(frames).first(1)), ArgumentError);
  frames[1] = frames[0];
  std::swap(frames[1].corners[3], frames[1].corners[4]);
  CHECK_THROWS_WITH(sweep(frames), EXACT4_CONTAINS("triangle 1"));
}

}  // namespace
}  // namespace exact4
