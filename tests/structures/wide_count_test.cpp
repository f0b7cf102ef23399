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
    const detail::partition::ColumnPlan plan{side, 8 - side};
    const int depth = static_cast<int>(side) - 1;
    const std::vector expected = scanned(objects, queries);
    REQUIRE(count_by_columns(objects, queries, plan, depth) == expected);
    REQUIRE(count_by_kept_columns(objects, queries, plan, depth) == expected);
    REQUIRE(tally_by_columns(objects, queries, plan, depth) == scanned(queries, objects));
  }
}

TEST_CASE("columns count as the scan does on every instruction set") {
  const Shapes queries = generate("segments", 300);
  for (const char* workload : {"sheets", "layers"}) {
    const Shapes objects = generate(workload, 700);
    const std::vector expected = scanned(objects, queries);
    const std::vector turned = scanned(queries, objects);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      const ForcedTarget forced(target);
      CAPTURE(workload, hwy::TargetName(target));
      REQUIRE(count_by_columns(objects, queries, {1, 1}) == expected);
      REQUIRE(count_by_columns(objects, queries, {3, 11}) == expected);
      REQUIRE(count_by_kept_columns(objects, queries, {3, 11}) == expected);
      REQUIRE(tally_by_columns(objects, queries, {3, 11}) == turned);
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

TEST_CASE("collapsed tetrahedra, which the scan cannot filter, do not keep auto from partition") {
  const Shapes sheets = generate("sheets", 20'000);
  std::vector<double> coordinates(sheets.to_doubles().begin(), sheets.to_doubles().end());
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    if (i / 16 % 2 == 0 && i % 16 >= 4 * (1 + i / 32 % 3)) coordinates[i] = coordinates[i - 4];
  }
  const Index index(Shapes(4, coordinates));
  index.count(generate("segments", 10'000));
  CHECK(index.statistics().engine == Engine::partition);
}

TEST_CASE("storage buys work for single queries amid sheets, within its bytes") {
  const Shapes objects = generate("sheets", 1 << 14);
  const Shapes queries = generate("segments", 200);
  const std::vector expected = scanned(objects, queries);
  const auto statistics = [&](double storage, std::size_t max_bytes) {
    const Index index(objects, {.engine = Engine::partition,
                                .typical_queries = queries,
                                .storage = storage,
                                .max_bytes = max_bytes});
    for (std::size_t i = 0; i < queries.size(); ++i)
      REQUIRE(index.count(queries[i]) == expected[i]);
    return index.statistics();
  };
  const Statistics least = statistics(1, 1 << 30);
  const Statistics large = statistics(128, 1 << 30);
  CHECK(large.pair_tests < 0.7 * least.pair_tests);
  CHECK(large.index_bytes > 64 * least.index_bytes);
  CHECK(large.index_bytes <= 128 * least.index_bytes);
  CHECK(statistics(128, 30'000'000).index_bytes <= 30'000'000);
}

}  // namespace
}  // namespace exact4::test
