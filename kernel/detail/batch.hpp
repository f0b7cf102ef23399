#pragma once

#include <cstddef>
#include <functional>

#include <exact4/kernel/progress.hpp>

namespace exact4::detail {

/// Independent items, such as queries, and how to share them out.
struct Batch {
  std::size_t count;
  /// The most that one task takes.
  std::size_t grain;
  /// 0 means all.
  unsigned threads;
  /// For items of uneven cost: tasks shrink until each of several threads has this many.
  std::size_t tasks_per_thread = 0;
};

using Task = std::function<void(std::size_t first, std::size_t last)>;

/// Runs tasks that cover the items, in the default floating-point mode, and reports each that ends.
/// A batch that is one task starts no thread.
void run_batch(const Batch& batch, const Progress& progress, const Task& task);

/// The same on the threads of a surrounding with_threads().
void parallel_for(std::size_t count, std::size_t grain, const Progress& progress, const Task& task);

}  // namespace exact4::detail
