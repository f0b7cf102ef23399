// Meshes queried along their own edges, where shortcuts answer most pairs.
#include <hwy/targets.h>

#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include <exact4/structures/index.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/forced_target.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using Node = std::array<int, 4>;
using Place = std::function<Rational(int)>;

Shape shape_at(ShapeKind kind, const std::vector<Node>& nodes, const Place& place) {
  std::vector<Point> points;
  points.reserve(nodes.size());
  for (const Node& node : nodes)
    points.emplace_back(place(node[0]), place(node[1]), place(node[2]), place(node[3]));
  return {kind, points};
}

/// Some corners of a pentatope of Kuhn's triangulation of [0, side]^4, in any order.
std::vector<Node> draw_face(Random& random, int side, int corners) {
  Node node{};
  for (int& index : node) index = static_cast<int>(random.between(0, side - 1));
  std::vector<Node> nodes{node};
  Node axes{0, 1, 2, 3};
  random.shuffle(axes);
  for (const int axis : axes) {
    ++node[axis];
    nodes.push_back(node);
  }
  random.shuffle(nodes);
  nodes.resize(corners);
  return nodes;
}

Shapes draw_faces(Random& random, int side, int corners, std::size_t count, const Place& place) {
  Shapes faces;
  while (faces.size() < count)
    faces.push_back(shape_at(ShapeKind::simplex, draw_face(random, side, corners), place));
  return faces;
}

/// Edges, each drawn out by up to `reach` times its length at either end.
Shapes draw_paths(Random& random, int side, ShapeKind kind, std::size_t count, int reach,
                  const Place& place) {
  Shapes paths;
  while (paths.size() < count) {
    std::vector<Node> ends = draw_face(random, side, 2);
    const auto before = static_cast<int>(random.between(0, reach));
    const auto after = static_cast<int>(random.between(0, reach));
    for (int axis = 0; axis < 4; ++axis) {
      const int step = ends[1][axis] - ends[0][axis];
      ends[0][axis] -= before * step;
      ends[1][axis] += after * step;
    }
    paths.push_back(shape_at(kind, ends, place));
  }
  return paths;
}

Rational integer(int index) { return index; }
Rational rounded_tenth(int index) { return (index + 1) * 0.1; }
Rational third(int index) { return {index, 3}; }
// These have the same nearest doubles as the thirds.
Rational rounded_third(int index) { return third(index).to_double(); }
Rational nearly_third(int index) { return third(index) * (Rational(1) + std::ldexp(1, -90)); }

TEST_CASE("paths along the edges of a grid mesh get the oracle's answers") {
  const std::vector<std::array<Place, 2>> places{
      {integer, integer},     {rounded_tenth, rounded_tenth}, {third, third},
      {third, rounded_third}, {third, nearly_third},          {rounded_third, third}};
  const int places_id = GENERATE(range(0, 6));
  const auto& [of_mesh, of_paths] = places[places_id];
  Random random(places_id);
  Tally met;
  for (int round = 0; round < rounds(10); ++round) {
    const int corners = 1 + round % 5;
    const ShapeKind kind = round % 2 == 0 ? ShapeKind::simplex : ShapeKind::ray;
    const Shapes faces = draw_faces(random, 2, corners, 40, of_mesh);
    const Shapes paths = draw_paths(random, 2, kind, 6, 2, of_paths);
    const Answers expected = try_every_pair(faces, paths, Judge::oracle);
    for (const std::size_t count : expected.counts) {
      for (std::size_t id = 0; id < faces.size(); ++id) met.add(id < count);
    }
    for (const Engine engine : {Engine::scan, Engine::bvh}) {
      const Index index(faces, {.engine = engine, .device = Device::gpu});
      REQUIRE(fault(ask_in_batches(index, paths), expected, faces, paths) == no_fault);
    }
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      const ForcedTarget forced(target);
      for (const Engine engine : {Engine::scan, Engine::bvh}) {
        CAPTURE(places_id, round, hwy::TargetName(target), engine_name(engine));
        const Index index(faces, {.engine = engine});
        REQUIRE(fault(ask_in_batches(index, paths), expected, faces, paths) == no_fault);
      }
    }
  }
  CHECK_VARIETY(met.rarer_share() > 0.01);
}

TEST_CASE("the BVH answers as before once it has numbered a grid's vertices") {
  const auto [of_mesh, of_paths] = GENERATE(table<Place, Place>(
      {{integer, integer}, {third, third}, {third, rounded_third}, {third, nearly_third}}));
  const int corners = GENERATE(2, 4, 5);
  Random random(corners);
  Shapes faces = draw_faces(random, 2, corners, 150, of_mesh);
  // These have other vertices, which may have the same nearest doubles.
  const Shapes others = draw_faces(random, 2, corners, 150, of_paths);
  for (std::size_t id = 0; id < others.size(); ++id) faces.push_back(others[id]);
  const Shapes paths = draw_paths(random, 2, ShapeKind::simplex, 30, 2, of_paths);
  const auto expected = Index(faces, {.engine = Engine::scan}).report(paths);

  const Index index(faces, {.engine = Engine::bvh});
  const std::size_t bytes_before = index.statistics().index_bytes;
  for (int round = 0; round < 4; ++round) REQUIRE(index.report(paths) == expected);
  CHECK(index.statistics().index_bytes == bytes_before + faces.size() * corners * 4);
}

TEST_CASE("few of the tetrahedra round a grid's edge need an exact test") {
  const Place place = GENERATE(as<Place>(), integer, rounded_tenth, third);
  const Engine engine = GENERATE(Engine::scan, Engine::bvh);
  Random random(1);
  const Index index(draw_faces(random, 3, 4, 4000, place), {.engine = engine});
  std::size_t hits = 0;
  for (const std::size_t count :
       index.count(draw_paths(random, 3, ShapeKind::simplex, 50, 0, place)))
    hits += count;
  CHECK(hits > 5000);
  CHECK(index.statistics().exact_fallbacks < hits / 100);
}

TEST_CASE("auto keeps to the BVH along a grid's edges, however many queries are to come") {
  const ShapeKind kind = GENERATE(ShapeKind::simplex, ShapeKind::ray);
  Random random(2);
  const Index index(draw_faces(random, 5, 4, 30'000, integer), {.expected_queries = 1'000'000});
  index.count(draw_paths(random, 5, kind, 64, 5, integer));
  CHECK(index.statistics().engine == Engine::bvh);
}

}  // namespace
}  // namespace exact4::test
