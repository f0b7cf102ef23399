#include <exact4/meshes/generate.hpp>
#include <tests/structures/partition_trial.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/forced_target.hpp>
#include <tests/support/wide_count.hpp>

namespace exact4::test {
namespace {

using detail::partition::ColumnPlan;
using detail::partition::RoundsPlan;

const std::array<RoundsPlan, 3> plans{{{}, {ColumnPlan{1, 1}}, {ColumnPlan{3, 5}}}};

std::vector<std::optional<Hit>> scanned_hits(const Shapes& objects, const Shapes& queries) {
  return Index(objects, {.engine = Engine::scan}).first_hit(queries);
}

TEST_CASE("rounds find the first hits of every family") {
  const Family family = GENERATE(from_range(all_families()));
  for (const ShapeKind kind : {ShapeKind::simplex, ShapeKind::ray}) {
    Scene scene(family, static_cast<int>(kind), {.places = 2});
    const Shapes objects = scene.shapes({ShapeKind::simplex, 4}, affordable(60, family) + 17);
    const Shapes all = scene.shapes({kind, 2}, 24, Size::large);
    const detail::DefaultFloatMode mode;
    // A stray makes the rounds decline, and must do so only then.
    const detail::partition::Domain domain(objects, all);
    bool has_stray = false;
    for (std::size_t i = 0; i < all.size(); ++i) has_stray |= !domain.follow(detail::view(all, i));
    const Answers expected = try_every_pair(objects, all, Judge::predicates);
    for (const RoundsPlan& plan : plans) {
      CAPTURE(family, kind, &plan - plans.data(), has_stray);
      REQUIRE(first_hits_by_rounds(objects, all, plan) ==
              (has_stray ? std::vector<std::optional<Hit>>() : expected.first_hits));
    }
  }
}

TEST_CASE("rounds break ties on a lattice as the scan does") {
  const auto [scale, shift] = GENERATE(table<Rational, Rational>(
      {{1, 0}, {Rational(1, 3), Rational(1'000'000, 7)}, {0x1p-1000, 0}, {0x1p900, 0x1p920}}));
  const auto placed = [&, scale = scale, shift = shift](const Shapes& shapes) {
    Shapes result;
    for (std::size_t id = 0; id < shapes.size(); ++id) {
      std::vector<Point> points(shapes.points_per_shape());
      for (std::size_t k = 0; k < points.size(); ++k)
        points[k] = scale * shapes[id].point(k) + Point{shift, -shift, 0, shift};
      result.push_back(Simplex(points));
    }
    return result;
  };
  Random random(3);
  const Shapes objects = placed(lattice_tetrahedra(random, 300));
  Shapes segments = segments_by(random, 60, [](const Point& p, int id) {
    return id % 10 == 0 ? Point{0, id / 10, 0, 0} : id % 3 == 0 ? Point{p[0], p[1], p[2], 0} : p;
  });
  const Shapes queries = placed(segments);
  const std::vector expected = scanned_hits(objects, queries);
  for (const RoundsPlan& plan : plans) {
    CAPTURE(scale, &plan - plans.data());
    REQUIRE(first_hits_by_rounds(objects, queries, plan) == expected);
  }
}

TEST_CASE("rounds agree with the scan on every instruction set") {
  const Shapes objects = generate("large", 3001);
  for (const ShapeKind kind : {ShapeKind::simplex, ShapeKind::ray}) {
    const Shapes queries = as(kind, generate("segments", 100));
    const std::vector expected = scanned_hits(objects, queries);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      const ForcedTarget forced(target);
      CAPTURE(kind, hwy::TargetName(target));
      for (const RoundsPlan& plan : plans)
        REQUIRE(first_hits_by_rounds(objects, queries, plan) == expected);
    }
  }
}

TEST_CASE("a large batch of first hits goes in rounds, and builds no index") {
  const Shapes objects = generate(GENERATE("large", "sheets"), 1 << 15);
  const Shapes queries = generate("segments", 10'000);
  const Index index(objects);
  std::size_t shown = 0;
  bool has_fallen = false;
  const std::vector hits = index.first_hit(queries, [&](std::size_t done, std::size_t /*total*/) {
    has_fallen |= done < std::exchange(shown, done);
  });
  CHECK(!has_fallen);
  CHECK(shown == queries.size());
  const Statistics statistics = index.statistics();
  CHECK(statistics.engine == Engine::partition);
  CHECK(statistics.index_bytes == 0);
  CHECK(statistics.pair_tests < 0.4 * objects.size() * queries.size());
  CHECK(std::vector(hits.begin(), hits.begin() + 500) ==
        scanned_hits(objects, queries.slice(0, 500)));
}

TEST_CASE("a first hit amid layers does not walk through them from the far side") {
  const Shapes objects = generate("layers", 1 << 15);
  const Shapes queries = generate("segments", 100);
  const Index index(objects, {.engine = Engine::partition});
  CHECK(index.first_hit(queries) == scanned_hits(objects, queries));
  CHECK(index.statistics().pair_tests < 0.03 * objects.size() * queries.size());
}

TEST_CASE("rounds give up early where they would cost more than their budget") {
  const Shapes objects = generate("small", 1 << 15);
  const Shapes queries = generate("segments", 2000);
  const detail::DefaultFloatMode mode;
  detail::Work work;
  CHECK(!detail::partition::find_first_hits(objects, {queries, {Goal::first_hit}, {}, work}, 2e7));
  CHECK(work.filtered_pairs > 0);
  CHECK(work.filtered_pairs < objects.size() * queries.size() / 3);
}

}  // namespace
}  // namespace exact4::test
