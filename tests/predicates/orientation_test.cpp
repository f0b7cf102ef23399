#include <exact4/predicates/orientation.hpp>

#include <utility>

#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

const Point origin;
const Point x{1, 0, 0, 0};
const Point y{0, 1, 0, 0};
const Point z{0, 0, 1, 0};
const Point w{0, 0, 0, 1};

Sign orient(const std::vector<Point>& p) { return orientation(p[0], p[1], p[2], p[3], p[4]); }

Sign expected_sign(const Shape& first, const Shape& second) {
  oracle::Matrix points = oracle::to_matrix(detail::view(first));
  for (const Point& point : second.points()) points.push_back(oracle::to_vector(point));
  return oracle::orientation(points);
}

TEST_CASE("the axes in order are positive") {
  CHECK(orientation(origin, x, y, z, w) == Sign::positive);
  CHECK(orientation(origin, x, y, z, -1 * w) == Sign::negative);
  CHECK(orientation(origin, x, y, z, x + y) == Sign::zero);
}

TEST_CASE("orientation is the determinant's sign, and a swap negates it") {
  const Family family = GENERATE(from_range(all_families()));
  Random random(1);
  Tally positive;
  Tally zero;
  for (int round = 0; round < rounds(40); ++round) {
    const Shapes pentatopes = Scene(family, round).shapes(pentatope_form, 1 + round % 40);
    const std::vector<Sign> batch = orientation(pentatopes, round % 3);
    REQUIRE(batch.size() == pentatopes.size());
    for (std::size_t id = 0; id < pentatopes.size(); ++id) {
      CAPTURE(family, round, describe(pentatopes[id]));
      const Sign expected = oracle::orientation(oracle::to_matrix(detail::view(pentatopes, id)));
      std::vector<Point> points = pentatopes[id].points();
      REQUIRE(orient(points) == expected);
      REQUIRE(batch[id] == expected);
      const std::size_t i = random.between(0, 4);
      std::swap(points[i], points[(i + random.between(1, 4)) % 5]);
      REQUIRE(orient(points) == -expected);
      positive.add(expected == Sign::positive);
      zero.add(expected == Sign::zero);
    }
  }
  CAPTURE(family);
  CHECK_VARIETY(positive.rarer_share() > 0.05);
  if (family != Family::generic) CHECK_VARIETY(zero.rarer_share() > 0.05);
}

TEST_CASE("a long batch of every family at once agrees with single calls") {
  Shapes pentatopes;
  for (int round = 0; round < rounds(10); ++round) {
    for (const Family family : all_families()) {
      Scene scene(family, round, {.rank = 3 + round % 2});
      for (int i = 0; i < 7; ++i) pentatopes.push_back(scene.shape(pentatope_form));
    }
  }
  const std::size_t distinct = pentatopes.size();
  std::vector<Sign> expected;
  expected.reserve(distinct);
  for (std::size_t id = 0; id < distinct; ++id) expected.push_back(orient(pentatopes[id].points()));
  for (std::size_t id = 0; id < 20'000; ++id) {
    pentatopes.push_back(pentatopes[id]);
    expected.push_back(expected[id]);
  }
  for (const unsigned threads : {0, 1, 2, 5}) CHECK(orientation(pentatopes, threads) == expected);
}

TEST_CASE("side_of_hyperplane is the orientation with the point last") {
  const Family family = GENERATE(from_range(all_families()));
  Tally positive;
  for (int round = 0; round < rounds(30); ++round) {
    Scene scene(family, round, {.rank = 3 + round % 2});
    const Shape hyperplane =
        scene.shape({round % 3 == 0 ? ShapeKind::flat : ShapeKind::simplex, 4});
    const Shapes points = scene.shapes(point_form, 19);
    const std::vector<Sign> batch = side_of_hyperplane(hyperplane, points, round % 3);
    REQUIRE(batch.size() == points.size());
    for (std::size_t id = 0; id < points.size(); ++id) {
      CAPTURE(family, round, describe(hyperplane), describe(points[id]));
      const Sign expected = expected_sign(hyperplane, points[id]);
      REQUIRE(side_of_hyperplane(hyperplane, points[id].point(0)) == expected);
      REQUIRE(batch[id] == expected);
      positive.add(expected == Sign::positive);
    }
  }
  CHECK_VARIETY(positive.rarer_share() > 0.03);
}

TEST_CASE("line_against_plane pairs lines and planes, or repeats a single one") {
  const Family family = GENERATE(from_range(all_families()));
  Tally positive;
  for (int round = 0; round < rounds(24); ++round) {
    Scene scene(family, round, {.rank = 3 + round % 2});
    const ShapeKind kind = round % 4 < 2 ? ShapeKind::flat : ShapeKind::simplex;
    const Shapes lines = scene.shapes({kind, 2}, round % 3 == 1 ? 1 : 19);
    const Shapes planes = scene.shapes({kind, 3}, round % 3 == 2 ? 1 : 19);
    const std::vector<Sign> batch = line_against_plane(lines, planes, round % 2);
    REQUIRE(batch.size() == 19);
    for (std::size_t id = 0; id < batch.size(); ++id) {
      const Shape line = lines[id % lines.size()];
      const Shape plane = planes[id % planes.size()];
      CAPTURE(family, round, describe(line), describe(plane));
      const Sign expected = expected_sign(line, plane);
      REQUIRE(line_against_plane(line, plane) == expected);
      REQUIRE(batch[id] == expected);
      REQUIRE(line_against_plane(Flat{line.point(1), line.point(0)}, plane) == -expected);
      positive.add(expected == Sign::positive);
    }
  }
  CHECK_VARIETY(positive.rarer_share() > 0.03);
}

TEST_CASE("a line parallel to a plane has sign zero") {
  CHECK(line_against_plane(Flat{w, w + x}, Flat{origin, x, y}) == Sign::zero);
}

TEST_CASE("empty batches give no signs") {
  CHECK(orientation(Shapes()).empty());
  CHECK(side_of_hyperplane(Flat{origin, x, y, z}, Shapes()).empty());
  CHECK(line_against_plane(Shapes(), Shapes()).empty());
  CHECK(line_against_plane(Shapes{Flat{x, y}}, Shapes()).empty());
}

TEST_CASE("the wrong number of points or shapes is refused") {
  const Flat line{x, y};
  const Flat plane{x, y, z};
  const Flat hyperplane{x, y, z, w};
  CHECK_THROWS_AS(orientation(Shapes{hyperplane}), ArgumentError);
  CHECK_THROWS_AS(side_of_hyperplane(plane, origin), ArgumentError);
  CHECK_THROWS_AS(side_of_hyperplane(plane, Shapes{origin}), ArgumentError);
  CHECK_THROWS_AS(side_of_hyperplane(hyperplane, Shapes{line}), ArgumentError);
  CHECK_THROWS_AS(line_against_plane(plane, line), ArgumentError);
  CHECK_THROWS_AS(line_against_plane(Shapes{line}, Shapes{line}), ArgumentError);
  CHECK_THROWS_AS(line_against_plane(Shapes{line, line}, Shapes{plane, plane, plane}),
                  ArgumentError);
}

}  // namespace
}  // namespace exact4::test
