#include <exact4/kernel/detail/batch.hpp>

#include <algorithm>
#include <mutex>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {

void run_batch(const Batch& batch, const Progress& progress, const Task& task) {
  const bool may_shrink = batch.tasks_per_thread != 0;
  with_threads(batch.count > (may_shrink ? 1 : batch.grain) ? batch.threads : 1, [&] {
    const std::size_t threads = available_threads();
    const std::size_t share =
        may_shrink && threads > 1 ? batch.count / (batch.tasks_per_thread * threads) : batch.grain;
    parallel_for(batch.count, std::clamp<std::size_t>(share, 1, batch.grain), progress, task);
  });
}

void parallel_for(std::size_t count, std::size_t grain, const Progress& progress,
                  const Task& task) {
  if (!progress) return parallel_for(count, grain, task);
  std::mutex mutex;
  std::size_t finished = 0;
  parallel_for(count, grain, [&](std::size_t first, std::size_t last) {
    task(first, last);
    const std::lock_guard lock(mutex);
    progress(finished += last - first, count);
  });
}

}  // namespace exact4::detail
