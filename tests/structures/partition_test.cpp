#include <hwy/targets.h>

#include <string>
#include <vector>

#include <exact4/meshes/generate.hpp>
#include <tests/structures/partition_trial.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/forced_target.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

TEST_CASE("cuts of every degree agree with trying every pair", "[partition]") {
  const Family family = GENERATE(from_range(all_families()));
  Random random(static_cast<std::uint64_t>(family));
  std::size_t hits = 0;
  for (int round = 0; round < rounds(1); ++round) {
    Scene scene(family, random.bits(), {.rank = round % 4 == 3 ? 3 : 4, .places = 3});
    Shapes objects = scene.shapes(tetrahedron_form, affordable(60, family), Size::large);
    for (int id = 0; id < affordable(60, family); ++id)
      objects.push_back(scene.shape(tetrahedron_form));
    const Shapes paths = scene.shapes(random.one_in(3) ? ray_form : segment_form,
                                      affordable(30, family), Size::large);
    const Answers expected = try_every_pair(objects, paths, Judge::predicates);
    hits += hits_in(expected);
    for (int degree = 1; degree <= 4; ++degree) {
      CAPTURE(family, round, degree);
      Trial(objects, {.degree = degree}, {.depth = degree == 1 ? 10 : 7, .leaf_size = 2})
          .check(paths, expected);
    }
    Trial(objects, {}, {.depth = 3, .leaf_size = 2, .multilevel_size = 1}).check(paths, expected);
    const auto [first, second] = linear_forms_on(paths[0]);
    const Polynomial ruled =
        first * Polynomial::variable(0) + second * linear_forms_on(paths[2])[0];
    const Index index(
        objects, {.cuts = {ruled.is_zero() ? first : ruled, pow(linear_forms_on(paths[1])[1], 2)}});
    REQUIRE(fault(ask_in_batches(index, paths), expected, objects, paths) == no_fault);
    REQUIRE(index.statistics().engine == Engine::partition);
    CHECK(index.statistics().zero_set_queries + index.statistics().scanned_queries > 0);
  }
  CHECK_VARIETY(hits > 0);
}

TEST_CASE("cuts of the degree asked for are made, and prune", "[partition]") {
  const int degree = GENERATE(2, 3, 4);
  const Shapes objects = generate("needles", 2000);
  const Shapes queries = generate("short-segments", 50);
  Trial trial(objects, {.degree = degree}, {.depth = 7, .leaf_size = 2});
  trial.check(queries, try_every_pair(objects, queries, Judge::predicates));
  CHECK(trial.engine.highest_degree() == degree);
  CHECK(trial.work.filtered_pairs < objects.size() * queries.size() / 3);
}

TEST_CASE("wide tetrahedra are counted in bulk, and once", "[partition]") {
  // These are wide in some cells and narrow in others.
  Random random(1);
  Shapes objects;
  while (objects.size() < 1500) {
    std::vector<Point> corners(4);
    for (Point& corner : corners) corner = lattice_point(random, 24);
    objects.push_back(Simplex(corners));
  }
  const Shapes queries = segments_by(random, 70, [](const Point& p, int /*id*/) { return p; });
  const Answers expected = try_every_pair(objects, queries, Judge::predicates);
  REQUIRE(hits_in(expected) > 1000);
  for (const int degree : {1, 2}) {
    Trial trial(objects, {.typical_queries = queries, .degree = degree}, {.depth = 6});
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      CAPTURE(degree, hwy::TargetName(target));
      const ForcedTarget forced(target);
      trial.check(queries, expected);
    }

    if (degree == 1) {
      Trial with_multilevel(objects, {.typical_queries = queries},
                            {.depth = 4, .multilevel_size = 1});
      CHECK(with_multilevel.engine.has_multilevel_leaves());
      with_multilevel.check(queries, expected);
    }

    const Shapes layers = generate("layers", 4096);
    const Shapes segments = generate("segments", 20);
    Trial bulk(layers, {.typical_queries = segments, .degree = degree}, {});
    const Answers crossed = ask_in_batches(Index(layers, {.engine = Engine::scan}), segments);
    bulk.check(segments, crossed);
    CHECK(bulk.work.filtered_pairs + bulk.work.nodes_visited < hits_in(crossed) / 8);
  }
}

TEST_CASE("a hyperplane that leaves a tetrahedron and returns to a curved cell is not wide",
          "[partition]") {
  // The cell x^2 > 1 has two parts. Each tetrahedron spans one and misses the other.
  Shapes objects;
  for (int k = -4; k <= 4; ++k) {
    objects.push_back(Simplex{{0, 90, 90, k}, {0, -90, 90, k}, {0, 0, -90, k}, {90, 0, 0, k}});
    objects.push_back(Simplex{{0, 90, 90, k}, {0, -90, 90, k}, {0, 0, -90, k}, {-90, 0, 0, k}});
  }
  Random random(2);
  const Shapes queries = segments_by(random, 60, [](const Point& p, int /*id*/) { return p; });
  Trial(objects, {.typical_queries = queries, .cuts = parsed({"x^2 + y^2/1000 - 1"})}, {})
      .check(queries);
}

