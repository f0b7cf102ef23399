#include <exact4/structures/detail/multilevel/multilevel.hpp>

#include <hwy/targets.h>

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/structures/facet_index.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/forced_target.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using detail::multilevel::MultilevelEngine;
using detail::multilevel::Usage;

constexpr unsigned six_levels = 0b111111;

IndexOptions with_storage(double storage, const Shapes& typical = {}) {
  return {.engine = Engine::multilevel, .typical_queries = typical, .storage = storage};
}

std::vector<std::vector<Id>> report(const MultilevelEngine& engine, const Shapes& objects,
                                    const Shapes& queries) {
  std::vector<detail::Search> searches(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i) {
    searches[i].reset(objects, detail::view(queries, i), i, {detail::Goal::report});
  }
  engine.search(searches);
  std::vector<std::vector<Id>> reports;
  reports.reserve(searches.size());
  for (detail::Search& search : searches) reports.push_back(search.take_ids());
  return reports;
}

Shapes repeated(const Shapes& shapes, std::size_t times, Shapes all = {}) {
  for (std::size_t i = 0; i < times * shapes.size(); ++i) all.push_back(shapes[i % shapes.size()]);
  return all;
}

std::uint64_t work_of(const Statistics& statistics) {
  return statistics.nodes_visited + statistics.pair_tests;
}

// Objects and queries come in clusters, as they must for a cell or a node to settle every level.
TEST_CASE("multilevel agrees with the scan where all levels and both parts serve", "[multilevel]") {
  const Family family = GENERATE(from_range(all_families()));
  for (const auto& [object_form, query_form] :
       {std::pair(tetrahedron_form, segment_form), std::pair(tetrahedron_form, ray_form),
        std::pair(triangle_form, triangle_form), std::pair(segment_form, tetrahedron_form)}) {
    INFO(family << ", " << query_form << " amid " << object_form);
    Scene scene(family, 7, {.rank = 4, .places = 3});
    const Shapes loose = scene.shapes(object_form, affordable(200, family), Size::large);
    const Shapes objects =
        repeated(scene.shapes(object_form, affordable(24, family), Size::large), 32, loose);
    const Shapes usual = scene.shapes(query_form, affordable(12, family), Size::large);
    const Shapes queries =
        repeated(usual, 1, scene.shapes(query_form, affordable(6, family), Size::large));
    const Answers expected = ask_in_batches(Index(objects, {.engine = Engine::scan}), queries);

    const IndexOptions options = with_storage(16, repeated(usual, 8));
    REQUIRE(fault(ask_in_batches(Index(objects, options), queries), expected, objects, queries) ==
            no_fault);
    const MultilevelEngine engine(objects, {}, options.typical_queries, options);
    REQUIRE(report(engine, objects, queries) == expected.reports);
    // No filter can tell signs where numbers are beyond doubles, or of all sizes on one axis.
    if (family == Family::beyond_doubles || family == Family::extreme_mixed) continue;
    CHECK(engine.usage().primal_levels == six_levels);
    CHECK(engine.usage().dual_levels == six_levels);
  }
}

TEST_CASE("cells serve every pairing of kinds that has six points", "[multilevel]") {
  const std::vector<Family> families{Family::grid, Family::rational, Family::nudged, Family::far,
                                     Family::generic};
  Random random(1);
  Tally used_cells;
  for (int round = 0; round < rounds(1); ++round) {
    for (const Form object_form : all_forms()) {
      for (const Form query_form : all_forms()) {
        if (object_form.points + query_form.points != 6) continue;
        const Family family = random.pick(families);
        CAPTURE(family, object_form, query_form, round);
        Scene scene(family, random.bits(), {.rank = 4, .places = 8});
        const Shapes objects =
            repeated(scene.shapes(object_form, 120, Size::large), 1, scene.shapes(object_form, 60));
        const Shapes queries = scene.shapes(query_form, 10);
        // Rare queries share their cells, which are then boxes and no mere points.
        const Shapes typical = repeated(queries, 4, repeated(queries.slice(0, 4), 12));
        const MultilevelEngine engine(objects, {}, typical, with_storage(12));
        REQUIRE(report(engine, objects, queries) ==
                Index(objects, {.engine = Engine::scan}).report(queries));
        used_cells.add(engine.usage().primal_levels != 0);
      }
    }
  }
  CHECK_VARIETY(used_cells.rarer_share() > 0.1);  // Flats have no cells.
}

