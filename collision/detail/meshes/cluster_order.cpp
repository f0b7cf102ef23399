// A k-d tree's order, by place and velocity, in doubles. A set is cut across its widest axis: at
// the gap if it falls into two far parts, and otherwise at a boundary between nodes of the
// MovingTree. Without the first rule, a few members of another cluster would keep that axis the
// widest, and a sheet that lies across it would be cut into layers that all overlap.
#include <exact4/collision/detail/meshes/cluster_order.hpp>

#include <algorithm>
#include <bit>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/select.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t width = MovingTree<double>::width;
constexpr std::size_t axes = 6;

struct Item {
  std::array<double, axes> key;  // Twice the centre at time 0, and then the drift.
  double size;
  Id id;
};

Item to_item(MovingBox<double> box, std::size_t id) {
  for (double& side : box) side = std::max(side, -0x1p1000);
  Item item{{}, 0, static_cast<Id>(id)};
  for (std::size_t axis = 0; axis < 3; ++axis) {
    item.key[axis] = box[axis] - box[3 + axis];
    item.key[3 + axis] = box[6 + axis] - box[axis];
    item.size -= (box[axis] + box[3 + axis]) + (box[6 + axis] + box[9 + axis]);
  }
  return item;
}

struct Stretch {
  std::size_t axis;
  double middle;
  double length;
};

Stretch widest_stretch(std::span<const Item> items) {
  std::array<double, axes> low = items[0].key;
  std::array<double, axes> high = low;
  for (const Item& item : items) {
    for (std::size_t axis = 0; axis < axes; ++axis) {
      low[axis] = std::min(low[axis], item.key[axis]);
      high[axis] = std::max(high[axis], item.key[axis]);
    }
  }
  Stretch widest{0, 0, 0};
  for (std::size_t axis = 0; axis < axes; ++axis) {
    const double length = high[axis] - low[axis];
    if (length > widest.length) widest = {axis, low[axis] + length / 2, length};
  }
  return widest;
}

/// Arranges the items at the positions from `first` up to `last`.
void arrange(std::span<Item> all, std::size_t first, std::size_t last, int gaps_left = 32) {
  if (first == last || first / width == (last - 1) / width) return;
  const std::span items = all.subspan(first, last - first);
  const Stretch stretch = widest_stretch(items);
  const auto offset = [&](const Item& item) { return item.key[stretch.axis] - stretch.middle; };
  const auto is_central = [&](const Item& item) {
    return std::abs(offset(item)) <= stretch.length / 4;
  };
  std::size_t cut = first;
  if (gaps_left > 0 && stretch.length > 0 && std::ranges::none_of(items, is_central)) {
    cut += move_forward(items, [&](const Item& item) { return offset(item) < 0; });
    --gaps_left;
  } else {
    // The roundest position between them.
    cut = (last - 1) & ~(std::bit_floor(first ^ (last - 1)) - 1);
    select_least(items, cut - first, [&](const Item& item) { return item.key[stretch.axis]; });
  }
  const std::array ends{first, cut, last};
  const auto arrange_half = [&](std::size_t half, std::size_t /*end*/) {
    arrange(all, ends[half], ends[half + 1], gaps_left);
  };
  if (items.size() > 1 << 13) return parallel_for(2, 1, arrange_half);
  arrange_half(0, 1);
  arrange_half(1, 2);
}

}  // namespace

std::vector<Id> cluster_order(std::size_t count,
                              const std::function<MovingBox<double>(std::size_t)>& box_at) {
  std::vector<Item> items(count);
  parallel_for(count, 1 << 13, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) items[id] = to_item(box_at(id), id);
  });
  // Boxes far larger than most come later, by themselves, or each would swell a leaf.
  for (std::size_t first = 0; first < count;) {
    const std::span rest = std::span(items).subspan(first);
    select_least(rest, rest.size() / 2, [](const Item& item) { return item.size; });
    const std::span larger = rest.subspan(rest.size() / 2);
    const double limit = 8 * std::ranges::min(larger, {}, &Item::size).size;
    const std::size_t last = first + rest.size() / 2 +
                             move_forward(larger, [&](const Item& x) { return x.size <= limit; });
    arrange(items, first, last);
    first = last;
  }
  std::vector<Id> ids(count);
  std::ranges::transform(items, ids.begin(), &Item::id);
  return ids;
}

}  // namespace exact4::detail