TEST_CASE("segments in zero sets take each route, and lose no hit", "[partition]") {
  Random random(3);
  const int degree = GENERATE(1, 2, 4);
  const Shapes objects = lattice_tetrahedra(random, degree == 4 ? 60 : 250);
  const Shapes ruled = ruling_segments(random, 48);
  const Shapes level = segments_by(random, 40, [](const Point& p, int id) {
    return Point{p[0], id % 4 == 0 ? p[0] : p[1], p[2], 0};
  });
  const auto with_cuts = [&](const std::vector<std::string>& texts) {
    return IndexOptions{.degree = degree, .cuts = parsed(texts)};
  };
  const PartitionPlan plan{.depth = 3, .leaf_size = 2};
  CAPTURE(degree);

  SECTION("a ruled quadric") {
    Trial trial(objects, with_cuts({"x*y-z*w"}), plan);
    trial.check(ruled);
    CHECK(trial.work.zero_set_queries == ruled.size());
    trial.check(as(ShapeKind::ray, ruled));
    CHECK(trial.took(Route::sheets));
    CHECK(trial.took(Route::second_cut));
    CHECK(trial.took(Route::two_zero_sets));
    CHECK_FALSE(trial.took(Route::no_sheet));
  }
  SECTION("a quadric beyond the budget of the CAD") {
    Trial trial(objects, with_cuts({"x*y-z*w"}), {.cad_budget = 1});
    trial.check(ruled);
    CHECK(trial.took(Route::no_sheet));
    CHECK_FALSE(trial.took(Route::sheets));
  }
  SECTION("a zero set of lower dimension") {
    Trial trial(objects, with_cuts({"(x-y)^2 + w^2"}), plan);
    trial.check(level);
    CHECK(trial.work.zero_set_queries >= level.size() / 4);
    CHECK(trial.took(Route::no_sheet));
  }
  SECTION("two hyperplanes") {
    Trial trial(objects, with_cuts({"w", "x-y"}), plan);
    trial.check(level);
    CHECK(trial.work.zero_set_queries == level.size());
    CHECK(trial.took(Route::hyperplane));
    CHECK(trial.took(Route::second_cut));
    CHECK(trial.took(Route::two_zero_sets));
  }
  SECTION("more zero sets than the cap on memory allows") {
    IndexOptions options = with_cuts({"w", "x-y", "x*y-z*w"});
    const PartitionPlan uncut{.leaf_size = 1e9};
    options.max_bytes = PartitionEngine(objects, options, uncut).bytes() + 20'000;
    Trial trial(objects, options, uncut);
    trial.check(level);
    trial.check(ruled);
    CHECK(trial.took(Route::no_memory));
    CHECK(trial.engine.bytes() <= options.max_bytes);
  }
  SECTION("reducible and repeated factors") {
    Trial trial(objects, with_cuts({"-w^3*(x*y-z*w)^2", "3*w"}), plan);
    trial.check(ruled);
    trial.check(level);
    CHECK(trial.work.zero_set_queries == ruled.size() + level.size());
    CHECK(trial.took(Route::hyperplane));
    CHECK(trial.took(Route::sheets));
  }
  SECTION("a cylinder with two sheets") {
    Trial trial(objects, with_cuts({"x^2+y^2-25/4"}), plan);
    trial.check(segments_by(random, 30, [](const Point& p, int id) {
      return id % 3 == 0 ? Point{2.5, 0, p[2], p[3]} : Point{1.5, id % 2 == 0 ? 2 : -2, p[2], p[3]};
    }));
    CHECK(trial.work.zero_set_queries == 30);
    CHECK(trial.took(Route::sheets));
  }
}

TEST_CASE("hits where a segment touches or crosses a cut are counted once", "[partition]") {
  Random random(4);
  const Point contact{1, 2, 2, 0};
  Shapes objects = lattice_tetrahedra(random, 60);
  for (int id = 0; id < 60; ++id) {
    // The contact is a vertex, the middle of an edge, or the centre.
    const Point u = lattice_point(random, 9);
    const Point v = lattice_point(random, 9);
    const Point w = lattice_point(random, 9);
    const Point last =
        moved(moved(moved(contact, -(id % 3 > 0), u), -(id % 3 > 1), v), -(id % 3 > 1), w);
    objects.push_back(
        Simplex{moved(contact, 1, u), moved(contact, 1, v), moved(contact, 1, w), last});
  }
  Shapes queries;
  for (int id = 0; id < 40; ++id) {
    const Point p = lattice_point(random, 1);
    const Point step = id % 4 == 0 ? p : Point{2 * p[0] + 2 * p[1], -p[0], -p[1], p[2]};
    queries.push_back(Simplex{moved(contact, -(id % 3), step), moved(contact, id % 5, step)});
  }
  for (const char* cut : {"x^2+y^2+z^2+w^2-9", "x+2*y+2*z-9+w^3", "(x+2*y+2*z-9)^2-w^4+(x-1)^8"}) {
    CAPTURE(cut);
    Trial(objects, {.degree = 2, .cuts = parsed({cut})}, {.depth = 3}).check(queries);
  }
}

