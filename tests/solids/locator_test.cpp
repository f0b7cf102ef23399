#include <tests/support/catch.hpp>

#include <exact4/kernel/interrupt.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/locator.hpp>
#include <tests/support/boxes.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

/// Each pentatope gets the origin as its first corner.
Mesh fan_of(Mesh pentatopes) {
  for (std::size_t id = 0; id < pentatopes.size(); ++id) {
    pentatopes.vertices[pentatopes.corners[5 * id]] = Point();
  }
  return pentatopes;
}

Mesh generic_fan(int count) {
  Random random(1);
  Mesh mesh = lattice_pentatopes(random, count);
  const auto next = [&] { return random.between(-1000, 1000); };
  for (Point& vertex : mesh.vertices) vertex = {next(), next(), next(), next()};
  return fan_of(mesh);
}

TEST_CASE("a point is on the boundary just if it is on the Boolean's result", "[locator]") {
  Random random(2);
  const Mesh cross = regular_polytope("16-cell");
  for (int round = 0; round < rounds(12); ++round) {
    Mesh mesh = boundary(fan_of(lattice_pentatopes(random, 3)));
    if (round % 2 == 0)
      mesh = joined(inside_out(mesh), boundary(fan_of(lattice_pentatopes(random, 1))));
    if (round % 3 != 0) mesh = joined(mesh, Transform::scaling(5)(cross));
    const Solid solid(mesh, round % 4 == 3 ? Fill::even_odd : Fill::nonzero);
    const Mesh result = boolean(Operation::unite, {solid}).mesh;
    const Index on_result(result);
    const Locator locator(solid);
    const Locator plain{Solid(result)};
    Point point;
    for (int trial = 0; trial < 20; ++trial) {
      CAPTURE(round, point);
      CHECK(locator.locate(point) ==
            (on_result.detect(Shape(point)) ? Location::boundary : plain.locate(point)));
      point = 0.25 * (random.pick(mesh.vertices) + random.pick(mesh.vertices));
    }
  }
}

TEST_CASE("a gap is found at a shared vertex, however thin", "[locator]") {
  // The 16 orthants, and a pentatope that takes a sliver out of one of them.
  Mesh orthants{{Point()}, 5, {}};
  for (int signs = 0; signs < 16; ++signs) {
    orthants.corners.push_back(0);
    for (int axis = 0; axis < 4; ++axis) {
      // Lengths differ, so that no two walls cancel as they stand.
      const int length = (signs >> axis & 1) != 0 ? 20 + signs : -20 - signs;
      orthants.corners.push_back(static_cast<std::uint32_t>(orthants.vertices.size()));
      orthants.vertices.push_back(length * Point{axis == 0, axis == 1, axis == 2, axis == 3});
    }
  }
  const double e = 0x1p-40;
  const Mesh sliver = boundary(to_mesh(
      {Simplex{Point(), {1 + e, 2, 3, 1}, {1, 2 + e, 3, 1}, {1, 2, 3 + e, 1}, {1, 2, 3, 1 + e}}}));
  const Mesh full = boundary(orthants);
  CHECK(Locator(Solid(full)).locate(Point()) == Location::inside);
  CHECK(Locator(Solid(joined(full, sliver))).locate(Point()) == Location::inside);
  CHECK(Locator(Solid(joined(full, inside_out(sliver)))).locate(Point()) == Location::boundary);
  CHECK(Locator(Solid(joined(full, sliver), Fill::even_odd)).locate(Point()) == Location::boundary);
}

TEST_CASE("the vertex of 40 overlapping pentatopes takes few steps", "[locator]") {
  const Locator locator(Solid(generic_fan(40)), {.threads = 1});
  int steps = 0;
  const InterruptScope scope([&] { ++steps; });
  CHECK(locator.locate(Point()) == Location::boundary);
  CHECK(steps < 500);
}

TEST_CASE("rays need no exact test, wherever the solid and its first vertex lie", "[locator]") {
  const Mesh ball = regular_polytope("600-cell");
  const Point first = ball.vertices[ball.corners[0]];
  Random random(3);
  Mesh points{{}, 1, {}};
  const auto next = [&] { return static_cast<double>(random.between(-999'999, 999'999)) / 1e6; };
  for (std::uint32_t id = 0; id < 200; ++id) {
    points.vertices.push_back({next(), next(), next(), next()});
    points.corners.push_back(id);
  }
  const std::vector<Location> expected = Locator(Solid(ball)).locate(to_shapes(points));
  for (const Point& shift : {Point() - first, Point{1e-70, 0, 0, 0} - first, Point{1e6, 0, 0, 0}}) {
    for (const double scale : {1e-20, 1.0, 1e20}) {
      const Transform move = Transform::translation(shift).then(Transform::scaling(scale));
      const Locator locator(Solid(round_to_doubles(move(ball))));
      CAPTURE(shift, scale);
      CHECK(locator.locate(to_shapes(round_to_doubles(move(points)))) == expected);
      CHECK(locator.statistics().exact_fallbacks < 10);
    }
  }
}

}  // namespace
}  // namespace exact4::test
