#include <exact4/collision/detail/meshes/motion_work.hpp>

#include <mutex>

#include <exact4/kernel/detail/batch.hpp>

namespace exact4::detail {

MotionWork run_batches(std::size_t count, std::size_t grain, unsigned threads,
                       const Progress& progress,
                       const std::function<void(std::size_t, std::size_t, MotionWork&)>& body) {
  std::mutex mutex;
  MotionWork total;
  run_batch({count, grain, threads}, progress, [&](std::size_t first, std::size_t last) {
    MotionWork work;
    body(first, last, work);
    const std::lock_guard lock(mutex);
    work.add_to(total);
  });
  return total;
}

}  // namespace exact4::detail
