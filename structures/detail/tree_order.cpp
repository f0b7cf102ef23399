// A k-d tree's order: the boxes are halved by their centres, again and again, at boundaries between
// the nodes of the BoxTree. How the cut is chosen depends on the sides' type.
//
// Floats hold one scene of about unit size, so a sample can stand for a large set, and tells which
// axis is cheapest. Doubles are for scenes whose clusters may be far apart beside their sizes.
// There a set that falls into two far parts is cut at the gap. Otherwise a few members of another
// cluster would keep that axis the widest, and a sheet across it would be cut into layers that all
// overlap.
#include <exact4/structures/detail/tree_order.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <memory>
#include <type_traits>

#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/box_filter.hpp>
#include <exact4/structures/detail/axis_box.hpp>
#include <exact4/structures/detail/select.hpp>

namespace exact4::detail {
namespace {

template <class AnyBox>
class BoxSorter {
 public:
  BoxSorter(std::span<const AnyBox> boxes, std::size_t width)
      : boxes_(boxes), width_(width), items_(std::make_unique_for_overwrite<Item[]>(boxes.size())) {
    prefer_huge_pages(items_.get(), boxes.size() * sizeof(Item));
  }

  std::vector<Id> order() {
    parallel_for(boxes_.size(), 1 << 14, [&](std::size_t first, std::size_t last) {
      for (std::size_t id = first; id < last; ++id) items_[id] = to_item(clamped(boxes_[id]), id);
    });
    const std::span items(items_.get(), boxes_.size());
    arrange_by_size(items);
    std::vector<Id> ids(items.size());
    std::ranges::transform(items, ids.begin(), &Item::id);
    return ids;
  }

 private:
  using Sides = decltype(AnyBox::low);
  using Side = typename Sides::value_type;
  static constexpr std::size_t axes = std::tuple_size_v<Sides>;
  static constexpr bool has_floats = std::is_same_v<Side, float>;

  struct Item {
    Sides centre;  // Doubled.
    Side size;
    Id id;
  };
  using Sample = std::array<Item, 128>;

  /// The range of some centres on the axis where it is longest.
  struct Widest {
    std::size_t axis;
    Side low;
    Side length;
  };

  // Far enough out to lose every comparison, and near enough that all sums and areas are finite.
  static AnyBox clamped(AnyBox box) {
    constexpr auto reach = static_cast<Side>(has_floats ? 0x1p30 : 0x1p1000);
    for (std::size_t axis = 0; axis < axes; ++axis) {
      box.low[axis] = std::clamp(box.low[axis], -reach, reach);
      box.high[axis] = std::clamp(box.high[axis], -reach, reach);
    }
    return box;
  }

  static Item to_item(const AnyBox& box, std::size_t id) {
    Item item{{}, 0, static_cast<Id>(id)};
    for (std::size_t axis = 0; axis < axes; ++axis) {
      item.centre[axis] = box.low[axis] + box.high[axis];
      item.size += box.high[axis] - box.low[axis];
    }
    return item;
  }

  static Sample sample_of(std::span<const Item> items) {
    Sample some;
    for (std::size_t i = 0; i < some.size(); ++i) some[i] = items[i * items.size() / some.size()];
    return some;
  }

  static void select(std::span<Item> items, std::size_t axis, std::size_t left_count) {
    select_least(items, left_count, [axis](const Item& item) { return item.centre[axis]; });
  }

  static Widest widest_of(std::span<const Item> items) {
    Sides least = items[0].centre;
    Sides most = least;
    for (const Item& item : items) {
      for (std::size_t axis = 0; axis < axes; ++axis) {
        least[axis] = std::min(least[axis], item.centre[axis]);
        most[axis] = std::max(most[axis], item.centre[axis]);
      }
    }
    for (std::size_t axis = 0; axis < axes; ++axis) most[axis] -= least[axis];
    const std::size_t axis = std::max_element(most.begin(), most.end()) - most.begin();
    return {axis, least[axis], most[axis]};
  }

  // Boxes far larger than most go last, as trees of their own, or a few would swell every node.
  void arrange_by_size(std::span<Item> items) const {
    constexpr int most_classes = 4;
    for (int classes = 1; classes < most_classes && items.size() > 64; ++classes) {
      Sample some = sample_of(items);
      const auto median = some.begin() + some.size() / 2;
      std::nth_element(some.begin(), median, some.end(),
                       [](const Item& a, const Item& b) { return a.size < b.size; });
      const auto outsized = std::partition(
          items.begin(), items.end(),
          [limit = 8 * median->size](const Item& item) { return item.size <= limit; });
      arrange({items.begin(), outsized});
      items = {outsized, items.end()};
    }
    arrange(items);
  }

