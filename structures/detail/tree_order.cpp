#include <exact4/structures/detail/tree_order.hpp>

#include <algorithm>
#include <array>
#include <memory>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/box_tree.hpp>
#include <exact4/structures/detail/select.hpp>

namespace exact4::detail {
namespace {

struct Item {
  std::array<float, 4> centre;  // Doubled.
  float size;
  Id id;
};

using Sample = std::array<Item, 128>;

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
  Item item{{}, 0, static_cast<Id>(id)};
  for (std::size_t axis = 0; axis < 4; ++axis) {
    item.centre[axis] = box.low[axis] + box.high[axis];
    item.size += box.high[axis] - box.low[axis];
  }
  return item;
}

Sample sample_of(std::span<const Item> items) {
  Sample sample;
  for (std::size_t i = 0; i < sample.size(); ++i)
    sample[i] = items[i * items.size() / sample.size()];
  return sample;
}

void select(std::span<Item> items, std::size_t axis, std::size_t left_count) {
  select_least(items, left_count, [axis](const Item& item) { return item.centre[axis]; });
}

std::array<float, 4> spreads(std::span<const Item> items) {
  std::array<float, 4> least = items[0].centre;
  std::array<float, 4> most = least;
  for (const Item& item : items) {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      least[axis] = std::min(least[axis], item.centre[axis]);
      most[axis] = std::max(most[axis], item.centre[axis]);
    }
  }
  for (std::size_t axis = 0; axis < 4; ++axis) most[axis] -= least[axis];
  return most;
}

std::size_t widest(const std::array<float, 4>& spread) {
  return std::max_element(spread.begin(), spread.end()) - spread.begin();
}

class Arranger {
 public:
  Arranger(std::span<const Box> boxes, const Item* first_item)
      : boxes_(boxes), first_item_(first_item) {}

  // Boxes far larger than most go last, as trees of their own, or a few would swell every node.
  void arrange_by_size(std::span<Item> items) const {
    constexpr int most_classes = 4;
    for (int classes = 1; classes < most_classes && items.size() > 64; ++classes) {
      Sample sample = sample_of(items);
      const auto median = sample.begin() + sample.size() / 2;
      std::nth_element(sample.begin(), median, sample.end(),
                       [](const Item& a, const Item& b) { return a.size < b.size; });
      const auto outsized = std::partition(
          items.begin(), items.end(),
          [limit = 8 * median->size](const Item& item) { return item.size <= limit; });
      arrange({items.begin(), outsized});
      items = {outsized, items.end()};
    }
    arrange(items);
  }

 private:
  void arrange(std::span<Item> items) const {
    const std::size_t left_count = aligned_half(items);
    if (left_count == 0) return;
    select(items, items.size() > 512 ? cheapest_axis(items) : widest(spreads(items)), left_count);
    const std::array halves{items.first(left_count), items.subspan(left_count)};
    if (items.size() > 1 << 13) {
      parallel_for(2, 1, [&](std::size_t half, std::size_t /*last*/) { arrange(halves[half]); });
    } else {
      for (const std::span<Item> half : halves) arrange(half);
    }
  }

  /// How many of the items lie before the middle boundary between the highest nodes that they
  /// straddle; 0 if they are within one block.
  std::size_t aligned_half(std::span<const Item> items) const {
    if (items.empty()) return 0;
    const auto first = static_cast<std::size_t>(items.data() - first_item_);
    const std::size_t last = first + items.size() - 1;
    if (first / BoxLevels::width == last / BoxLevels::width) return 0;
    std::size_t span = BoxLevels::width;
    while (first / (span * BoxLevels::width) != last / (span * BoxLevels::width))
      span *= BoxLevels::width;
    return (first / span + last / span + 1) / 2 * span - first;
  }

  /// How likely a line is to meet the items' hull: its surface, with sides kept from being flat.
  double exposure(std::span<const Item> items, double least_side) const {
    Box hull = boxes_[items[0].id];
    for (const Item& item : items) {
      for (std::size_t axis = 0; axis < 4; ++axis) {
        hull.low[axis] = std::min(hull.low[axis], boxes_[item.id].low[axis]);
        hull.high[axis] = std::max(hull.high[axis], boxes_[item.id].high[axis]);
      }
    }
    hull = clamped(hull);
    const auto side = [&](std::size_t axis) {
      return hull.high[axis] - hull.low[axis] + least_side;
    };
    return side(0) * side(1) * (side(2) + side(3)) + side(2) * side(3) * (side(0) + side(1));
  }

  /// The surface area heuristic, on a sample.
  std::size_t cheapest_axis(std::span<const Item> items) const {
    Sample sample = sample_of(items);
    const std::array<float, 4> spread = spreads(sample);
    const double least_side = spread[widest(spread)] / 64;
    std::array<double, 4> costs;
    for (std::size_t axis = 0; axis < 4; ++axis) {
      const std::size_t half = sample.size() / 2;
      select(sample, axis, half);
      costs[axis] = exposure(std::span(sample).first(half), least_side) +
                    exposure(std::span(sample).last(half), least_side);
    }
    // The widest axis gives the roundest nodes, so a rival must win by more than the sample's
    // noise.
    costs[widest(spread)] *= 0.9;
    return std::min_element(costs.begin(), costs.end()) - costs.begin();
  }

  std::span<const Box> boxes_;
  const Item* first_item_;
};

}  // namespace

std::vector<Id> tree_order(std::span<const Box> boxes) {
  const auto items = std::make_unique_for_overwrite<Item[]>(boxes.size());
  parallel_for(boxes.size(), 1 << 14, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) items[id] = to_item(clamped(boxes[id]), id);
  });
  Arranger(boxes, items.get()).arrange_by_size({items.get(), boxes.size()});
  std::vector<Id> ids(boxes.size());
  for (std::size_t position = 0; position < ids.size(); ++position)
    ids[position] = items[position].id;
  return ids;
}

}  // namespace exact4::detail
