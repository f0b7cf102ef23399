#include <algorithm>

#include <exact4/structures/index.hpp>
#include <exact4/structures/range_index.hpp>
#include <tests/filters/inputs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

constexpr int object_count = 12;

/// Query i grazes object i mod object_count.
struct Grazes {
  std::vector<Shape> objects;
  std::vector<Shape> queries;
};

Point rounded(const Point& point) {
  const auto [x, y, z, w] = point.to_doubles();
  return {x, y, z, w};
}

/// Segments that end in a tetrahedron or pass through a face of it, exactly or but for rounding.
/// A third of the tetrahedra are flat.
Grazes segments_and_tetrahedra(Random& random) {
  Grazes grazes;
  for (int id = 0; id < object_count; ++id) {
    std::vector<Point> corners = draw_points(random, 4, id % 2 == 0 ? spare_bits : 53);
    if (id % 3 == 2) corners[3] = mix(random, std::span(corners).first(3));
    grazes.objects.push_back(Simplex(corners));
  }
  for (int id = 0; id < 8 * object_count; ++id) {
    std::vector<Point> corners = grazes.objects[id % object_count].points();
    random.shuffle(corners);
    const bool ends_there = random.one_in(2);
    const Point contact = rounded(mix(random, std::span(corners).first(ends_there ? 4 : 3)));
    const Point step = 0.25 * draw_point(random, spare_bits);
    grazes.queries.push_back(Simplex{contact - step, ends_there ? contact : contact + step});
  }
  return grazes;
}

/// With many copies of each object, whole nodes of a tree are as near a query as the object is.
void check(const Grazes& grazes, Engine engine, int copies = 1) {
  std::vector<bool> meets;
  meets.reserve(grazes.queries.size());
  for (const Shape& query : grazes.queries) {
    meets.push_back(oracle::meet(query, grazes.objects[meets.size() % object_count]));
  }
  for (const Placement& place : placements()) {
    Shapes objects;
    for (const Shape& object : grazes.objects) {
      const Shape placed = place(object);
      for (int copy = 0; copy < copies; ++copy) objects.push_back(placed);
    }
    Shapes queries;
    for (const Shape& query : grazes.queries) queries.push_back(place(query));
    const Index index(objects, {.engine = engine, .threads = 1});
    const std::vector<std::vector<Id>> reports = index.report(queries);
    REQUIRE(index.statistics().engine == engine);
    for (std::size_t query = 0; query < reports.size(); ++query) {
      const auto is_grazed = [&](Id id) { return id / copies == query % object_count; };
      CAPTURE(place.name, engine_name(engine), query);
      REQUIRE(std::ranges::count_if(reports[query], is_grazed) == (meets[query] ? copies : 0));
    }
    if (copies > 1) return;  // Exact tests on so many vast numbers are slow.
  }
}

TEST_CASE("every engine tells which grazing segments meet their tetrahedra") {
  Random random(1);
  for (int round = 0; round < rounds(1); ++round) {
    const Grazes grazes = segments_and_tetrahedra(random);
    for (const Engine engine : {Engine::scan, Engine::bvh, Engine::multilevel, Engine::partition}) {
      check(grazes, engine);
    }
  }
}

TEST_CASE("no node of equal tetrahedra is misjudged by a grazing segment") {
  Random random(2);
  for (int round = 0; round < rounds(1); ++round) {
    const Grazes grazes = segments_and_tetrahedra(random);
    for (const Engine engine : {Engine::multilevel, Engine::partition}) check(grazes, engine, 48);
  }
}

TEST_CASE("a segment from afar meets the tetrahedron at whose vertex it ends") {
  Random random(6);
  for (int round = 0; round < rounds(50); ++round) {
    const std::vector<Point> corners = draw_points(random, 4);
    const Index index(Shapes{Simplex(corners)}, {.engine = Engine::scan, .threads = 1});
    CAPTURE(round);
    REQUIRE(index.detect(Simplex{0x1p45 * draw_point(random), corners[0]}));
  }
}

// The tetrahedron is of doubles, so no allowance for its rounding can hide the segment's.
TEST_CASE("a rational segment meets the distant tetrahedron on whose edge it ends") {
  Random random(7);
  const Placement place{"", 1, two_to(40)};
  for (int round = 0; round < rounds(50); ++round) {
    const std::vector<Point> corners = draw_points(random, 4, 10);
    const Point end = corners[0] + Rational(1, 3) * (corners[1] - corners[0]);
    const Index index(Shapes{place(Simplex(corners))}, {.engine = Engine::scan, .threads = 1});
    CAPTURE(round);
    REQUIRE(index.detect(place(Simplex{draw_point(random, 10), end})));
  }
}

TEST_CASE("a line through a point of a 2-flat meets it") {
  Random random(3);
  Grazes grazes;
  for (int id = 0; id < object_count; ++id) {
    const std::vector<Point> points = draw_points(random, 3, spare_bits);
    grazes.objects.push_back(Flat(points));
    grazes.queries.push_back(Flat{draw_point(random), mix(random, points)});
  }
  check(grazes, Engine::partition);
}

TEST_CASE("a point lies in the zero sets that are made to pass through it") {
  Random random(4);
  for (const Placement& place : placements()) {
    PointSet points;
    std::vector<Range> zero_sets;
    for (int id = 0; id < 18; ++id) {
      const Point point = place(draw_point(random));
      points.push_back(std::array{point[0], point[1], point[2], point[3]});
      Polynomial sum;
      for (int axis = 0; axis < 4; ++axis) {
        Polynomial term = draw_double(random);
        Polynomial value = term;
        for (int factor = 0; factor <= id % 3; ++factor) {
          term *= Polynomial::variable((axis + factor) % 4);
          value *= point[(axis + factor) % 4];
        }
        sum += term - value;
      }
      zero_sets.emplace_back(sum, Relation::equal);
    }
    const auto points_found = RangeIndex(points).report(zero_sets);
    const auto sets_found = EnclosureIndex(zero_sets).report(points);
    for (Id id = 0; id < points.size(); ++id) {
      CAPTURE(place.name, id);
      REQUIRE(points_found[id] == std::vector{id});
      REQUIRE(sets_found[id] == std::vector{id});
    }
  }
}

TEST_CASE("Pythagorean triples lie on their cone when their squares underflow") {
  Random random(5);
  std::vector<double> coordinates;
  for (int id = 0; id < 64; ++id) {
    const std::int64_t m = random.between(1, 4096);
    const std::int64_t n = random.between(1, 4096);
    for (const std::int64_t side : {m * m - n * n, 2 * m * n, m * m + n * n}) {
      coordinates.push_back(std::ldexp(static_cast<double>(side), -545));
    }
  }
  const auto square = [](int axis) { return pow(Polynomial::variable(axis), 2); };
  const Range cone(square(0) + square(1) - square(2), Relation::equal);
  REQUIRE(RangeIndex(PointSet(3, coordinates)).count(cone) == 64);
}

}  // namespace
}  // namespace exact4::test
