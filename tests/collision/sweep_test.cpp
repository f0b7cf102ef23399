#include <tests/support/catch.hpp>

#include <algorithm>
#include <array>
#include <random>

#include <exact4/collision/frames.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/topology.hpp>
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
    const Mesh swept = sweep(frames, {.tolerance = std::nullopt});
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

Mesh rounded(Mesh mesh) {
  for (Point& vertex : mesh.vertices) {
    vertex = {vertex[0].to_double(), vertex[1].to_double(), vertex[2].to_double(), 0};
  }
  return mesh;
}

/// An edge from the origin.
std::array<Mesh, 2> edge_frames(const Point& before, const Point& after) {
  return {Mesh{{Point(), before}, 2, {1, 0}}, Mesh{{Point(), after}, 2, {1, 0}}};
}

TEST_CASE("a sweep refuses exactly the edges that turn") {
  for (const Rational& scale : {Rational(1), Rational(1, 3), Rational(5e-324), Rational(1e300)}) {
    const Point edge = scale * Point{1, 2, 0, 0};
    for (const Point& after : {edge, Rational(1, 7) * edge, Point()}) {
      CHECK(sweep(edge_frames(edge, after)).size() == 2);
      CHECK(sweep(edge_frames(after, edge)).size() == 2);
    }
    const Rational tiny = scale * 1e-30;
    for (const Point& after :
         {-1 * edge, edge + Point{tiny, 0, 0, 0}, edge + Point{0, 0, tiny, 0}}) {
      CHECK_THROWS_WITH(sweep(edge_frames(edge, after)),
                        EXACT4_CONTAINS("the edge 0 1 turns from frame 0 to frame 1"));
    }
  }
  // The edge's two vectors round to the same doubles.
  auto frames = edge_frames({1, 1, 0, 0}, {1, 1, 0, 0});
  frames[1].vertices[0] = {0x1p-60, 0, 0, 0};
  CHECK_THROWS_AS(sweep(frames), ArgumentError);
}

TEST_CASE("a sweep of frames that only rounding turns names a tolerance that adds none") {
  std::mt19937 random(4);
  const Mesh start = moved(octahedron(random), 1, {0.3, 0.7, 0.1, 0});
  for (const double scale : {1.0, 1.1, 0.3}) {
    const std::array frames{rounded(start), rounded(moved(start, scale, {0.1, 0.2, 0.3, 0}))};
    CHECK_THROWS_WITH(sweep(frames), EXACT4_CONTAINS("pass --tolerance 1e-1"));
    CHECK(sweep(frames, {.tolerance = 1e-14}).vertices.size() == 12);
  }
}

TEST_CASE("a sweep adds the fewest frames that its bound allows, up to a limit") {
  // The edge's vector changes by 4, so its middle strays by 1 without added frames.
  const auto frames = edge_frames({1, 2, 0, 0}, {1, -2, 0, 0});
  for (const int parts : {1, 2, 3, 7, 49}) {
    const Rational tolerance(1, parts);
    const Mesh swept = sweep(frames, {.tolerance = tolerance});
    CHECK(swept.size() == 2U * parts);
    CHECK(swept.vertices[3] == Point{1, 2 - 4 * tolerance, 0, tolerance});
    CHECK(sweep(frames, {.tolerance = tolerance - 0x1p-200}).size() == 2U * parts + 2);
  }
  CHECK_THROWS_AS(sweep(frames, {.tolerance = 1e-7}), LimitError);
  CHECK_THROWS_AS(sweep(frames, {.tolerance = 5e-324}), LimitError);
  CHECK_THROWS_AS(sweep(frames, {.tolerance = -1}), ArgumentError);
}

/// Whether the point is within `reach` of the simplex, by its projection on each face in turn.
bool is_within(const Point& point, const std::vector<Point>& corners, const Rational& reach) {
  const auto dot = [](const Point& a, const Point& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  };
  const auto is_near = [&](const Point& offset) { return dot(offset, offset) <= reach * reach; };
  for (const Point& a : corners) {
    const Point p = point - a;
    if (is_near(p)) return true;
    for (const Point& b : corners) {
      const Point u = b - a;
      if (dot(p, u) > 0 && dot(p, u) < dot(u, u) && is_near(p - dot(p, u) / dot(u, u) * u))
        return true;
    }
  }
  const Point p = point - corners[0];
  const Point u = corners[1] - corners[0];
  const Point v = corners[2] - corners[0];
  const Rational area = dot(u, u) * dot(v, v) - dot(u, v) * dot(u, v);
  if (area == 0) return false;
  const Rational s = (dot(p, u) * dot(v, v) - dot(p, v) * dot(u, v)) / area;
  const Rational t = (dot(p, v) * dot(u, u) - dot(p, u) * dot(u, v)) / area;
  return s >= 0 && t >= 0 && s + t <= 1 && is_near(p - s * u - t * v);
}

TEST_CASE("all of a sweep is within its tolerance of the moving triangle") {
  std::mt19937 random(5);
  const auto grid_point = [&] { return Point{random() % 4, random() % 4, random() % 4, 0}; };
  test::Tally is_far_inside;
  for (int round = 0; round < test::rounds(40); ++round) {
    // Some triangles mostly grow or shrink.
    const Rational scale = std::array<Rational, 4>{0, 0.25, 1, 9}[round % 4];
    std::array<Mesh, 2> frames{Mesh{{grid_point(), grid_point(), grid_point()}, 3, {2, 0, 1}}};
    frames[0] = moved(frames[0], 5, {});
    frames[1] = moved(frames[0], scale, {});
    for (Point& vertex : frames[1].vertices) vertex = vertex + grid_point();
    const Rational tolerance(1, 1 + random() % 3);
    const Shapes tetrahedra = to_shapes(sweep(frames, {.tolerance = tolerance}));
    for (int sample = 0; sample < 30; ++sample) {
      const std::vector<Point> p = tetrahedra[random() % tetrahedra.size()].points();
      const Point at = 0.25 * (p[random() % 4] + p[random() % 4] + p[random() % 4] + p[3]);
      std::vector<Point> triangle(3);
      for (std::size_t k = 0; k < 3; ++k) {
        triangle[k] = (1 - at[3]) * frames[0].vertices[k] + at[3] * frames[1].vertices[k];
      }
      CAPTURE(round, sample);
      REQUIRE(is_within(at, triangle, tolerance));
      is_far_inside.add(is_within(at, triangle, tolerance / 4));
    }
  }
  CHECK_VARIETY(is_far_inside.rarer_share() > 0.02);
}

TEST_CASE("rods and particles sweep, named or not") {
  const std::vector<Point> places{{0, 0, 0, 0}, {2, 0, 0, 0}, {5, 5, 0, 0}};
  const std::vector<Mesh> starts{
      {places, 3, {0, 1, 1}}, {places, 2, {0, 1}}, {places, 1, {0}}, {places, 0, {}}};
  for (const Mesh& start : starts) {
    const Mesh swept = sweep(std::array{start, moved(start, 1, {0, 0, 4, 0}), start});
    CHECK(swept.corners_per_simplex == std::max<std::size_t>(start.corners_per_simplex, 1) + 1);
    const Index index(to_shapes(swept));
    CHECK(index.count(Point{5, 5, 1, 1.75}) == 1);
    CHECK(index.detect(Point{0, 0, 3, 0.75}));
    CHECK(index.detect(Point{1, 0, 1, 0.25}) == (start.corners_per_simplex > 1));
    CHECK_FALSE(index.detect(Point{1, 0, 2, 0.25}));
  }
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