  /// Cuts at gaps can be lopsided, so their number on the way down is limited.
  void arrange(std::span<Item> items, int gaps_left = 32) const {
    std::size_t left_count = aligned_half(items);
    if (left_count == 0) return;
    if constexpr (has_floats) {
      select(items, items.size() > 512 ? cheapest_axis(items) : widest_of(items).axis, left_count);
    } else {
      const Widest widest = widest_of(items);
      if (const std::size_t before_gap = gaps_left > 0 ? cut_at_gap(items, widest) : 0) {
        left_count = before_gap;
        --gaps_left;
      } else {
        select(items, widest.axis, left_count);
      }
    }
    const std::array halves{items.first(left_count), items.subspan(left_count)};
    if (items.size() > 1 << 13) {
      parallel_for(
          2, 1, [&](std::size_t half, std::size_t /*last*/) { arrange(halves[half], gaps_left); });
    } else {
      for (const std::span<Item> half : halves) arrange(half, gaps_left);
    }
  }

  /// How many of the items lie before the middle boundary between the highest nodes that they
  /// straddle; 0 if they are within one block.
  std::size_t aligned_half(std::span<const Item> items) const {
    if (items.empty()) return 0;
    const auto first = static_cast<std::size_t>(items.data() - items_.get());
    const std::size_t last = first + items.size() - 1;
    const int bits_per_level = std::countr_zero(width_);
    int shift = 0;  // Those nodes hold 2^shift boxes each.
    while ((first ^ last) >> shift >= width_) shift += bits_per_level;
    return shift == 0 ? 0 : (((first >> shift) + (last >> shift) + 1) / 2 << shift) - first;
  }

  /// If no centre is in the middle half of the range, puts those below it first, and returns their
  /// number. Otherwise 0.
  static std::size_t cut_at_gap(std::span<Item> items, const Widest& widest) {
    const Side middle = widest.low + widest.length / 2;
    const auto offset = [&](const Item& item) { return item.centre[widest.axis] - middle; };
    const auto is_central = [&](const Item& item) {
      return std::abs(offset(item)) <= widest.length / 4;
    };
    if (std::ranges::any_of(items, is_central)) return 0;
    return move_forward(items, [&](const Item& item) { return offset(item) < 0; });
  }

  /// How likely a line is to meet the items' hull: its surface, with sides kept from being flat.
  double exposure(std::span<const Item> items, double least_side) const {
    static_assert(axes == 4);
    AnyBox hull = boxes_[items[0].id];
    for (const Item& item : items) hull = enclosing(hull, boxes_[item.id]);
    hull = clamped(hull);
    const auto side = [&](std::size_t axis) {
      return hull.high[axis] - hull.low[axis] + least_side;
    };
    return side(0) * side(1) * (side(2) + side(3)) + side(2) * side(3) * (side(0) + side(1));
  }

  /// The surface area heuristic, on a sample.
  std::size_t cheapest_axis(std::span<const Item> items) const {
    Sample some = sample_of(items);
    const Widest widest = widest_of(some);
    const double least_side = widest.length / 64;
    std::array<double, axes> costs;
    for (std::size_t axis = 0; axis < axes; ++axis) {
      const std::size_t half = some.size() / 2;
      select(some, axis, half);
      costs[axis] = exposure(std::span(some).first(half), least_side) +
                    exposure(std::span(some).last(half), least_side);
    }
    // The widest axis gives the roundest nodes, so a rival must win by more than the sample's
    // noise.
    costs[widest.axis] *= 0.9;
    return std::min_element(costs.begin(), costs.end()) - costs.begin();
  }

  std::span<const AnyBox> boxes_;
  std::size_t width_;
  std::unique_ptr<Item[]> items_;
};

}  // namespace

template <class AnyBox>
std::vector<Id> tree_order(std::span<const AnyBox> boxes, std::size_t width) {
  return BoxSorter<AnyBox>(boxes, width).order();
}

template std::vector<Id> tree_order(std::span<const Box>, std::size_t);
template std::vector<Id> tree_order(std::span<const AxisBox<double, 4>>, std::size_t);
template std::vector<Id> tree_order(std::span<const AxisBox<double, 6>>, std::size_t);

}  // namespace exact4::detail
