#include <exact4/kernel/threads.hpp>

#include <algorithm>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {

void run_on_threads(unsigned threads, const std::function<void()>& work) {
  detail::with_threads(threads, work);
}

void run_in_parallel(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t first, std::size_t last)>& task) {
  if (grain == 0) throw ArgumentError("a task must take at least one item");
  if (count > 0) detail::parallel_for(count, std::min(grain, count), task);
}

}  // namespace exact4
