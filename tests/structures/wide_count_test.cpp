#include <tests/support/wide_count.hpp>

#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/generate.hpp>
#include <tests/structures/partition_trial.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/forced_target.hpp>

namespace exact4::test {
namespace {

std::vector<std::size_t> scanned(const Shapes& objects, const Shapes& queries) {
  return Index(objects, {.engine = Engine::scan}).count(queries);
}

/// Sheets through the nodes of a tiny grid, and segments between them: so most pairs have an end on
/// the sheet, or lie in it. Every fifth tetrahedron is small, and so narrow.
std::array<Shapes, 2> on_grid(Random& random, const Rational& step, const Rational& shift) {
  const auto direction = [&] {
    const auto next = [&] { return step * random.between(-1, 1); };
    return Point{next(), next(), next(), next()};
  };
  const auto node = [&] { return direction() + direction() + Point{shift, -shift, shift, 0}; };
  std::array<Shapes, 2> input;
  for (int k = 0; k < 120; ++k) {
    input[0].push_back(k % 5 == 0 ? Simplex{node(), node(), node(), node()}
                                  : sheet_through(node(), direction(), direction(), direction()));
    const Point start = node();
    input[1].push_back(Simplex{start, k % 7 == 0   ? start
                                      : k % 2 == 0 ? start + direction()
                                                   : node()});
  }
  return input;
}

TEST_CASE("columns count as the scan does where ends lie on the hyperplanes") {
  const auto [step, shift] =
      GENERATE(table<Rational, Rational>({{1, 0},
                                          {0.1, 0},
                                          {Rational(1, 3), Rational(1'000'000, 7)},
                                          {0x1p-1000, 0},
                                          {0x1p900, 0x1p920}}));
  Random random(1);
  for (const std::size_t side : {1, 2, 5}) {
    auto [objects, queries] = on_grid(random, step, shift);
    if (step == 0.1)
      objects = Shapes(4, {objects.to_doubles().begin(), objects.to_doubles().end()});
    CAPTURE(step, shift, side);
    REQUIRE(count_by_columns(objects, queries, {side, 8 - side}, static_cast<int>(side) - 1) ==
            scanned(objects, queries));
  }
}

TEST_CASE("columns count as the scan does on every instruction set") {
  const Shapes queries = generate("segments", 300);
  for (const char* workload : {"sheets", "layers"}) {
    const Shapes objects = generate(workload, 700);
    const std::vector expected = scanned(objects, queries);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      const ForcedTarget forced(target);
      CAPTURE(workload, hwy::TargetName(target));
      REQUIRE(count_by_columns(objects, queries, {1, 1}) == expected);
      REQUIRE(count_by_columns(objects, queries, {3, 11}) == expected);
    }
  }
}

TEST_CASE("a large batch amid sheets is counted by columns, and its strays by the scan") {
  const Shapes objects = generate("sheets", 8192);
  Shapes queries = generate("segments", 30'000);
  const IndexOptions options{.typical_queries = queries.slice(0, 1000)};
  queries.push_back(Simplex{Point{-3, 0, 0, 0}, Point{3, 1, 1, 1}});
  const Index index(objects, options);
  const std::vector counts = index.count(queries);
  const Statistics statistics = index.statistics();
  CHECK(statistics.objects_placed > 2 * queries.size());
  CHECK(statistics.pair_tests < 0.6 * 8192 * 30'000);
  CHECK(statistics.scanned_queries == 1);
  CHECK(std::vector(counts.end() - 500, counts.end()) ==
        scanned(objects, queries.slice(queries.size() - 500, 500)));
}

}  // namespace
}  // namespace exact4::test
