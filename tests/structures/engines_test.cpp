#include <exact4/structures/detail/engine.hpp>

#include <hwy/targets.h>

#include <utility>
#include <vector>

#include <exact4/meshes/generate.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/forced_target.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

detail::Work work_of(Engine engine, const Shapes& objects, const Shapes& queries) {
  std::vector<detail::Search> searches(queries.size());
  for (std::size_t i = 0; i < queries.size(); ++i) {
    searches[i].reset(objects, detail::view(queries, i), i, {detail::Goal::count});
  }
  detail::engine_type(engine).build(objects, {})->search(searches);
  detail::Work work;
  for (const detail::Search& search : searches) work += search.work;
  return work;
}

Shapes as(ShapeKind kind, Shapes shapes) {
  shapes.set_kind(kind);
  return shapes;
}

TEST_CASE("every instruction set of this machine gives the same answers") {
  const Family family = GENERATE(Family::grid, Family::rounded, Family::nudged, Family::generic,
                                 Family::extreme_axes);
  for (const auto& [object_form, query_form] :
       {std::pair(tetrahedron_form, ray_form), std::pair(triangle_form, triangle_form),
        std::pair(segment_form, tetrahedron_form), std::pair(tetrahedron_form, triangle_form),
        std::pair(pentatope_form, segment_form), std::pair(triangle_form, segment_form)}) {
    Scene scene(family, 1, {.rank = 4, .places = 3});
    const Shapes objects = scene.shapes(object_form, 301);
    const Shapes queries = scene.shapes(query_form, 6, Size::large);
    const Answers expected = try_every_pair(objects, queries, Judge::predicates);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      const ForcedTarget forced(target);
      for (const Engine engine : {Engine::scan, Engine::bvh}) {
        CAPTURE(family, object_form, query_form, hwy::TargetName(target), engine_name(engine));
        const Index index(objects, {.engine = engine});
        REQUIRE(fault(ask_in_batches(index, queries), expected, objects, queries) == no_fault);
      }
    }
  }
}

TEST_CASE("the vector filters decide all but a thousandth of generic pairs") {
  const auto [object_name, query_name] =
      GENERATE(table<const char*, const char*>({{"large", "segments"},
                                                {"triangles", "triangles"},
                                                {"segments", "large"},
                                                {"pentatopes", "points"},
                                                {"points", "pentatopes"},
                                                {"triangles", "segments"},
                                                {"segments", "segments"},
                                                {"large", "points"}}));
  const ShapeKind kind = GENERATE(ShapeKind::simplex, ShapeKind::flat);
  const Shapes objects = generate(object_name, 1000, 1);
  const Shapes queries = as(kind, generate(query_name, 50, 2));
  for (const Engine engine : {Engine::scan, Engine::bvh}) {
    CAPTURE(object_name, query_name, kind, engine_name(engine));
    const detail::Work work = work_of(engine, objects, queries);
    CHECK(work.single_pairs <= objects.size() * queries.size() / 1000);
    CHECK(work.exact_fallbacks == 0);
  }
}

TEST_CASE("a few wild objects do not blunt the BVH") {
  Shapes objects = generate("small", 8192);
  const Shapes queries = generate("segments", 50);
  const std::uint64_t usual = work_of(Engine::bvh, objects, queries).nodes_visited;
  objects.push_back(
      Simplex{{1e300, 0, 0, 0}, {0, 1e300, 0, 0}, {0, 0, -1e300, 0}, {0, 0, 0, 1e300}});
  const Shapes large = generate("large", 128);
  for (std::size_t id = 0; id < large.size(); ++id) objects.push_back(large[id]);
  CHECK(work_of(Engine::bvh, objects, queries).nodes_visited < 4 * usual);
}

TEST_CASE("auto takes the BVH where boxes prune, the partition where cells do, and else the scan") {
  const auto chosen = [](const char* workload, std::size_t query_count) {
    const Index index(generate(workload, 20000));
    index.count(generate("segments", query_count));
    return index.statistics().engine;
  };
  CHECK(chosen("small", 2000) == Engine::bvh);
  CHECK(chosen("small", 5) == Engine::scan);
  CHECK(chosen("large", 2000) == Engine::scan);
  CHECK(chosen("sheets", 100) == Engine::scan);
  CHECK(chosen("sheets", 5000) == Engine::partition);
  CHECK(chosen("needles", 5000) == Engine::partition);
}

TEST_CASE("auto follows queries that change") {
  const Shapes objects = generate("layers", 20000);
  const Shapes queries = generate("short-segments", 4000);
  const Shapes sample = generate("segments", 60000);
  std::vector<double> far(sample.to_doubles().begin(), sample.to_doubles().end());
  for (double& coordinate : far) coordinate += 100;
  const auto work_amid = [&](const Index& index, std::size_t batch) {
    const auto work = [&] {
      return index.statistics().pair_tests + index.statistics().nodes_visited;
    };
    const std::uint64_t before = work();
    for (std::size_t first = 0; first < queries.size(); first += batch)
      index.count(queries.slice(first, batch));
    return work() - before;
  };
  for (const std::size_t batch : {4000, 10}) {
    const Index misled(objects);
    misled.count(Shapes(2, far));
    CAPTURE(batch);
    CHECK(work_amid(misled, batch) < 2 * work_amid(Index(objects), batch));
  }
}

}  // namespace
}  // namespace exact4::test
