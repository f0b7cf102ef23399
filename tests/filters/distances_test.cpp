#include <exact4/meshes/mesh_locator.hpp>
#include <exact4/meshes/validate.hpp>
#include <exact4/predicates/detail/distance/simplex_distance.hpp>
#include <exact4/predicates/distance.hpp>
#include <exact4/predicates/intersects.hpp>
#include <tests/filters/inputs.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

TEST_CASE("the bounds on a distance hold it") {
  Random random(1);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(50); ++round) {
      const Shape simplex = place(Simplex(draw_points(random, 1 + round % 5)));
      const Point point = place(draw_point(random));
      const auto bounds =
          detail::DistanceFilter(detail::view(point), 1).bound(detail::view(simplex), HUGE_VAL);
      const Rational square = squared_distance(simplex, point);
      CAPTURE(place.name, round);
      REQUIRE(Rational(bounds.low) * bounds.low <= square);
      REQUIRE((bounds.high == HUGE_VAL || square <= Rational(bounds.high) * bounds.high));
    }
  }
}

TEST_CASE("a triangle meets one that stands on it with a corner") {
  Random random(2);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(50); ++round) {
      const auto draw = [&] { return draw_point_3d(random, spare_bits); };
      const std::vector<Point> floor{draw(), draw(), draw()};
      const Simplex standing{mix(random, floor), draw(), draw()};
      CAPTURE(place.name, round);
      REQUIRE(intersects(place(Simplex(floor)), place(standing)));
    }
  }
}

TEST_CASE("a walk ends in the first of two simplices for a point between them") {
  Random random(3);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(20); ++round) {
      const std::vector<Point> facet = draw_points(random, 4, spare_bits);
      const Point point = mix(random, facet), step = draw_point(random, spare_bits);
      Mesh mesh{facet, 5, {0, 1, 2, 3, 4, 0, 1, 2, 3, 5}};
      mesh.vertices.insert(mesh.vertices.end(), {point + step, point - step});
      for (Point& vertex : mesh.vertices) vertex = place(vertex);
      CAPTURE(place.name, round);
      REQUIRE(MeshLocator(mesh).find(place(point)) == 0);
    }
  }
}

TEST_CASE("distances, locations and verdicts are the same in every floating-point mode") {
  Random random(4);
  for (const Placement& place : placements()) {
    Mesh mesh{{}, 4, {0, 1, 2, 3, 0, 1, 2, 4}};
    Shapes points;
    for (int count = 0; count < 5; ++count) {
      mesh.vertices.push_back(place(draw_point_3d(random, 10)));
      points.push_back(place(draw_point_3d(random, 10)));
    }
    points.push_back(mix(random, std::span(mesh.vertices).first(3)));
    points.push_back(mix(random, std::span(mesh.vertices).first(4)));
    const Shapes simplices = to_shapes(mesh);
    const auto answers = [&] {
      return std::tuple(Index(mesh).nearest(points), MeshLocator(mesh).locate(points),
                        closest_points(simplices[0], simplices[1]).first,
                        validate(mesh, {.delaunay = true}).count(Symptom::unfilled));
    };
    const auto expected = answers();
    for (const FloatMode& mode : all_float_modes()) {
      CAPTURE(place.name, mode.name);
      const FloatModeScope scope(mode);
      REQUIRE((answers() == expected && scope.is_intact()));
    }
  }
}

}  // namespace
}  // namespace exact4::test
