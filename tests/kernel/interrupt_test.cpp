#include <exact4/kernel/interrupt.hpp>

#include <atomic>
#include <chrono>
#include <optional>
#include <stdexcept>
#include <thread>

#include <exact4/algebra/cad.hpp>
#include <exact4/io/polynomial_text.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/solids/arrangement.hpp>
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

TEST_CASE("long algebra is cancelled within its steps") {
  // The projection is at once done, and then all 5^7 open cells are lifted in vain.
  std::vector<SignCondition> conditions;
  for (std::size_t i = 0; i < 7; ++i) {
    const Polynomial x = Polynomial::variable(i);
    conditions.push_back({(x * x - 1) * (x * x - 4), {Sign::negative, Sign::positive}});
  }
  conditions.push_back({pow(Polynomial::variable(7), 2), {Sign::negative}});
  const Polynomial surface = parse_polynomial("(x + y + z + 1)^6 - x*y");
  const Polynomial other = parse_polynomial("(x - y + 2*z - 3)^6 + z");

  const auto cancel_after = [](int polls) {
    return [polls]() mutable {
      if (polls-- == 0) throw Cancelled();
    };
  };
  {
    const InterruptScope scope(cancel_after(100));
    CHECK_THROWS_AS(find_point(conditions, 8, {.threads = 1}), Cancelled);
  }
  const Polynomial expected = resultant(surface, other, 0);
  Polynomial found;
  CHECK(cancel_until_done([&] { found = resultant(surface, other, 0); }) > 0);
  CHECK(found == expected);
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
    // Helpers may have taken all of that loop, but none can take a single step.
    detail::parallel_for(1, 1, [](std::size_t, std::size_t) {});
    other.join();
  }
  const int seen = polls;
  loop();
  CHECK(seen > 0);
  CHECK(polls == seen);
  CHECK(foreign_polls == 0);
}

/// Polls until the condition holds. It gives up after a minute, so that a failure is no hang.
template <class Condition>
bool poll_until(const Condition& condition) {
  for (int tries = 0; tries < 60'000; ++tries) {
    if (condition()) return true;
    detail::InterruptAccess::poll();
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return false;
}

TEST_CASE("a worker's endless step ends when the call is cancelled") {
  if (detail::available_threads() < 2) return;
  // By a poll while the caller has nothing left to do but wait, or by the caller's own step.
  const bool is_by_poll = GENERATE(true, false);
  std::atomic<bool> has_worker_begun = false;
  std::atomic<bool> has_worker_ended = false;
  std::optional<InterruptScope> scope;
  if (is_by_poll)
    scope.emplace([&, polls = 0]() mutable {
      if (has_worker_begun && ++polls == 10) throw Cancelled();
    });
  const auto step = [&, caller = std::this_thread::get_id()](std::size_t, std::size_t) {
    if (std::this_thread::get_id() == caller) {
      poll_until([&] { return has_worker_begun.load(); });
      if (!is_by_poll) throw Cancelled();
      return;
    }
    if (has_worker_begun.exchange(true)) return;
    detail::with_threads(1, [] { poll_until([] { return false; }); });
    has_worker_ended = true;
  };
  CHECK_THROWS_AS(detail::parallel_for(2, 1, step), Cancelled);
  CHECK(has_worker_begun);
  CHECK_FALSE(has_worker_ended);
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
