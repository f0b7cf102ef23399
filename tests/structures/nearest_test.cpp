#include <exact4/kernel/error.hpp>
#include <exact4/predicates/distance.hpp>
#include <exact4/structures/index.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/flattened.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

void check_nearest(const Shapes& objects, const Shapes& points) {
  const Index index(objects);
  const auto answers = index.nearest(points);
  for (std::size_t query = 0; query < points.size(); ++query) {
    std::optional<Nearest> best;
    for (Id id = 0; id < objects.size(); ++id) {
      const ClosestPoints pair = closest_points(objects[id], points[query]);
      if (!best || pair.squared_distance < best->squared_distance) {
        best = {id, pair.squared_distance, pair.first};
      }
    }
    CAPTURE(describe(points[query]));
    REQUIRE(answers[query] == best);
  }
  REQUIRE(index.nearest(points[0].point(0)) == answers[0]);
}

TEST_CASE("the nearest object is the first of those at the least distance") {
  const Family family = GENERATE(from_range(all_families()));
  for (int round = 0; round < rounds(5); ++round) {
    CAPTURE(family, round);
    Scene scene(family, round, {.rank = round % 2 == 0 ? 4 : 0, .places = 5});
    const int dimension = 4 - round % 3;
    const Shapes objects =
        scene.shapes({ShapeKind::simplex, 5 - round % 5}, affordable(150, family));
    check_nearest(flattened(objects, dimension),
                  flattened(scene.shapes(point_form, affordable(30, family)), 4 - round % 2));
  }
}

TEST_CASE("outliers change no nearest object") {
  for (int round = 0; round < rounds(4); ++round) {
    Scene scene(round % 2 == 0 ? Family::rounded : Family::extreme_scale, round, {.places = 4});
    Shapes objects = scene.shapes(triangle_form, 40);
    Shapes points = scene.shapes(point_form, 3);
    for (const Family odd :
         {Family::extreme_scale, Family::extreme_mixed, Family::beyond_doubles}) {
      Scene outliers(odd, round + 100);
      objects.push_back(outliers.shape(triangle_form));
      points.push_back(outliers.shape(point_form));
    }
    check_nearest(objects, points);
  }
}

TEST_CASE("only points have a nearest object, and only amid simplices") {
  const Point one(1, 0, 0, 0);
  CHECK(!Index(Shapes()).nearest(one));
  CHECK_THROWS_AS(Index({Ray({}, one)}).nearest(one), ArgumentError);
  CHECK_THROWS_AS(Index(Shapes{one}).nearest(Shapes{Simplex{{}, one}}), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
