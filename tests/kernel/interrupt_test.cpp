#include <exact4/kernel/interrupt.hpp>

#include <atomic>
#include <stdexcept>

#include <exact4/applications/arrangement.hpp>
#include <exact4/applications/generate.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/index.hpp>
#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

struct Cancelled {};

/// Cancels the work at ever later polls, until it gets through. Returns how often it was cancelled.
template <class Work>
int cancel_until_done(const Work& work) {
  for (int tries = 0, allowed = 0;; ++tries, allowed = 3 * allowed + 1) {
    const InterruptScope scope([left = allowed]() mutable {
      if (left-- == 0) throw Cancelled();
    });
    try {
      work();
      return tries;
    } catch (const Cancelled&) {
      continue;
    }
  }
}

TEST_CASE("an index whose build was cancelled still answers rightly") {
  const Shapes objects = generate("sheets", 1500);
  const Shapes queries = generate("segments", 200);
  const std::vector<std::size_t> expected = Index(objects, {.engine = Engine::scan}).count(queries);
  for (const Engine engine : {Engine::automatic, Engine::multilevel, Engine::partition}) {
    const Index index(objects, {.engine = engine, .threads = 1, .storage = 4});
    std::vector<std::size_t> counts;
    CHECK(cancel_until_done([&] { counts = index.count(queries); }) > 0);
    CHECK(counts == expected);
  }
}

TEST_CASE("a cell's volume can be cancelled, and asked for again") {
  const Arrangement arrangement(generate("tesseract"), {.threads = 1});
  Rational volume;
  CHECK(cancel_until_done([&] { volume = arrangement.volume({1}); }) > 0);
  CHECK(volume == 1);
}

TEST_CASE("only the scope's own thread polls, and only while it lives") {
  std::atomic<int> polls = 0;
  std::atomic<int> foreign_polls = 0;
  const auto loop = [] { detail::parallel_for(100'000, 1, [](std::size_t, std::size_t) {}); };
  {
    const InterruptScope scope([&, own = std::this_thread::get_id()] {
      ++(std::this_thread::get_id() == own ? polls : foreign_polls);
    });
    std::thread other(loop);
    loop();
    other.join();
  }
  const int seen = polls;
  loop();
  CHECK((seen > 0 && seen <= 100'000));
  CHECK(polls == seen);
  CHECK(foreign_polls == 0);
}

TEST_CASE("an inner loop is whole even if the outer one has failed") {
  std::atomic<int> short_loops = 0;
  const auto outer = [&](std::size_t first, std::size_t) {
    std::atomic<int> steps = 0;
    detail::parallel_for(2000, 1, [&](std::size_t, std::size_t) { ++steps; });
    short_loops += steps != 2000 ? 1 : 0;
    if (first == 3) throw std::runtime_error("stop");
  };
  for (int round = 0; round < 50; ++round) {
    CHECK_THROWS_AS(detail::parallel_for(64, 1, outer), std::runtime_error);
  }
  CHECK(short_loops == 0);
}

}  // namespace
}  // namespace exact4::test
