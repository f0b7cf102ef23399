#include <exact4/structures/index.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <thread>

#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

const Point origin;
const Point x{1, 0, 0, 0};

// A tetrahedron that the x axis crosses at `position`.
Simplex wall(const Rational& position) {
  return {Point{position, -1, -1, -1}, Point{position, 1, 0, 0}, Point{position, 0, 1, 0},
          Point{position, 0, 0, 1}};
}

struct Crowd {
  Scene scene{Family::generic, 1, {.places = 6}};
  Shapes objects = scene.shapes(tetrahedron_form, 1500);
  Shapes segments = scene.shapes(segment_form, 1500, Size::large);
};

const Crowd& crowd() {
  static const Crowd shared;
  return shared;
}

TEST_CASE("engines have names") {
  for (const Engine engine : all_engines()) CHECK(engine_from_name(engine_name(engine)) == engine);
  CHECK(engine_name(Engine::automatic) == "auto");
  CHECK_THROWS_AS(engine_from_name("BVH"), ArgumentError);
  CHECK_THROWS_WITH(engine_from_name(""), EXACT4_CONTAINS("scan") && EXACT4_CONTAINS("bvh"));
}

TEST_CASE("empty sets give empty answers") {
  const IndexOptions options{.engine = GENERATE(from_range(all_engines()))};
  const Shapes rays{Ray(origin, x)};
  for (const Shapes& nothing : {Shapes(), Shapes(4, {})}) {
    const Answers none{{false}, {0}, {{}}, {std::nullopt}, {{}}};
    const Index index(nothing, options);
    CHECK(fault(ask_in_batches(index, rays), none, nothing, rays) == no_fault);
    CHECK(fault(ask_singly(index, rays), none, nothing, rays) == no_fault);
  }
  const Index index(Shapes{wall(1)}, options);
  for (const Shapes& nothing : {Shapes(), Shapes(2, {})}) {
    CHECK(fault(ask_in_batches(index, nothing), {}, index.objects(), nothing) == no_fault);
    CHECK(index.first_hit(nothing).empty());
    CHECK(index.all_hits(nothing).empty());
  }
}

TEST_CASE("hits closer than doubles can tell are in order, and ties go to the least id") {
  const Rational third(1, 3);
  const Rational tiny = std::ldexp(1.0, -200);
  const Index index(Shapes{wall(third + tiny), wall(-1), wall(third), wall(2), wall(third)},
                    {.engine = GENERATE(from_range(all_engines()))});
  CHECK(index.first_hit(Ray(origin, x)) == Hit{2, third});
  CHECK(index.first_hit(Ray(x, origin)) == Hit{0, 1 - third - tiny});
  CHECK(index.all_hits(Simplex{origin, x}) ==
        std::vector<Contact>{{third, third}, {third + tiny, third + tiny}});
  CHECK(index.report(Ray(origin, x)) == std::vector<Id>{0, 2, 3, 4});
}

TEST_CASE("all_hits joins pieces that touch") {
  const Index index(Shapes{Ray(2 * x, origin), Ray(5 * x, 6 * x), Ray(7 * x, 8 * x),
                           Ray(2 * x, 2 * x), Ray(3 * x, 3 * x)},
                    {.engine = GENERATE(from_range(all_engines()))});
  CHECK(index.all_hits(Ray(origin, x)) == std::vector<Contact>{{0, 2}, {3, 3}, {5, std::nullopt}});
}

TEST_CASE("thousands of equal objects, or of ever smaller ones, are all found") {
  const bool equal = GENERATE(false, true);
  Shapes walls;
  for (int id = 0; id < 2000; ++id) walls.push_back(wall(equal ? 1 : std::ldexp(1.0, 1000 - id)));
  const Index index(walls, {.engine = GENERATE(from_range(all_engines()))});
  CHECK(index.count(Ray(origin, x)) == 2000);
  CHECK(index.first_hit(Ray(origin, x)) == (equal ? Hit{0, 1} : Hit{1999, std::ldexp(1.0, -999)}));
  CHECK(index.all_hits(Ray(origin, x)).size() == (equal ? 1 : 2000));
}

TEST_CASE("only segments and rays have hits") {
  const Index index(Shapes{wall(1)}, {.engine = GENERATE(from_range(all_engines()))});
  for (const Shape& query : std::vector<Shape>{origin, wall(1), Flat{origin, x}, Swept(x, x)}) {
    CHECK_THROWS_AS(index.first_hit(query), ArgumentError);
    CHECK_THROWS_AS(index.all_hits(query), ArgumentError);
    CHECK_THROWS_AS(index.first_hit(Shapes{query}), ArgumentError);
    CHECK_THROWS_AS(index.all_hits(Shapes{query}), ArgumentError);
  }
}