/// Copies of a few shapes, each moved a little.
Shapes jittered(const Shapes& models, std::size_t count, double reach, std::uint64_t seed) {
  Random random(seed);
  const std::span<const double> given = models.to_doubles();
  std::vector<double> coordinates(count * 4 * models.points_per_shape());
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    coordinates[i] =
        given[i % given.size()] + reach * static_cast<double>(random.between(-16, 16)) / 16;
  }
  return {models.points_per_shape(), std::move(coordinates)};
}

TEST_CASE("subsets pass from level to level, on every instruction set", "[multilevel]") {
  const auto [object_name, query_name] = GENERATE(table<const char*, const char*>(
      {{"large", "segments"}, {"triangles", "triangles"}, {"segments", "large"}}));
  CAPTURE(object_name);
  const Shapes objects = jittered(generate(object_name, 12), 6000, 0.06, 1);
  const Shapes queries = jittered(generate(query_name, 12, 2), 192, 0.004, 2);
  const auto expected = Index(objects, {.engine = Engine::scan}).report(queries);
  REQUIRE(std::ranges::any_of(expected, [](const auto& ids) { return ids.size() > 100; }));
  const MultilevelEngine engine(objects, {}, queries, with_storage(24));
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    const ForcedTarget forced(target);
    REQUIRE(report(engine, objects, queries) == expected);
  }
  const Usage usage = engine.usage();
  CHECK(usage.primal_levels == six_levels);
  CHECK(usage.dual_levels == six_levels);
  CHECK(usage.subsets_passed > 0);

  // Cells that were made for other queries.
  CHECK(report(MultilevelEngine(objects, {}, generate(query_name, 64, 9), with_storage(6)), objects,
               queries) == expected);
}

TEST_CASE("multilevel counts layers without visiting them, and finds first hits so",
          "[multilevel]") {
  const Shapes objects = generate("layers", 1 << 15);
  Shapes queries = generate("segments", 1024);
  const ShapeKind kind = GENERATE(ShapeKind::simplex, ShapeKind::ray);
  queries.set_kind(kind);
  const Index scan(objects, {.engine = Engine::scan});
  const Index index(objects, with_storage(0));
  const std::vector<std::size_t> counts = index.count(queries);
  REQUIRE(counts == scan.count(queries));
  if (kind == ShapeKind::simplex) {
    CHECK(10 * work_of(index.statistics()) <
          std::accumulate(counts.begin(), counts.end(), std::size_t{0}));
  }
  CHECK(index.first_hit(queries.slice(0, 40)) == scan.first_hit(queries.slice(0, 40)));
}

TEST_CASE("a first hit is found behind a gap, and among many that tie", "[multilevel]") {
  const auto wall = [](double x) {
    return Simplex{{x, -9, -9, -9}, {x, 30, 0, 0}, {x, 0, 30, 0}, {x, 0, 0, 30}};
  };
  Shapes objects;
  for (int i = 0; i < 3000; ++i) objects.push_back(wall(i < 2500 ? 900 + i / 64.0 : 700));
  const Index index(objects, with_storage(1));
  const Point start{0, 0, 0, 0};
  CHECK(index.first_hit(Simplex{start, {1000, 0, 0, 0}}) == Hit{2500, Rational(7, 10)});
  CHECK(index.first_hit(Ray{start, {0.5, 0, 0, 0}}) == Hit{2500, 1400});
  CHECK(index.first_hit(Ray{{701, 0, 0, 0}, {702, 0, 0, 0}}) == Hit{0, 199});
  CHECK(index.first_hit(Ray{{700, 0, 0, 0}, {702, 0, 0, 0}}) == Hit{2500, 0});
}

