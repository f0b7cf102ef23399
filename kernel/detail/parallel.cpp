#include <exact4/kernel/detail/parallel.hpp>

#include <oneapi/tbb/cache_aligned_allocator.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include <exact4/kernel/detail/float_mode.hpp>
#include <exact4/kernel/detail/handover.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>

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

}  // namespace

void with_threads(unsigned threads, const std::function<void()>& work) {
  const RunsAloneScope scope(threads == 1);
  Handover handover;
  const auto guarded = [&, interrupt = InterruptAccess::current()] {
    const Handover::Task task(handover);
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
  const auto run_chunk = [&](std::size_t chunk) {
    const InterruptAccess carried(scope);
    InterruptAccess::poll();
    const DefaultFloatMode mode;
    body(chunk * grain, std::min(count, (chunk + 1) * grain));
  };
  if (runs_alone || chunks <= 1) {
    for (std::size_t chunk = 0; chunk < chunks; ++chunk) run_chunk(chunk);
  } else {
    require_room_for_scheduler();
    // By default an exception in an outer loop would end this one too, silently and half done.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    Handover handover;
    const auto run_task = [&](std::size_t chunk) {
      const Handover::Task task(handover);
      run_chunk(chunk);
    };
    tbb::parallel_for(std::size_t{0}, chunks, run_task, tbb::simple_partitioner(), context);
  }
}

}  // namespace exact4::detail
