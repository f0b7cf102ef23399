#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {

/// A merge sort above `grain` items. The order of ties does not depend on the number of threads.
template <class Item, class Less = std::ranges::less>
void parallel_sort(std::span<Item> items, std::size_t grain, const Less& less = {}) {
  if (items.size() <= grain) return std::sort(items.begin(), items.end(), less);
  const std::array halves{items.first(items.size() / 2), items.subspan(items.size() / 2)};
  parallel_for(2, 1, [&](std::size_t half, std::size_t /*last*/) {
    parallel_sort(halves[half], grain, less);
  });
  std::vector<Item> merged(items.size());
  std::ranges::merge(halves[0], halves[1], merged.begin(), less);
  std::ranges::copy(merged, items.begin());
}

}  // namespace exact4::detail
