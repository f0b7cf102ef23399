#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {

/// Runs make(0) to make(count - 1) in parallel, and hands their results to take() in that order,
/// until it returns false. Calls of `take` never overlap each other, but do overlap those of
/// `make`. Only a few results for each thread exist at once.
template <class Make, class Take>
void make_in_parallel(std::size_t count, const Make& make, const Take& take) {
  using Wave = std::vector<std::optional<decltype(make(count))>>;
  const std::size_t threads = available_threads();
  Wave ready;
  bool goes_on = true;
  for (std::size_t first = 0; goes_on && (first < count || !ready.empty()); first += ready.size()) {
    Wave making(std::min(count - first, threads == 1 ? 1 : 8 * threads));
    parallel_for(making.size() + 1, 1, [&](std::size_t task, std::size_t /*last*/) {
      if (task > 0) {
        making[task - 1].emplace(make(first + task - 1));
        return;
      }
      for (auto& result : ready) goes_on = goes_on && take(*std::exchange(result, std::nullopt));
    });
    ready = std::move(making);
  }
}

}  // namespace exact4::detail