TEST_CASE("more storage buys less work, within its budget", "[multilevel]") {
  const auto [object_name, query_name] = GENERATE(table<const char*, const char*>(
      {{"small", "segments"}, {"small-triangles", "small-triangles"}, {"segments", "small"}}));
  CAPTURE(object_name);
  const Shapes objects = generate(object_name, 4096);
  const Shapes queries = generate(query_name, 1024, 2);
  const auto expected = Index(objects, {.engine = Engine::scan}).count(queries);
  std::vector<Statistics> runs;
  for (const double storage : {1, 8, 32}) {
    const Index index(objects, with_storage(storage));
    REQUIRE(index.count(queries) == expected);
    runs.push_back(index.statistics());
    CHECK(runs.back().storage == storage);
    CHECK(static_cast<double>(runs.back().index_bytes) <=
          storage * static_cast<double>(runs[0].index_bytes));
  }
  CHECK(work_of(runs[1]) < work_of(runs[0]));
  CHECK(work_of(runs[2]) < work_of(runs[1]));

  IndexOptions capped = with_storage(1e30, queries);
  capped.max_bytes = 3 * runs[0].index_bytes;
  const Statistics lowered = Index(objects, capped).statistics();
  CHECK(lowered.storage == 3);
  CHECK(lowered.index_bytes <= capped.max_bytes);
}

TEST_CASE("a batch of pairs takes more storage for more queries", "[multilevel]") {
  const Shapes red = generate("small-triangles", 1024);
  const Shapes blue = generate("triangles", 512, 2);
  const auto expected = Pairs::between(Index(red, {.engine = Engine::scan}), blue).report();
  REQUIRE(!expected.empty());
  const auto storage_for = [&](std::size_t queries, std::size_t max_bytes) {
    const Index index(
        red, {.engine = Engine::multilevel, .expected_queries = queries, .max_bytes = max_bytes});
    CHECK(Pairs::between(index, blue).report() == expected);
    CHECK(index.statistics().index_bytes <= max_bytes);
    return index.statistics().storage;
  };
  CHECK(storage_for(10, 1 << 30) == 1);
  CHECK(storage_for(1'000'000, 1 << 30) > 8);
  CHECK(storage_for(1'000'000, 1 << 20) < 8);
}

TEST_CASE("multilevel searches a subset of the objects", "[multilevel]") {
  const Shapes objects = generate("sheets", 900);
  const Shapes queries = generate("short-segments", 64);
  std::vector<Id> ids;
  for (Id id = 2; id < objects.size(); id += 3) ids.push_back(id);
  auto expected = Index(objects, {.engine = Engine::scan}).report(queries);
  for (auto& met : expected) std::erase_if(met, [](Id id) { return id % 3 != 2; });
  CHECK(report(MultilevelEngine(objects, ids, queries, with_storage(4)), objects, queries) ==
        expected);
}

std::vector<AnyShape> draw(Scene& scene, Form form, int count, PointSet& points) {
  std::vector<AnyShape> shapes;
  for (int i = 0; i < count; ++i) {
    const detail::ShapeView shape = shapes.emplace_back(scene.any_shape(form, Size::large)).view();
    for (int index = 0; index < shape.size; ++index) {
      std::vector<Rational> point(shape.dimension);
      for (int axis = 0; axis < shape.dimension; ++axis)
        point[axis] = coordinate(shape[index], axis);
      points.push_back(point);
    }
  }
  return shapes;
}

