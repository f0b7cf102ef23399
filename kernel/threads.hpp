#pragma once

#include <cstddef>
#include <functional>

// The library's threads. Work runs in the default floating-point mode, and an exception from it
// reaches the caller.
namespace exact4 {

/// Runs `work`. The calls in it that take no number of threads, such as run_in_parallel(), use at
/// most this many; 0 means all.
void run_on_threads(unsigned threads, const std::function<void()>& work);

/// Calls task(first, last) for [0, grain), [grain, 2 grain), ... up to `count`, in any order and on
/// any thread. An InterruptScope is polled between tasks. Throws ArgumentError if `grain` is 0.
void run_in_parallel(std::size_t count, std::size_t grain,
                     const std::function<void(std::size_t first, std::size_t last)>& task);

}  // namespace exact4
