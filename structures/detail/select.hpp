#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include <exact4/kernel/detail/placements.hpp>

namespace exact4::detail {

/// Moves the items that pass to the front, and returns their number. Half of them do, at random, so
/// a branch on the test would cost several times the two copies.
template <class Item, class Test>
std::size_t move_forward(std::span<Item> items, const Test& passes) {
  std::size_t count = 0;
  for (Item& slot : items) {
    const Item item = slot;
    slot = items[count];
    items[count] = item;
    count += passes(item) ? 1 : 0;
  }
  return count;
}

/// A key whose rank is close to `rank`.
template <class Item, class Key>
auto guess_pivot(std::span<Item> items, std::size_t rank, const Key& key) {
  if (items.size() < 1024) {
    const auto first = key(items.front());
    const auto middle = key(items[items.size() / 2]);
    const auto last = key(items.back());
    return std::clamp(last, std::min(first, middle), std::max(first, middle));
  }
  std::array<decltype(key(items[0])), 64> keys;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    keys[i] = key(items[i * items.size() / keys.size()]);
  }
  // Erring towards the middle leaves the rank in the smaller part.
  const std::size_t place = rank * keys.size() / items.size();
  const auto chosen = keys.begin() + (place < 28 ? place + 3 : place > 35 ? place - 3 : place);
  std::nth_element(keys.begin(), chosen, keys.end());
  return *chosen;
}

/// Puts the `left_count` least items first. No key may be NaN.
template <class Item, class Key>
void select_least(std::span<Item> items, std::size_t left_count, const Key& key) {
  count_placements(items.size());
  for (int tries = 48; left_count > 0 && left_count < items.size(); --tries) {
    if (tries == 0) {
      return std::nth_element(items.begin(), items.begin() + left_count, items.end(),
                              [&](const Item& a, const Item& b) { return key(a) < key(b); });
    }
    const auto pivot = guess_pivot(items, left_count, key);
    std::size_t count = move_forward(items, [&](const Item& x) { return key(x) < pivot; });
    if (count == 0) {
      count = move_forward(items, [&](const Item& x) { return key(x) <= pivot; });
      if (count >= left_count) return;
    }
    items = count > left_count ? items.first(count) : items.subspan(count);
    if (count <= left_count) left_count -= count;
  }
}

}  // namespace exact4::detail
