#include <exact4/predicates/distance.hpp>

#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/flattened.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

/// Whether `own` is in the simplex, and no vertex lies before it on the way from `other`. If that
/// holds both ways, the two points are closest.
bool is_foremost(const Shape& simplex, const Point& own, const Point& other) {
  const oracle::Vector way = oracle::difference(oracle::to_vector(own), oracle::to_vector(other));
  for (const Point& vertex : simplex.points()) {
    if (oracle::dot(way, oracle::to_vector(vertex)) < oracle::dot(way, oracle::to_vector(own))) {
      return false;
    }
  }
  return oracle::meet(simplex, Shape(own));
}

TEST_CASE("the closest points of any two simplices have a separating slab between them") {
  const Family family = GENERATE(from_range(all_families()));
  Tally touching;
  for (int round = 0; round < affordable(rounds(100), family); ++round) {
    Scene scene(family, round, {.places = 2});
    const auto draw = [&](int points) {
      return flattened(scene.shapes({ShapeKind::simplex, points}, 1), 4 - round % 3)[0];
    };
    const Shape first = draw(1 + round % 5), second = draw(1 + (round + round / 5) % 5);
    CAPTURE(family, describe(first), describe(second));
    const ClosestPoints closest = closest_points(first, second);
    REQUIRE(is_foremost(first, closest.first, closest.second));
    REQUIRE(is_foremost(second, closest.second, closest.first));
    const oracle::Vector way = oracle::to_vector(closest.first - closest.second);
    REQUIRE(oracle::to_number(closest.squared_distance) == oracle::dot(way, way));
    REQUIRE(squared_distance(second, first) == closest.squared_distance);
    touching.add(closest.first == closest.second);
  }
  CHECK_VARIETY((family != Family::grid || touching.rarer_share() > 0.1));
}

TEST_CASE("barycentric coordinates give the point back, and only a point inside has them") {
  const Family family = GENERATE(from_range(all_families()));
  for (int round = 0; round < affordable(rounds(60), family); ++round) {
    Scene scene(family, round);
    const int dimension = 4 - round % 3;
    const Shape simplex =
        flattened(scene.shapes({ShapeKind::simplex, 5 - round % 5}, 1), dimension)[0];
    Point point = flattened(scene.shapes(point_form, 1), dimension)[0].point(0);
    if (round % 2 == 0) point = simplex.point(0);
    for (const Point& vertex : simplex.points()) {
      if (round % 4 != 1) point = point + Rational(2, 3) * (vertex - point);
    }
    CAPTURE(family, describe(simplex), point);
    const auto weights = barycentric(simplex, point);
    REQUIRE(weights.has_value() == oracle::meet(simplex, Shape(point)));
    if (!weights) continue;
    Point sum;
    Rational total;
    for (std::size_t k = 0; k < simplex.point_count(); ++k) {
      REQUIRE(weights->at(k) >= 0);
      sum = sum + weights->at(k) * simplex.point(k);
      total += weights->at(k);
    }
    REQUIRE((sum == point && total == 1));
  }
}

TEST_CASE("distances come in batches, and only between simplices") {
  const Simplex edge{{0, 0, 0, 0}, {3, 3, 3, 0}};
  const auto answers = closest_points({edge}, Shapes{Point(1, 0, 0, 0), Point(4, 3, 3, 1)});
  REQUIRE(answers.size() == 2);
  CHECK((answers[0].squared_distance == Rational(2, 3) && answers[1].squared_distance == 2));
  CHECK_THROWS_AS(squared_distance(edge, Ray({}, {1, 0, 0, 0})), ArgumentError);
  CHECK_THROWS_AS(barycentric(Flat{Point()}, {}), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
