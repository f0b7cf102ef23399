#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <vector>

#include <exact4/kernel/detail/interrupt_access.hpp>

namespace exact4::detail::arrangement {

/// Doubles the capacity of a long array that has no room for `extra` more items. It polls as it
/// moves them, since a gigabyte can take a second. If that throws, the items are unspecified.
template <class Item>
void grow_ahead(std::vector<Item>& items, std::size_t extra) {
  constexpr std::size_t block = 1 << 16;
  if (items.size() < block || items.size() + extra <= items.capacity()) return;
  std::vector<Item> grown;
  grown.reserve(std::max(2 * items.size(), items.size() + extra));
  for (std::size_t first = 0; first < items.size(); first += block) {
    InterruptAccess::poll();
    const auto from = std::make_move_iterator(items.data() + first);
    grown.insert(grown.end(), from,
                 from + static_cast<std::ptrdiff_t>(std::min(block, items.size() - first)));
  }
  items.swap(grown);
}

}  // namespace exact4::detail::arrangement
