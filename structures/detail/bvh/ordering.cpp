#include <exact4/structures/detail/bvh/ordering.hpp>

#include <algorithm>
#include <array>
#include <limits>
#include <memory>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/bvh/bvh.hpp>

namespace exact4::detail {
namespace {

// Boxes can be split by size as well as by place, which keeps a few huge ones from swelling every
// node.
constexpr std::size_t size_key = 4;

struct Item {
  std::array<float, 5> keys;
  Id id;
};

struct Split {
  std::size_t key;
  std::size_t left_count;
};

// Far enough out to lose every comparison, and near enough that a product of three is finite.
Box clamped(Box box) {
  constexpr float reach = 0x1p30F;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    box.low[axis] = std::clamp(box.low[axis], -reach, reach);
    box.high[axis] = std::clamp(box.high[axis], -reach, reach);
  }
  return box;
}

Item to_item(const Box& box, std::size_t id) {
  Item item{{}, static_cast<Id>(id)};
  for (std::size_t axis = 0; axis < 4; ++axis) {
    item.keys[axis] = box.low[axis] + box.high[axis];
    item.keys[size_key] -= box.high[axis] - box.low[axis];
  }
  return item;
}

/// The objects under one child of the lowest node that holds `count`.
std::size_t child_capacity(std::size_t count) {
  std::size_t capacity = Bvh::width;
  while (capacity * Bvh::width < count) capacity *= Bvh::width;
  return capacity;
}

std::size_t aligned_half(std::size_t count) {
  const std::size_t capacity = child_capacity(count);
  return blocks_for(count, capacity) / 2 * capacity;
}

Split split_widest(std::span<const Item> items) {
  std::array<float, 5> least = items[0].keys;
  std::array<float, 5> most = least;
  for (const Item& item : items) {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      least[axis] = std::min(least[axis], item.keys[axis]);
      most[axis] = std::max(most[axis], item.keys[axis]);
    }
  }
  std::size_t widest = 0;
  for (std::size_t axis = 1; axis < 4; ++axis) {
    if (most[axis] - least[axis] > most[widest] - least[widest]) widest = axis;
  }
  return {widest, aligned_half(items.size())};
}

/// How likely a line is to meet the items' hull: its surface, with sides kept from being flat.
double exposure(std::span<const Item> items, std::span<const Box> boxes, double least_side) {
  Box hull = boxes[items[0].id];
  for (const Item& item : items) {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      hull.low[axis] = std::min(hull.low[axis], boxes[item.id].low[axis]);
      hull.high[axis] = std::max(hull.high[axis], boxes[item.id].high[axis]);
    }
  }
  hull = clamped(hull);
  const auto side = [&](std::size_t axis) { return hull.high[axis] - hull.low[axis] + least_side; };
  return side(0) * side(1) * (side(2) + side(3)) + side(2) * side(3) * (side(0) + side(1));
}

void select(std::span<Item> items, const Split& split) {
  std::nth_element(
      items.begin(), items.begin() + split.left_count, items.end(),
      [key = split.key](const Item& a, const Item& b) { return a.keys[key] < b.keys[key]; });
}

/// The surface area heuristic, on a sample.
Split split_cheapest(std::span<const Item> items, std::span<const Box> boxes) {
  std::array<Item, 128> sample;
  for (std::size_t i = 0; i < sample.size(); ++i)
    sample[i] = items[i * items.size() / sample.size()];

  Split best = split_widest(sample);
  best.left_count = aligned_half(items.size());
  const auto [least, most] = std::minmax_element(
      sample.begin(), sample.end(),
      [&](const Item& a, const Item& b) { return a.keys[best.key] < b.keys[best.key]; });
  const double least_side = (most->keys[best.key] - least->keys[best.key]) / 64;
  const auto cost = [&](const Split& split) {
    const std::size_t left = std::clamp<std::size_t>(
        split.left_count * sample.size() / items.size(), 1, sample.size() - 1);
    const std::span<Item> all(sample);
    select(all, {split.key, left});
    return exposure(all.first(left), boxes, least_side) * static_cast<double>(left) +
           exposure(all.subspan(left), boxes, least_side) * static_cast<double>(all.size() - left);
  };

  // The widest axis gives the roundest nodes, so a rival must win by more than the sample's noise.
  double best_cost = 0.9 * cost(best);
  const auto consider = [&](const Split& split) {
    if (const double split_cost = cost(split); split_cost < best_cost) {
      best = split;
      best_cost = split_cost;
    }
  };
  const Split widest = best;
  for (std::size_t key = 0; key <= size_key; ++key) {
    if (key != widest.key) consider({key, widest.left_count});
  }
  consider({size_key, child_capacity(items.size())});
  return best;
}

std::size_t split(std::span<Item> items, std::span<const Box> boxes) {
  const Split chosen = items.size() > 512 ? split_cheapest(items, boxes) : split_widest(items);
  select(items, chosen);
  return chosen.left_count;
}

void arrange(std::span<Item> items, std::span<const Box> boxes) {
  if (items.size() <= Bvh::width) return;
  const std::size_t left_count = split(items, boxes);
  const std::array<std::span<Item>, 2> halves{items.first(left_count), items.subspan(left_count)};
  if (items.size() > 1 << 13) {
    parallel_for(2, 1,
                 [&](std::size_t half, std::size_t /*last*/) { arrange(halves[half], boxes); });
  } else {
    for (const std::span<Item> half : halves) arrange(half, boxes);
  }
}

}  // namespace

std::vector<Id> tree_order(std::span<const Box> boxes) {
  const auto items = std::make_unique_for_overwrite<Item[]>(boxes.size());
  parallel_for(boxes.size(), 1 << 14, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) items[id] = to_item(clamped(boxes[id]), id);
  });
  arrange({items.get(), boxes.size()}, boxes);
  std::vector<Id> ids(boxes.size());
  for (std::size_t position = 0; position < ids.size(); ++position)
    ids[position] = items[position].id;
  return ids;
}

}  // namespace exact4::detail
