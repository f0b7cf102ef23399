#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

namespace exact4::detail {

inline constexpr std::uint32_t none = ~std::uint32_t{0};

template <class Range, class Item>
bool contains(const Range& range, const Item& item) {
  for (const auto& entry : range) {
    if (entry == item) return true;
  }
  return false;
}

template <class Range>
Range sorted(Range range) {
  std::ranges::sort(range);
  return range;
}

template <class Item>
void sort_unique(std::vector<Item>& items) {
  std::ranges::sort(items);
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

/// The item's position in an ascending list that holds it.
template <class Item>
std::uint32_t position_in(const std::vector<Item>& items, const Item& item) {
  return static_cast<std::uint32_t>(std::ranges::lower_bound(items, item) - items.begin());
}

/// How often an ascending list holds the item.
template <class Item>
std::size_t occurrences(const std::vector<Item>& items, const Item& item) {
  return std::ranges::equal_range(items, item).size();
}

}  // namespace exact4::detail
