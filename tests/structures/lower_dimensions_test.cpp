#include <exact4/structures/pairs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/flattened.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

using IdPairs = std::vector<std::pair<Id, Id>>;

TEST_CASE("in R^3 and R^2 an index agrees with the oracle for every pairing of kinds") {
  const int dimension = GENERATE(2, 3);
  const std::vector<Family> families{Family::grid,   Family::rational, Family::rounded,
                                     Family::nudged, Family::generic,  Family::generic};
  Random random(dimension);
  for (int round = 0; round < rounds(1); ++round) {
    for (const Form object_form : all_forms()) {
      for (const Form query_form : all_forms()) {
        if (object_form.points > dimension + 1 || query_form.points > dimension + 1) continue;
        const Family family = random.pick(families);
        CAPTURE(dimension, family, object_form, query_form);
        Scene scene(family, random.bits(), {.rank = 4, .places = 3});
        const Shapes objects = flattened(scene.shapes(object_form, 10), dimension);
        // Now and then the queries leave the objects' space.
        const Shapes queries =
            flattened(scene.shapes(query_form, 2), dimension + (random.one_in(5) ? 1 : 0));
        const Answers expected = try_every_pair(objects, queries, Judge::oracle);
        for (const auto& [engine, device] : all_engines_and_devices()) {
          CAPTURE(engine_name(engine), device_name(device));
          const Index index(objects, {.engine = engine, .device = device});
          REQUIRE(fault(ask_in_batches(index, queries), expected, objects, queries) == no_fault);
        }
      }
    }
  }
}

TEST_CASE("in R^3 and R^2 the filters decide simplices in general position") {
  const int dimension = GENERATE(2, 3);
  Random random(1);
  const auto draw = [&](int points) {
    std::vector<double> coordinates(4 * points * 100);
    for (double& coordinate : coordinates) coordinate = static_cast<double>(random.bits());
    return flattened(Shapes(points, coordinates), dimension);
  };
  for (int object_points = 1; object_points <= dimension + 1; ++object_points) {
    for (int query_points = 1; query_points <= dimension + 1; ++query_points) {
      CAPTURE(dimension, object_points, query_points);
      const Index index(draw(object_points));
      index.count(draw(query_points));
      CHECK(index.statistics().exact_fallbacks == 0);
    }
  }
}

TEST_CASE("the pairs within triangles of R^3 are those of the oracle") {
  const Family family = GENERATE(Family::grid, Family::rounded, Family::nudged, Family::far,
                                 Family::extreme_scale, Family::generic);
  for (int round = 0; round < rounds(1); ++round) {
    CAPTURE(family, round);
    Scene scene(family, round, {.dimension = 3, .rank = 3, .places = 3});
    Shapes triangles;
    while (triangles.size() < 70) {
      const std::vector<double> numbers = scene.any_shape(triangle_form).nearest;
      const auto at = [&](int k) { return Point(numbers[k], numbers[k + 1], numbers[k + 2], 0); };
      triangles.push_back(Simplex{at(0), at(3), at(6)});
    }
    IdPairs meeting, improper;
    for (Id i = 0; i < triangles.size(); ++i) {
      for (Id j = i + 1; j < triangles.size(); ++j) {
        if (!oracle::meet(triangles[i], triangles[j])) continue;
        meeting.emplace_back(i, j);
        if (oracle::meet_improperly(triangles[i], triangles[j])) improper.emplace_back(i, j);
      }
    }
    REQUIRE(!improper.empty());
    for (const Engine engine : {Engine::automatic, Engine::bvh}) {
      const Index index(triangles, {.engine = engine});
      REQUIRE(Pairs::within(index).report() == meeting);
      REQUIRE(Pairs::improper(index).report() == improper);
      REQUIRE(Pairs::improper(index).count() == improper.size());
      REQUIRE(Pairs::improper(index).detect());
    }
  }
}

TEST_CASE("many triangles of R^3 have the pairs that a scan finds, however crowded they are") {
  for (const int places : {1, 30}) {
    Scene scene(Family::rounded, places, {.rank = 4, .places = places});
    const Shapes triangles = flattened(scene.shapes(triangle_form, places == 1 ? 600 : 5000), 3);
    const IdPairs pairs = Pairs::improper(Index(triangles, {.engine = Engine::scan})).report();
    CHECK(!pairs.empty());
    CHECK((Pairs::improper(Index(triangles)).report() == pairs));
  }
}

}  // namespace
}  // namespace exact4::test
