#include <exact4/structures/detail/parts/fans.hpp>
#include <exact4/structures/detail/parts/islands.hpp>

#include <cmath>
#include <vector>

#include <exact4/meshes/generate.hpp>
#include <exact4/predicates/intersects.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/passing_pairs.hpp>

namespace exact4::test {
namespace {

Shape moved(const Shape& shape, const Point& shift) {
  std::vector<Point> points = shape.points();
  for (Point& point : points) point = point + shift;
  return {shape.kind(), points};
}

/// The shapes are dealt out to the places in turn, so that no cluster has consecutive ids.
Shapes dealt_out(const Shapes& shapes, const std::vector<Point>& places) {
  Shapes all;
  for (std::size_t id = 0; id < shapes.size(); ++id)
    all.push_back(moved(shapes[id], places[id % places.size()]));
  return all;
}

Shapes in_doubles(const Shapes& shapes) {
  return {shapes.points_per_shape(), {shapes.to_doubles().begin(), shapes.to_doubles().end()}};
}

std::uint64_t work_of(const Index& index) {
  const Statistics work = index.statistics();
  return work.nodes_visited + work.pair_tests + 20 * work.exact_fallbacks;
}

TEST_CASE("islands answer as trying every pair does") {
  const Family family = GENERATE(Family::grid, Family::mixed, Family::generic);
  const Form form = GENERATE(segment_form, tetrahedron_form);
  // Two of the clusters are an island of islands.
  const std::vector<Point> places{{0, 0, 0, 0}, {0x1p24, 0, 0, 0}, {0x1p44, 0, 0, 0}};
  for (int round = 0; round < rounds(1); ++round) {
    CAPTURE(family, form, round);
    Scene scene(family, round, {.rank = 4, .places = 2});
    Shapes objects = dealt_out(scene.shapes(form, 90), places);
    std::vector<Point> bridge = objects[0].points();
    bridge.back() = objects[2].point(0);
    objects.push_back(Simplex(bridge));
    REQUIRE(detail::find_islands(objects).parts.size() >= 2);

    Shapes paths = dealt_out(scene.shapes(segment_form, 6, Size::large), places);
    for (std::size_t id = 0; id < 12; ++id)
      paths.push_back(Simplex{objects[id].point(0), objects[5 * id + 1].point(1)});
    Shapes rays = paths;
    rays.set_kind(ShapeKind::ray);
    for (const Shapes& queries : {paths, rays, dealt_out(scene.shapes(triangle_form, 9), places)}) {
      const Answers expected = try_every_pair(objects, queries, Judge::predicates);
      for (const Engine engine : all_engines()) {
        CAPTURE(engine_name(engine));
        const Index index(objects, {.engine = engine});
        REQUIRE(fault(ask_in_batches(index, queries), expected, objects, queries) == no_fault);
        REQUIRE(fault(ask_singly(index, queries), expected, objects, queries) == no_fault);
      }
    }
    const PairList pairs = passing_pairs(objects, objects, intersects);
    for (const Engine engine : all_engines())
      REQUIRE(Pairs::within(Index(objects, {.engine = engine})).report() == pairs);
  }
}

TEST_CASE("a fine mesh or a cloud is not cut into islands") {
  CHECK(detail::find_islands(generate("points", 20'000)).parts.empty());
  Shapes curve;
  const auto at = [](int step) { return Point{std::cos(step / 4e3), std::sin(step / 4e3), 0, 0}; };
  for (int step = 0; step < 20'000; ++step) curve.push_back(Simplex{at(step), at(step + 1)});
  CHECK(detail::find_islands(curve).parts.size() <= 4);
}

TEST_CASE("clusters far apart take the work of near ones") {
  const int clusters = GENERATE(2, 100);
  const double distance = GENERATE(1e7, 1e11);
  const Shapes objects = generate("small", 4000);
  const Shapes queries = generate("small-segments", 1000);
  const auto work_at = [&](double apart) {
    std::vector<Point> places(clusters);
    for (int k = 0; k < clusters; ++k) places[k] = Point{k * apart, k % 7 * apart, 0, 0};
    const Index index(in_doubles(dealt_out(objects, places)), {.engine = Engine::bvh});
    index.count(in_doubles(dealt_out(queries, places)));
    Pairs::within(index).count();
    return work_of(index);
  };
  CAPTURE(clusters, distance);
  CHECK(work_at(distance) < 2 * work_at(4));
}

TEST_CASE("segments from far away take the work of near ones") {
  const Shapes objects = generate("small", 4000);
  const Shapes segments = generate("segments", 200);
  const auto work_at = [&](double distance) {
    Shapes longer;
    for (std::size_t id = 0; id < segments.size(); ++id) {
      const std::vector<Point> ends = segments[id].points();
      const Point step = distance * (ends[1] - ends[0]);
      longer.push_back(Simplex{ends[0] - step, ends[1] + step});
    }
    const Index index(objects, {.engine = Engine::bvh});
    index.count(in_doubles(longer));
    return work_of(index);
  };
  CHECK(work_at(1e9) < 2 * work_at(16));
}

TEST_CASE("the improper pairs of fans are those of trying every pair") {
  const Family family = GENERATE(Family::grid, Family::mixed, Family::nudged, Family::generic);
  const auto [points, size] = GENERATE(table<int, std::size_t>({{2, 60}, {3, 60}, {4, 130}}));
  for (int round = 0; round < rounds(1); ++round) {
    CAPTURE(family, points, round);
    Scene scene(family, round, {.rank = 3 + round % 2, .places = 8});
    const Shape hubs = scene.shapes(triangle_form, 1, Size::large)[0];
    const Shapes loose = scene.shapes({ShapeKind::simplex, points}, 5 * size / 2);
    // A fan round one vertex, another round an edge or a second vertex, and some in neither.
    Shapes simplices;
    for (std::size_t id = 0; id < loose.size(); ++id) {
      std::vector<Point> corners = loose[id].points();
      if (id % 5 < 4) corners[id % points] = hubs.point(id % 2);
      if (id % 5 < 4 && id % 2 == 1 && points > 2) corners[(id + 1) % points] = hubs.point(2);
      simplices.push_back(Simplex(corners));
    }
    REQUIRE(!detail::find_fans(simplices).parts.empty());
    const PairList expected = passing_pairs(simplices, simplices, intersects_improperly);
    const Pairs pairs = Pairs::improper(Index(simplices));
    REQUIRE(pairs.report() == expected);
    REQUIRE(pairs.count() == expected.size());
    REQUIRE(pairs.detect() == !expected.empty());
  }
}

TEST_CASE("ten times the valence takes under twenty times the work") {
  const auto work_at = [](int valence) {
    const auto rim = [&](int step) {
      const double angle = 6.283185307179586 * (step % valence) / valence;
      return Point{std::cos(angle), std::sin(angle), 0, 0};
    };
    Shapes cone_and_base;
    for (const Point& apex : {Point{0, 0, 1, 0}, Point{}}) {
      for (int step = 0; step < valence; ++step)
        cone_and_base.push_back(Simplex{apex, rim(step), rim(step + 1)});
    }
    const Index index(cone_and_base);
    CHECK(Pairs::improper(index).count() == 0);
    return work_of(index);
  };
  CHECK(work_at(3000) < 20 * work_at(300));
}

}  // namespace
}  // namespace exact4::test
