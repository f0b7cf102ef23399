#pragma once

#include <cstddef>
#include <functional>
#include <utility>

// The only use of oneTBB. All work runs in the default floating-point mode.
namespace exact4::detail {

/// Runs `work`, letting the parallel loops inside it use this many threads; 0 means all.
/// While it waits, the calling thread takes up no outside task, so it may hold a lock.
void with_threads(unsigned threads, const std::function<void()>& work);

/// How many threads a parallel loop started here can use.
std::size_t available_threads();

/// Calls body(first, last) for [0, grain), [grain, 2 grain), ... up to `count`, in any order.
void parallel_for(std::size_t count, std::size_t grain,
                  const std::function<void(std::size_t, std::size_t)>& body);

template <class Body>
void for_each_index(std::size_t count, std::size_t grain, const Body& body) {
  parallel_for(count, grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t at = first; at < last; ++at) body(at);
  });
}

/// Frees what the items of a list hold. On one thread that can take as long as making them on many.
template <class List>
void empty_each(List& list) {
  for_each_index(list.size(), 512, [&](std::size_t at) { std::exchange(list[at], {}); });
}

}  // namespace exact4::detail
