#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/axis_box.hpp>
#include <exact4/structures/detail/object_blocks.hpp>
#include <exact4/structures/detail/tree_order.hpp>

namespace exact4::detail {

/// A complete tree of boxes, `Width` children to a node, which needs no pointers. Level 0 holds the
/// objects' boxes, in an order that keeps near ones together. Box i of each further level is the
/// hull of block i of the level below. Level top() is the first that fits in one block, and one
/// more level above it holds the hull of all.
///
/// Building is ordering and then refitting. Any order gives a right tree, so objects that move need
/// only refit(), until decay() tells that a new order would pay. Each user walks the levels in its
/// own way. Sides may be infinite, but not NaN. Nothing depends on the number of threads.
template <class AnyBox, std::size_t Width>
class BoxTree {
 public:
  using Level = BoxBlocks<AnyBox, Width>;
  static constexpr std::size_t width = Width;

  /// A tree that can only be assigned to.
  BoxTree() = default;

  /// Of box_of(id) for each id below `count`. Calls of box_of may overlap, here and below.
  template <class BoxOf>
  BoxTree(std::size_t count, const BoxOf& box_of) {
    const auto boxes = std::make_unique_for_overwrite<AnyBox[]>(count);
    parallel_for(count, grain, [&](std::size_t first, std::size_t last) {
      for (std::size_t id = first; id < last; ++id) boxes[id] = box_of(static_cast<Id>(id));
    });
    *this = BoxTree(std::span<const AnyBox>(boxes.get(), count), [&](Id id) { return boxes[id]; });
  }

  /// The same, but in the order of other boxes: a key for each id.
  template <class Key, class BoxOf>
  BoxTree(std::span<const Key> keys, const BoxOf& box_of) : ids_(tree_order(keys, Width)) {
    levels_.emplace_back(ids_.size());
    do {
      levels_.emplace_back(blocks_for(levels_.back().count(), Width));
    } while (levels_.back().count() > 1);
    refit(box_of);
    built_extent_ = summed_extent();
  }

  /// Takes new boxes for the same ids, and keeps the order and the memory. If it throws, as when it
  /// is cancelled, the tree must not be searched until a refit has ended.
  template <class BoxOf>
  void refit(const BoxOf& box_of) {
    for_runs(0, [&](std::size_t first, std::size_t last) {
      // Ids are scattered in memory. In a loop that does nothing else, their misses overlap.
      std::array<AnyBox, run> boxes;
      for (std::size_t at = first; at < last; ++at) boxes[at - first] = box_of(ids_[at]);
      for (std::size_t at = first; at < last; ++at) levels_[0].set(at, boxes[at - first]);
      fit_parents(0, first, last);
    });
    for (std::size_t below = 1; below <= top(); ++below) {
      for_runs(below,
               [&](std::size_t first, std::size_t last) { fit_parents(below, first, last); });
    }
  }

  /// The summed side lengths of the boxes above level 0, over that sum at the build: 1 at first,
  /// and more as neighbours in the order drift apart. It reads about one box in `Width`. It also
  /// grows with the scene's scale, leaves out infinite lengths, and shows little while a few hulls
  /// that span far clusters outweigh all the others.
  double decay() const {
    const double extent = summed_extent();
    return extent == built_extent_ ? 1 : extent / built_extent_;
  }

  /// In the order of level 0.
  std::span<const Id> ids() const { return ids_; }
  std::size_t top() const { return levels_.size() - 2; }
  const Level& level(std::size_t number) const { return levels_[number]; }

  std::size_t bytes() const {
    std::size_t total = ids_.size() * sizeof(Id);
    for (const Level& each : levels_) total += each.bytes();
    return total;
  }

 private:
  static constexpr std::size_t grain = 1 << 13;
  static constexpr std::size_t run = 64;
  static_assert(run % Width == 0);

  /// Calls body(first, last) in parallel, for runs of whole blocks that cover a level.
  template <class Body>
  void for_runs(std::size_t number, const Body& body) {
    const auto task = [&](std::size_t first, std::size_t last) {
      for (; first < last; first += run) body(first, std::min(first + run, last));
    };
    // By reference, so that std::function does not allocate.
    parallel_for(levels_[number].count(), grain, std::cref(task));
  }

  void fit_parents(std::size_t below, std::size_t first, std::size_t last) {
    for (std::size_t block = first / Width; block * Width < last; ++block) {
      levels_[below + 1].set(block, levels_[below].hull(block));
    }
  }

  double summed_extent() const {
    double sum = 0;
    for (const Level& nodes : std::span(levels_).subspan(1)) {
      for (std::size_t position = 0; position < nodes.count(); ++position) {
        const AnyBox box = nodes[position];
        for (std::size_t axis = 0; axis < Level::axes; ++axis) {
          const double length = double{box.high[axis]} - box.low[axis];
          sum += std::isfinite(length) ? length : 0;
        }
      }
    }
    return sum;
  }

  std::vector<Id> ids_;
  std::vector<Level> levels_;
  double built_extent_ = 0;
};

}  // namespace exact4::detail