TEST_CASE("segments amid simplices agree with the oracle in every dimension", "[multilevel]") {
  const int dimension = GENERATE(2, 3, 4, 5, 6);
  constexpr std::array kinds{ShapeKind::simplex, ShapeKind::ray, ShapeKind::flat};
  std::size_t hits = 0;
  for (const Family family : all_families()) {
    Segments queries{{}, kinds[(static_cast<int>(family) + dimension) % 3]};
    CAPTURE(dimension, family, queries.kind);
    Scene scene(family, 3, {.dimension = dimension, .rank = dimension});
    PointSet vertices;
    const auto simplices =
        draw(scene, {ShapeKind::simplex, dimension}, affordable(20, family), vertices);
    const auto paths = draw(scene, {queries.kind, 2}, affordable(6, family), queries.points);
    const bool are_lines = queries.kind == ShapeKind::flat;

    std::vector<std::vector<Id>> reports(paths.size());
    std::vector<std::optional<Hit>> first_hits(paths.size());
    for (std::size_t i = 0; i < paths.size(); ++i) {
      for (Id id = 0; id < simplices.size(); ++id) {
        if (!oracle::meet(paths[i].view(), simplices[id].view())) continue;
        reports[i].push_back(id);
        ++hits;
        if (are_lines) continue;
        const Rational t = oracle::contact(paths[i].view(), simplices[id].view())->enter;
        if (!first_hits[i] || t < first_hits[i]->parameter) first_hits[i] = Hit{id, t};
      }
    }
    for (const Engine engine : {Engine::scan, Engine::bvh, Engine::multilevel}) {
      const FacetIndex index(vertices, queries, {.engine = engine, .storage = 4});
      REQUIRE(index.report(queries) == reports);
      CHECK(index.statistics().engine ==
            (engine == Engine::bvh && dimension > 4 ? Engine::multilevel : engine));
      if (!are_lines) REQUIRE(index.first_hit(queries) == first_hits);
    }
  }
  CHECK(hits > 20);
}

TEST_CASE("the structure prunes in every dimension, and changes no count", "[multilevel]") {
  const std::size_t dimension = GENERATE(2, 3, 5, 6);
  CAPTURE(dimension);
  Random random(dimension);
  // Simplices across the last axis, and segments along it, on a grid that makes ties.
  std::vector<double> corners;
  std::vector<double> ends;
  for (int id = 0; id < 3000; ++id) {
    const auto height = static_cast<double>(random.between(0, 400));
    for (std::size_t corner = 0; corner < dimension; ++corner) {
      for (std::size_t axis = 0; axis + 1 < dimension; ++axis) {
        corners.push_back(
            static_cast<double>(random.between(-8, 8) + (axis == corner ? 900 : -100)));
      }
      corners.push_back(height + static_cast<double>(random.between(0, 1)));
    }
  }
  for (std::size_t i = 1; i <= 400 * dimension; ++i) {
    ends.push_back(static_cast<double>(i % dimension == 0 ? random.between(0, 400)
                                                          : random.between(-110, 60)));
  }
  const Segments queries{{dimension, ends}};
  const FacetIndex scan({dimension, corners}, queries, {.engine = Engine::scan});
  const FacetIndex index({dimension, corners}, queries, with_storage(16));
  const std::vector<std::size_t> counts = scan.count(queries);
  CHECK(std::ranges::max(counts) > 1000);
  CHECK(index.count(queries) == counts);
  CHECK(scan.statistics().pair_tests == 3000 * 200);
  CHECK(3 * work_of(index.statistics()) < 3000 * 200);
  CHECK(index.detect(queries) == std::vector<bool>(counts.begin(), counts.end()));
}

TEST_CASE("a facet index refuses what does not fit together", "[multilevel]") {
  CHECK_THROWS_AS(FacetIndex(PointSet(1, {0})), ArgumentError);
  CHECK_THROWS_AS(FacetIndex(PointSet(7, {})), ArgumentError);
  CHECK_THROWS_AS(FacetIndex(PointSet(2, {0, 0})), ArgumentError);
  const FacetIndex index(PointSet(2, {0, 0, 2, 0}));
  CHECK_THROWS_AS(index.count({PointSet(3, {0, 0, 0, 1, 1, 1})}), ArgumentError);
  CHECK_THROWS_AS(index.count({PointSet(2, {0, 0})}), ArgumentError);
  CHECK_THROWS_AS(index.first_hit({PointSet(2, {0, 0, 1, 1}), ShapeKind::flat}), ArgumentError);
  CHECK(index.all_hits({PointSet(2, {-2, 0, 6, 0})})[0] == std::vector<Contact>{{0.25, 0.5}});
  CHECK(FacetIndex({}).count({PointSet(5, std::vector<double>(10))}) ==
        std::vector<std::size_t>{0});
}

}  // namespace
}  // namespace exact4::test
