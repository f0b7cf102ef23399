#include <exact4/structures/index.hpp>

#include <array>
#include <utility>

#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

struct Outcomes {
  Tally queries;
  Tally pairs;
};

// Every mode on every engine, singly and in batches.
void check_engines(const Shapes& objects, const Shapes& queries, Judge judge, Random& random,
                   Outcomes& outcomes) {
  const Answers expected = try_every_pair(objects, queries, judge);
  for (const auto& [engine, device] : all_engines_and_devices()) {
    const auto threads = static_cast<unsigned>(random.between(0, 3));
    CAPTURE(engine_name(engine), device_name(device), threads);
    const Index index(objects, {.engine = engine, .threads = threads, .device = device});
    REQUIRE(fault(ask_in_batches(index, queries), expected, objects, queries) == no_fault);
    if (engine == Engine::automatic && !random.one_in(4)) continue;
    REQUIRE(fault(ask_singly(index, queries), expected, objects, queries) == no_fault);
  }
  for (const std::size_t count : expected.counts) {
    outcomes.queries.add(count > 0);
    for (std::size_t id = 0; id < objects.size(); ++id) outcomes.pairs.add(id < count);
  }
}

TEST_CASE("an index agrees with the oracle for every pairing of kinds") {
  const std::vector<Family> families = all_families();
  Random random(1);
  Outcomes outcomes;
  for (int round = 0; round < rounds(1); ++round) {
    for (const Form object_form : all_forms()) {
      for (const Form query_form : all_forms()) {
        const Family family = random.pick(families);
        CAPTURE(family, object_form, query_form);
        Scene scene(family, random.bits(), {.places = 3});
        const Shapes objects = scene.shapes(object_form, random.between(1, 10));
        check_engines(objects, scene.shapes(query_form, 2), Judge::oracle, random, outcomes);
      }
    }
  }
  CHECK_VARIETY(outcomes.queries.rarer_share() > 0.1);
  CHECK_VARIETY(outcomes.pairs.rarer_share() > 0.1);
}

TEST_CASE("an index orders hits as the oracle does") {
  const Family family = GENERATE(from_range(all_families()));
  Random random(2);
  Outcomes outcomes;
  for (int round = 0; round < rounds(4); ++round) {
    CAPTURE(family, round);
    Scene scene(family, round, {.rank = 1 + round % 4, .places = 2});
    const Shapes objects = scene.shapes(tetrahedron_form, 20);
    const Shapes paths = scene.shapes(random.one_in(2) ? ray_form : segment_form, 4, Size::large);
    check_engines(objects, paths, Judge::oracle, random, outcomes);
  }
  CHECK_VARIETY(outcomes.pairs.rarer_share() > 0);
}

TEST_CASE("a deep index agrees with trying every pair") {
  const Family family = GENERATE(from_range(all_families()));
  Random random(static_cast<std::uint64_t>(family));
  Outcomes outcomes;
  for (int round = 0; round < rounds(1); ++round) {
    for (const auto& [object_form, query_forms] :
         {std::pair(tetrahedron_form,
                    std::vector{segment_form, ray_form, triangle_form, tetrahedron_form}),
          std::pair(triangle_form, std::vector{triangle_form}),
          std::pair(segment_form, std::vector{tetrahedron_form})}) {
      const int rank = random.one_in(4) ? 3 : 4;
      Scene scene(family, random.bits(), {.rank = rank, .places = rank == 4 ? 10 : 24});
      const Shapes objects =
          scene.shapes(object_form, affordable(random.between(1500, 2000), family));
      for (const Form query_form : query_forms) {
        INFO(family << ", rank " << rank << ", " << query_form << " amid " << object_form);
        Shapes queries = scene.shapes(query_form, affordable(8, family));
        const int large_count = affordable(query_form.points == 2 ? 4 : 2, family);
        const Shapes large = scene.shapes(query_form, large_count, Size::large);
        for (std::size_t id = 0; id < large.size(); ++id) queries.push_back(large[id]);
        check_engines(objects, queries, Judge::predicates, random, outcomes);
      }
    }
  }
  CHECK_VARIETY(outcomes.queries.rarer_share() > 0.02);
}

TEST_CASE("an index of some depth agrees with trying every pair, for every pairing of kinds") {
  const std::vector<Family> families = all_families();
  Random random(3);
  Outcomes outcomes;
  for (int round = 0; round < rounds(1); ++round) {
    for (const Form object_form : all_forms()) {
      const Family family = random.pick(families);
      Scene scene(family, random.bits(), {.rank = 4, .places = 5});
      const Shapes objects = scene.shapes(object_form, 100);
      for (const Form query_form : all_forms()) {
        CAPTURE(family, object_form, query_form);
        check_engines(objects, scene.shapes(query_form, 1), Judge::predicates, random, outcomes);
      }
    }
  }
  CHECK_VARIETY(outcomes.queries.rarer_share() > 0.1);
}

TEST_CASE("an index of large objects agrees with trying every pair") {
  const Family family = GENERATE(from_range(all_families()));
  Random random(4);
  Outcomes outcomes;
  for (int round = 0; round < rounds(1); ++round) {
    for (const auto& [object_form, query_form] :
         {std::pair(tetrahedron_form, segment_form), std::pair(tetrahedron_form, ray_form),
          std::pair(triangle_form, triangle_form), std::pair(segment_form, tetrahedron_form)}) {
      INFO(family << ", " << query_form << " amid " << object_form);
      Scene scene(family, random.bits(), {.rank = 4, .places = 3});
      const Shapes objects = scene.shapes(object_form, affordable(120, family), Size::large);
      const Shapes queries = scene.shapes(query_form, affordable(20, family), Size::large);
      check_engines(objects, queries, Judge::predicates, random, outcomes);
    }
  }
  CHECK_VARIETY(outcomes.pairs.rarer_share() > 0.005);
}

TEST_CASE("outliers among objects and queries change no answer") {
  const Family usual = GENERATE(Family::grid, Family::rounded, Family::generic, Family::far);
  Random random(5);
  Outcomes outcomes;
  for (int round = 0; round < rounds(3); ++round) {
    const Form query_form = std::array{segment_form, ray_form, triangle_form}[round % 3];
    CAPTURE(usual, query_form, round);
    Scene scene(usual, round, {.rank = 4, .places = 4});
    Shapes objects = scene.shapes(tetrahedron_form, 150);
    Shapes queries = scene.shapes(query_form, 10, Size::large);
    for (const Family odd : {Family::extreme_scale, Family::extreme_axes, Family::extreme_mixed,
                             Family::beyond_doubles}) {
      Scene outliers(odd, random.bits());
      objects.push_back(outliers.shape(tetrahedron_form));
      queries.push_back(outliers.shape(query_form));
      // These two reach from the outliers into the crowd.
      for (Shapes* shapes : {&objects, &queries}) {
        std::vector<Point> points = (*shapes)[random.between(0, 9)].points();
        points[random.between(0, 1)] = outliers.shape(point_form).point(0);
        shapes->push_back(Shape(shapes->kind(), points));
      }
    }
    check_engines(objects, queries, Judge::predicates, random, outcomes);
  }
  CHECK_VARIETY(outcomes.queries.rarer_share() > 0);
}

}  // namespace
}  // namespace exact4::test
