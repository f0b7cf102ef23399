#include <exact4/structures/detail/partition/residues/flat_sieve.hpp>

#include <exact4/meshes/generate.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/structures/partition_trial.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/forced_target.hpp>

namespace exact4::test {
namespace {

/// Each query's objects by way of the sieve, or nothing if it declines.
std::optional<std::vector<std::vector<Id>>> sieved(const Shapes& flats, const Shapes& lines,
                                                   int prime) {
  const detail::DefaultFloatMode mode;
  const auto scan = detail::build_scan(flats, {});
  detail::Work work;
  const auto engine = detail::partition::sieve_flats(flats, {lines, {Goal::report}, {}, work},
                                                     *scan, HUGE_VAL, prime);
  if (!engine) return std::nullopt;
  std::vector<std::vector<Id>> reports(lines.size());
  for (std::size_t i = 0; i < lines.size(); ++i) {
    detail::Search search;
    search.reset(flats, detail::view(lines, i), i, {Goal::report});
    engine->search({&search, 1});
    reports[i] = search.take_ids();
  }
  return reports;
}

TEST_CASE("the sieve finds the flats that each line meets, with any prime") {
  const Family family = GENERATE(from_range(all_families()));
  std::size_t pairs = 0;
  for (const int prime : {0, 3, 7, 13}) {
    Scene scene(family, prime, {.places = 2});
    const std::size_t count = affordable(16, family) + 4;
    const Shapes flats = scene.shapes({ShapeKind::flat, 3}, count);
    const Shapes lines =
        scene.shapes({prime == 7 ? ShapeKind::simplex : ShapeKind::flat, 2}, count, Size::large);
    const Answers expected = try_every_pair(flats, lines, Judge::predicates);
    CAPTURE(family, prime);
    REQUIRE((sieved(flats, lines, prime) == expected.reports));
    pairs += hits_in(expected);
  }
  CHECK((pairs > 0 || family == Family::generic));
}

/// Flats with corners on a grid, and lines of which every third is planted on one. Flat k is
/// parallel to two axes if `is_aligned`.
std::array<Shapes, 2> planted(std::size_t count, const Rational& step, bool is_aligned = false) {
  Random random(count);
  const auto point = [&] {
    const auto next = [&] { return step * random.between(-(1 << 20), 1 << 20); };
    return Point{next(), next(), next(), next()};
  };
  Shapes flats;
  Shapes lines;
  for (std::size_t k = 0; k < count; ++k) {
    const Point a = point();
    flats.push_back(is_aligned ? Flat{a, a + Point{0, 0, step, 0}, a + Point{0, 0, 0, step}}
                               : Flat{a, point(), point()});
    const Shape flat = flats[random.between(0, static_cast<std::int64_t>(k))];
    const Point common = flat.point(0) + 3 * (flat.point(1) - flat.point(2));
    const Point from = point();
    lines.push_back(Flat{from, k % 3 == 0 ? from + Rational(1, 2) * (common - from) : point()});
  }
  return {flats, lines};
}

TEST_CASE("the sieve loses no planted pair on any instruction set") {
  const auto [flats, lines] = planted(600, 1);
  const auto expected = Index(flats, {.engine = Engine::scan}).report(lines);
  REQUIRE(!expected[597].empty());
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    const ForcedTarget forced(target);
    for (const int prime : {0, 3, 5, 31}) {
      CAPTURE(hwy::TargetName(target), prime);
      REQUIRE((sieved(flats, lines, prime) == expected));
    }
  }
}

TEST_CASE("a large batch of lines tests under half of the pairs, whatever its residues") {
  const auto [step, is_aligned] = GENERATE(table<Rational, bool>(
      {{0x1p-600, false}, {1, true}, {Rational(1, 11), false}, {7 * 11, false}}));
  constexpr std::size_t count = 12'000;
  const auto [flats, lines] = planted(count, step, is_aligned);
  const Index index(flats, {.engine = Engine::partition});
  const auto reports = index.report(lines);
  CAPTURE(step, is_aligned);
  CHECK(index.statistics().objects_placed > 10 * count);
  if (!is_aligned) CHECK(index.statistics().pair_tests < count * count / 2);
  const auto expected = Index(flats, {.engine = Engine::scan}).report(lines.slice(0, 30));
  CHECK(std::equal(expected.begin(), expected.end(), reports.begin()));
  for (std::size_t k = 0; k < count; k += 3) REQUIRE(!reports[k].empty());
}

TEST_CASE("the sieve declines a batch whose pairs nearly all meet") {
  Shapes flats;
  Shapes lines;
  for (int k = 1; k <= 300; ++k) {
    flats.push_back(Flat{Point{}, Point{1, k, 0, 0}, Point{0, 0, 1, k}});
    lines.push_back(Flat{Point{}, Point{k, 1, 2, 3}});
  }
  CHECK(!sieved(flats, lines, 5));
  CHECK(Index(flats, {.engine = Engine::partition}).count(lines) ==
        std::vector<std::size_t>(300, 300));
}

TEST_CASE("each engine counts the objects that it places") {
  const Shapes objects = generate("needles", 4096);
  const Shapes queries = generate("segments", 4096);
  const auto placed = [&](Engine engine, unsigned threads) {
    const Index index(objects, {.engine = engine, .threads = threads});
    index.count(queries);
    return index.statistics().objects_placed;
  };
  CHECK(placed(Engine::scan, 1) == 0);
  // Nine halvings lead to blocks of eight.
  CHECK(placed(Engine::bvh, 1) >= 9 * 4096);
  for (const Engine engine : {Engine::bvh, Engine::partition, Engine::multilevel}) {
    CHECK(placed(engine, 1) > 4096);
    CHECK(placed(engine, 0) == placed(engine, 1));
  }
}

TEST_CASE("auto keeps to the sieve where floats decide little, and from batch to batch") {
  const double apart = GENERATE(0.0, 1e6);
  const auto clustered = [&](const char* workload, std::size_t count) {
    const Shapes shapes = generate(workload, count);
    std::vector<double> coordinates(shapes.to_doubles().begin(), shapes.to_doubles().end());
    const std::size_t size = 4 * shapes.points_per_shape();
    for (std::size_t i = 0; i < coordinates.size(); ++i)
      coordinates[i] += i / size % 4 == i % 4 ? apart : 0;
    return Shapes(shapes.points_per_shape(), coordinates, ShapeKind::flat);
  };
  const Index index(clustered("triangles", 20'000));
  const Shapes lines = clustered("segments", 10'000);
  for (int batch = 0; batch < 10; ++batch) {
    index.count(lines);
    REQUIRE(index.statistics().engine == Engine::partition);
  }
}

}  // namespace
}  // namespace exact4::test