TEST_CASE("a long batch has the same answers on every engine and thread count") {
  const auto& [scene, objects, segments] = crowd();
  const Answers expected = ask_singly(Index(objects, {.engine = Engine::bvh}), segments);
  CHECK(std::count(expected.detected.begin(), expected.detected.end(), true) > 100);
  CHECK(std::count(expected.detected.begin(), expected.detected.end(), false) > 100);
  for (const Engine engine : all_engines()) {
    for (const unsigned threads : {0, 1, 2, 7}) {
      INFO(engine_name(engine) << " on " << threads << " threads");
      const Index index(objects, {.engine = engine, .threads = threads});
      CHECK(fault(ask_in_batches(index, segments), expected, objects, segments) == no_fault);
    }
  }
}

TEST_CASE("many threads may query one fresh index") {
  const Shapes& objects = crowd().objects;
  Scene scene = crowd().scene;
  const std::array batches{scene.shapes(segment_form, 60, Size::large), scene.shapes(ray_form, 60),
                           scene.shapes(triangle_form, 20)};
  std::vector<Answers> expected;
  expected.reserve(batches.size());
  for (const Shapes& batch : batches) {
    expected.push_back(try_every_pair(objects, batch, Judge::predicates));
  }
  for (const Engine engine : all_engines()) {
    const Index index(objects, {.engine = engine});
    std::vector<std::string> faults(12);
    std::vector<std::thread> threads;
    threads.reserve(faults.size());
    for (std::size_t i = 0; i < faults.size(); ++i) {
      threads.emplace_back([&, i] {
        const Shapes& batch = batches[i % 3];
        const Answers given = i % 2 == 0 ? ask_singly(index, batch) : ask_in_batches(index, batch);
        faults[i] = fault(given, expected[i % 3], objects, batch);
        if (index.statistics().pair_tests == 0) faults[i] += "no work was counted";
      });
    }
    for (std::thread& thread : threads) thread.join();
    CHECK(faults == std::vector(faults.size(), no_fault));
  }
}

TEST_CASE("copies share the structure, and outlive the original") {
  std::optional<Index> original(std::in_place, Shapes{wall(1)});
  const Index copy = *original;
  CHECK(&copy.objects() == &original->objects());
  original.reset();
  CHECK(copy.detect(Ray(origin, x)));
}

TEST_CASE("statistics show that the engines prune and filter") {
  const auto& [scene, objects, segments] = crowd();
  const std::uint64_t all_pairs = objects.size() * segments.size();
  const auto after_counting = [](Engine engine) {
    const Index index(crowd().objects, {.engine = engine});
    CHECK(index.statistics().engine == engine);
    CHECK(index.statistics().pair_tests == 0);
    index.count(crowd().segments);
    return index.statistics();
  };
  const Statistics scan = after_counting(Engine::scan);
  CHECK(scan.pair_tests >= all_pairs);
  CHECK(scan.exact_fallbacks < all_pairs / 10'000);
  const Statistics bvh = after_counting(Engine::bvh);
  CHECK(bvh.pair_tests < all_pairs / 2);
  CHECK(bvh.nodes_visited >= segments.size());
  CHECK(bvh.index_bytes > 0);
  CHECK(bvh.build_seconds > 0);
  CHECK(after_counting(Engine::automatic).engine != Engine::automatic);
}

TEST_CASE("progress rises to the total, one call at a time") {
  const Index index(crowd().objects, {.engine = GENERATE(from_range(all_engines()))});
  std::atomic<int> inside = 0;
  std::atomic<bool> overlapped = false;
  std::vector<std::pair<std::size_t, std::size_t>> calls;
  index.count(crowd().segments, [&](std::size_t done, std::size_t total) {
    if (++inside > 1) overlapped = true;
    std::this_thread::yield();
    if (!overlapped) calls.emplace_back(done, total);
    --inside;
  });
  CHECK(!overlapped);
  REQUIRE(!calls.empty());
  CHECK(std::is_sorted(calls.begin(), calls.end()));
  CHECK(calls.back() == std::pair(crowd().segments.size(), crowd().segments.size()));
}

TEST_CASE("an exception from progress cancels the batch and leaves the index usable") {
  struct Cancelled {};
  const Progress cancel = [](std::size_t, std::size_t) { throw Cancelled(); };
  const Shapes& segments = crowd().segments;
  const Engine engine = GENERATE(from_range(all_engines()));
  const Index index(crowd().objects, {.engine = engine, .threads = GENERATE(1U, 2U)});
  CHECK_THROWS_AS(index.detect(segments, cancel), Cancelled);
  CHECK_THROWS_AS(index.count(segments, cancel), Cancelled);
  CHECK_THROWS_AS(index.report(segments, cancel), Cancelled);
  CHECK_THROWS_AS(index.first_hit(segments, cancel), Cancelled);
  CHECK_THROWS_AS(index.all_hits(segments, cancel), Cancelled);
  CHECK(index.count(segments) == Index(crowd().objects).count(segments));
}

}  // namespace
}  // namespace exact4::test
