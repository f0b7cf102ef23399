#include <exact4/structures/detail/partition/change_sides.hpp>

#include <exact4/meshes/generate.hpp>
#include <tests/structures/partition_trial.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/wide_count.hpp>

namespace exact4::test {
namespace {

std::unique_ptr<detail::SearchEngine> turned(const Shapes& paths, const Shapes& queries, Goal goal,
                                             double budget = HUGE_VAL) {
  detail::Work work;
  return detail::partition::change_sides(paths, {queries, {goal}, {}, work}, {}, budget);
}

TEST_CASE("a batch that changes sides has the same answers, for every family") {
  const Family family = GENERATE(from_range(all_families()));
  const detail::DefaultFloatMode mode;
  for (const ShapeKind kind : {ShapeKind::simplex, ShapeKind::ray, ShapeKind::flat}) {
    Scene scene(family, static_cast<int>(kind), {.places = 2});
    const std::size_t count = affordable(16, family) + 4;
    const Shapes paths = scene.shapes({kind, 2}, count, Size::large);
    const Shapes queries = kind == ShapeKind::flat ? scene.shapes({kind, 3}, count)
                                                   : scene.shapes({ShapeKind::simplex, 4}, count);
    const Answers expected = try_every_pair(paths, queries, Judge::predicates);
    CAPTURE(family, kind);
    const auto counter = turned(paths, queries, Goal::count);
    const auto reporter = turned(paths, queries, Goal::report);
    REQUIRE((counter && reporter));
    REQUIRE(counted(*counter, paths, queries) == expected.counts);
    std::vector<detail::Search> searches = searched(*reporter, paths, queries, Goal::report);
    for (std::size_t i = 0; i < count; ++i) REQUIRE(searches[i].take_ids() == expected.reports[i]);
  }
}

TEST_CASE("tetrahedra amid segments change sides where that pays") {
  const std::string workload = GENERATE("sheets", "needles");
  const Shapes segments = generate("segments", 20'000);
  const Shapes queries = generate(workload, 20'000);
  const Index index(segments);
  const std::vector counts = index.count(queries);
  const Statistics statistics = index.statistics();
  CHECK(statistics.engine == Engine::partition);
  CHECK(statistics.pair_tests < 0.55 * segments.size() * queries.size());
  CHECK(std::vector(counts.begin(), counts.begin() + 500) ==
        Index(segments, {.engine = Engine::scan}).count(queries.slice(0, 500)));
}

TEST_CASE("a report does not change sides if it would keep too many pairs") {
  const detail::DefaultFloatMode mode;
  const Shapes segments = generate("segments", 500);
  CHECK(!turned(segments, generate("sheets", 500), Goal::report));
  CHECK(turned(segments, generate("sheets", 500), Goal::count));
}

}  // namespace
}  // namespace exact4::test
