#include <exact4/kernel/detail/parallel.hpp>

#include <oneapi/tbb/cache_aligned_allocator.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>

#include <exact4/kernel/detail/handover.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/kernel/detail/loop.hpp>
#include <exact4/kernel/detail/placements.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4::detail {
namespace {

// One thread needs no scheduler, and small calls should not pay for starting one.
thread_local bool runs_alone = false;

class RunsAloneScope {
 public:
  explicit RunsAloneScope(bool alone) : saved_(runs_alone) { runs_alone = alone; }
  RunsAloneScope(const RunsAloneScope&) = delete;
  RunsAloneScope& operator=(const RunsAloneScope&) = delete;
  ~RunsAloneScope() { runs_alone = saved_; }

 private:
  bool saved_;
};

/// oneTBB 2023 deadlocks if it runs out of memory while its scheduler starts. So its allocator is
/// first asked for more than that takes, here, where a failure is an ordinary std::bad_alloc.
void require_room_for_scheduler() {
  [[maybe_unused]] static const bool has_room = [] {
    constexpr std::size_t bytes = std::size_t{8} << 20;
    tbb::cache_aligned_allocator<char> allocator;
    allocator.deallocate(allocator.allocate(bytes), bytes);
    return true;
  }();
}

/// Runs the step, unless the loop is abandoned. An exception goes to the loop, not to the
/// scheduler.
template <class Step>
void attempt(Loop& loop, const Step& step) {
  if (loop.is_abandoned()) return;
  const Loop::Step within(&loop);
  try {
    step();
  } catch (...) {
    loop.fail();
  }
}

/// A thread that waits in the scheduler cannot poll. So here all threads draw their chunks from a
/// counter, and the caller waits by itself for those that the others have drawn.
template <class RunTask>
void share_out_polling(std::size_t chunks, Loop& loop, Handover& handover,
                       const RunTask& run_task) {
  std::atomic<std::size_t> next = 0;
  std::atomic<std::size_t> unfinished = chunks;
  const auto draw_chunks = [&] {
    const Handover::Task task(handover);
    std::size_t drawn = 0;
    for (std::size_t chunk = next++; chunk < chunks; chunk = next++, ++drawn) run_task(chunk);
    unfinished -= drawn;
  };
  tbb::task_group helpers;
  attempt(loop, [&] {
    const std::size_t threads = std::min(chunks, available_threads());
    for (std::size_t helper = 1; helper < threads; ++helper) helpers.run(draw_chunks);
  });
  draw_chunks();
  constexpr std::size_t brief_waits = 1000;
  for (std::size_t waits = 0; unfinished > 0 && !loop.is_abandoned(); ++waits) {
    if (waits < brief_waits) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(std::chrono::microseconds(200));
      attempt(loop, InterruptAccess::poll);
    }
  }
  helpers.wait();
}

}  // namespace

void with_threads(unsigned threads, const std::function<void()>& work) {
  const RunsAloneScope scope(threads == 1);
  Handover handover;
  const auto guarded = [&, interrupt = InterruptAccess::current(), loop = Loop::current(),
                        placed = PlacementScope::current()] {
    const Handover::Task task(handover);
    const PlacementScope counted(placed);
    const Loop::Step within(loop);
    const InterruptAccess carried(interrupt);
    const DefaultFloatMode mode;
    work();
  };
  if (threads == 1) return guarded();
  require_room_for_scheduler();
  if (threads == 0 || threads >= available_threads()) {
    tbb::this_task_arena::isolate(guarded);
  } else {
    tbb::task_arena(static_cast<int>(threads)).execute(guarded);
  }
}

std::size_t available_threads() {
  return runs_alone ? 1 : static_cast<std::size_t>(tbb::this_task_arena::max_concurrency());
}

void parallel_for(std::size_t count, std::size_t grain,
                  const std::function<void(std::size_t, std::size_t)>& body) {
  const std::size_t chunks = (count + grain - 1) / grain;
  const InterruptScope* scope = InterruptAccess::current();
  const auto run_chunk = [&, placed = PlacementScope::current()](std::size_t chunk) {
    const PlacementScope counted(placed);
    const InterruptAccess carried(scope);
    InterruptAccess::poll();
    const DefaultFloatMode mode;
    body(chunk * grain, std::min(count, (chunk + 1) * grain));
  };
  if (runs_alone || chunks <= 1) {
    for (std::size_t chunk = 0; chunk < chunks; ++chunk) run_chunk(chunk);
    return;
  }
  require_room_for_scheduler();
  Loop loop;
  {
    Handover handover;
    const auto run_task = [&](std::size_t chunk) {
      const Handover::Task task(handover);
      attempt(loop, [&] { run_chunk(chunk); });
    };
    if (must_keep_polling()) {
      share_out_polling(chunks, loop, handover, run_task);
    } else {
      // By default, cancelling a caller's own loop would end this one too, silently and half done.
      tbb::task_group_context context(tbb::task_group_context::isolated);
      tbb::parallel_for(std::size_t{0}, chunks, run_task, tbb::simple_partitioner(), context);
    }
  }
  loop.finish();
}

}  // namespace exact4::detail