TEST_CASE("leaves go under multilevel only where it does less work", "[partition]") {
  // Copies of one tetrahedron, stacked along w, with their faces among the queries.
  Shapes stack;
  for (int id = 0; id < 30000; ++id) {
    const double w = id / 30000.0;
    stack.push_back(Simplex{{0, 0, 0, w}, {2, 0, 0, w}, {0, 2, 0, w}, {0, 0, 2, w}});
  }
  const Shapes queries = generate("segments", 64);
  const IndexOptions options{.expected_queries = 1000, .typical_queries = queries, .storage = 1};
  const detail::DefaultFloatMode mode;
  CHECK(PartitionEngine(stack, options).has_multilevel_leaves());
  const Shapes large = generate("large", 30000);
  CHECK_FALSE(PartitionEngine(large, options).has_multilevel_leaves());
}

TEST_CASE("more storage buys less work, within the memory allowed", "[partition]") {
  const int degree = GENERATE(1, 2);
  const Shapes objects = generate("needles", 6000);
  const Shapes queries = generate("segments", 100);
  const auto statistics = [&](double storage, std::size_t max_bytes) {
    const Index index(objects, {.engine = Engine::partition,
                                .storage = storage,
                                .max_bytes = max_bytes,
                                .degree = degree});
    index.count(queries);
    return index.statistics();
  };
  const Statistics least = statistics(1, 1 << 30);
  const Statistics more = statistics(8, 1 << 30);
  CHECK(more.pair_tests < least.pair_tests * 3 / 4);
  CHECK(more.index_bytes <= 8 * least.index_bytes);
  const Statistics capped = statistics(8, 3 * least.index_bytes / 2);
  CHECK(capped.storage < 8);
  CHECK(capped.index_bytes <= 3 * least.index_bytes / 2);
}

TEST_CASE("queries that stray from the typical ones are scanned, and counted", "[partition]") {
  const Shapes objects = generate("sheets", 200);
  const Index index(objects,
                    {.engine = Engine::partition, .typical_queries = generate("segments", 50)});
  const Simplex stray{{-2, -2, -2, -2}, {3, 3, 3, 3}};
  CHECK(index.report(stray) == Index(objects, {.engine = Engine::scan}).report(stray));
  CHECK(index.count(Simplex{{0.4, 0.4, 0.4, 0.4}, {0.6, 0.6, 0.6, 0.6}}) > 0);
  CHECK(index.statistics().scanned_queries == 1);
}

TEST_CASE("lines meet 2-flats, and miss those to which they are parallel", "[partition]") {
  const Family family = GENERATE(Family::grid, Family::rational, Family::far, Family::nudged);
  Scene scene(family, 5, {.rank = 4, .places = 2});
  const Shapes flats = scene.shapes({ShapeKind::flat, 3}, 80);
  for (const Form form : {Form{ShapeKind::flat, 2}, ray_form}) {
    const Shapes lines = scene.shapes(form, 20);
    const Answers expected = try_every_pair(flats, lines, Judge::predicates);
    REQUIRE(hits_in(expected) > 0);
    for (const int degree : {1, form.kind == ShapeKind::flat ? 2 : 3}) {
      CAPTURE(family, form, degree);
      Trial(flats, {.degree = degree}, {.depth = degree == 1 ? 10 : 4, .leaf_size = 2})
          .check(lines, expected);
    }
  }

  const Shapes planes{Flat{{0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}},
                      Flat{{0, 0, 1, 0}, {1, 0, 1, 0}, {0, 1, 1, 0}}};
  const Index index(planes, {.engine = Engine::partition});
  CHECK(index.report(Flat{{0, 0, 1, 0}, {1, 1, 1, 0}}) == std::vector<Id>{1});
  CHECK(index.count(Flat{{0, 0, 2, 0}, {1, 1, 2, 0}}) == 0);
  CHECK(index.count(Flat{{0, 0, 2, 0}, {1e9, 1, 3, 0}}) == 2);
  CHECK(index.statistics().engine == Engine::partition);
}

}  // namespace
}  // namespace exact4::test
