#include <exact4/structures/pairs.hpp>

#include <exact4/kernel/error.hpp>
#include <exact4/predicates/intersects.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/passing_pairs.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

template <class MakePairs>
void check_engines(const Shapes& objects, const MakePairs& make_pairs, const PairList& expected) {
  unsigned threads = expected.size();
  for (const auto& [engine, device] : all_engines_and_devices()) {
    CAPTURE(engine_name(engine), device_name(device));
    const Pairs pairs =
        make_pairs(Index(objects, {.engine = engine, .threads = ++threads % 3, .device = device}));
    REQUIRE(pairs.report() == expected);
    REQUIRE(pairs.count() == expected.size());
    REQUIRE(pairs.detect() == !expected.empty());
  }
}

auto against(const Shapes& queries) {
  return [&queries](const Index& index) { return Pairs::between(index, queries); };
}

TEST_CASE("pairs agree with the oracle") {
  const Family family = GENERATE(from_range(all_families()));
  const std::vector<Form> forms = all_forms();
  Random random(static_cast<std::uint64_t>(family));
  Tally any;
  for (int round = 0; round < rounds(8); ++round) {
    CAPTURE(family, round);
    Scene scene(family, round, {.places = 1 + round % 3});
    const Shapes objects = scene.shapes(random.pick(forms), 5);
    const Shapes queries = scene.shapes(random.pick(forms), 3);
    const Shapes simplices = scene.shapes({ShapeKind::simplex, 1 + round % 5}, 5);
    check_engines(objects, against(queries), passing_pairs(objects, queries, oracle::meet));
    check_engines(objects, Pairs::within, passing_pairs(objects, objects, oracle::meet));
    const PairList improper = passing_pairs(simplices, simplices, oracle::meet_improperly);
    check_engines(simplices, Pairs::improper, improper);
    any.add(!improper.empty());
  }
  CHECK_VARIETY(any.rarer_share() > 0);
}

TEST_CASE("pairs among many objects agree with trying every pair") {
  const Family family = GENERATE(Family::grid, Family::mixed, Family::nudged, Family::extreme_axes);
  const Form form = GENERATE(triangle_form, tetrahedron_form);
  for (int round = 0; round < rounds(1); ++round) {
    CAPTURE(family, form, round);
    Scene scene(family, round, {.rank = 4, .places = 5});
    const Shapes objects = scene.shapes(form, 300);
    const Shapes queries = scene.shapes(triangle_form, 100);
    const PairList all = passing_pairs(objects, objects, intersects);
    const PairList improper = passing_pairs(objects, objects, intersects_improperly);
    REQUIRE(!improper.empty());
    REQUIRE(improper.size() < all.size());
    check_engines(objects, Pairs::within, all);
    check_engines(objects, Pairs::improper, improper);
    check_engines(objects, against(queries), passing_pairs(objects, queries, intersects));
  }
}

TEST_CASE("the facets of a pentatope all meet, and all properly") {
  const std::vector corners{Point(), Point{1, 0, 0, 0}, Point{0, 1, 0, 0}, Point{0, 0, 1, 0},
                            Point{0, 0, 0, 1}};
  Shapes facets;
  for (std::size_t i = 0; i < 5; ++i) {
    facets.push_back(
        Simplex{corners[i], corners[(i + 1) % 5], corners[(i + 2) % 5], corners[(i + 3) % 5]});
  }
  CHECK(Pairs::within(Index(facets)).count() == 10);
  check_engines(facets, Pairs::improper, {});
}

TEST_CASE("too few shapes make no pairs") {
  const Shapes one{Point()};
  for (const Shapes& objects : {Shapes(), one}) {
    check_engines(objects, Pairs::within, {});
    check_engines(objects, Pairs::improper, {});
    check_engines(objects, against(Shapes()), {});
  }
  check_engines(Shapes(), against(one), {});
  check_engines(one, against(one), {{0, 0}});
}

TEST_CASE("improper pairs are for simplices") {
  CHECK_THROWS_AS(Pairs::improper(Index(Shapes{Flat{Point()}})), ArgumentError);
}

TEST_CASE("pairs report progress, and can be cancelled") {
  struct Cancelled {};
  const Progress cancel = [](std::size_t, std::size_t) { throw Cancelled(); };
  const Pairs pairs =
      Pairs::within(Index(Scene(Family::generic, 1, {.places = 8}).shapes(segment_form, 500)));
  CHECK_THROWS_AS(pairs.detect(cancel), Cancelled);
  CHECK_THROWS_AS(pairs.count(cancel), Cancelled);
  CHECK_THROWS_AS(pairs.report(cancel), Cancelled);
  bool finished = false;
  pairs.count([&](std::size_t done, std::size_t total) { finished = done == total; });
  CHECK(finished);
}

}  // namespace
}  // namespace exact4::test
