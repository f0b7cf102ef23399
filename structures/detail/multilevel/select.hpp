#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

namespace exact4::detail::multilevel {

/// Moves the items that pass to the front, and returns their number. Its loop has no branch to
/// mispredict, which makes it several times faster than std::partition on keys in random order.
template <class Item, class Passes>
std::size_t move_to_front(std::span<Item> items, const Passes& passes) {
  std::size_t count = 0;
  for (Item& place : items) {
    const Item item = place;
    place = items[count];
    items[count] = item;
    count += passes(item) ? 1 : 0;
  }
  return count;
}

/// Puts the `count` items of least `key` first.
template <class Item>
void select_least(std::span<Item> items, std::size_t count) {
  for (int round = 0; round < 48 && count > 0 && count < items.size(); ++round) {
    const std::size_t size = items.size();
    const std::array keys{items[size / 6].key, items[size / 2].key, items[size - 1 - size / 6].key};
    const auto least = std::min(keys[0], keys[1]);
    const auto most = std::max(keys[0], keys[1]);
    const auto pivot = 5 * count < size       ? std::min(least, keys[2])
                       : 5 * count > 4 * size ? std::max(most, keys[2])
                                              : std::max(least, std::min(most, keys[2]));
    std::size_t front =
        move_to_front(items, [pivot](const Item& item) { return item.key < pivot; });
    if (front >= count) {
      items = items.first(front);
      count = front == count ? 0 : count;
      continue;
    }
    if (front == 0)
      front = move_to_front(items, [pivot](const Item& item) { return item.key <= pivot; });
    items = items.subspan(front);
    count -= std::min(front, count);
  }
  if (count == 0 || count >= items.size()) return;
  std::nth_element(items.begin(), items.begin() + count, items.end(),
                   [](const Item& left, const Item& right) { return left.key < right.key; });
}

}  // namespace exact4::detail::multilevel
