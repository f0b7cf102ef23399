#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/axis_box.hpp>
#include <exact4/structures/detail/object_blocks.hpp>

namespace exact4::detail {

/// A complete tree of boxes, `Width` children to a node, which needs no pointers. Level 0 holds the
/// objects' boxes. Box i of each further level is the hull of block i of the level below. Level
/// top() is the first that fits in one block, and one more level above it holds the hull of all.
///
/// Any order of the objects gives a right tree, and tree_order() a quick one. So objects that move
/// need only refit(), until decay() tells that a new order would pay. Each user walks the levels in
/// its own way. Sides may be infinite, but not NaN. Nothing depends on the number of threads.
template <class AnyBox, std::size_t Width>
class BoxLevels {
 public:
  using Level = BoxBlocks<AnyBox, Width>;
  static constexpr std::size_t width = Width;

  /// A tree that can only be assigned to.
  BoxLevels() = default;

  /// Of box_at(position) for each position below `count`. Its calls may overlap, here and below.
  template <class BoxAt>
  BoxLevels(std::size_t count, const BoxAt& box_at) {
    levels_.emplace_back(count);
    do {
      levels_.emplace_back(blocks_for(levels_.back().count(), Width));
    } while (levels_.back().count() > 1);
    refit(box_at);
    for (std::size_t number = 1; levels_[number].count() >= Width; ++number) {
      first_looseness_.push_back(looseness(number));
    }
  }

  /// Takes new boxes, and keeps the memory. If it throws, as when it is cancelled, the tree must
  /// not be searched until a refit has ended.
  template <class BoxAt>
  void refit(const BoxAt& box_at) {
    for_runs(0, [&](std::size_t first, std::size_t last) {
      // Objects are scattered in memory. In a loop that does nothing else, their misses overlap.
      std::array<AnyBox, run> boxes;
      for (std::size_t at = first; at < last; ++at) boxes[at - first] = box_at(at);
      for (std::size_t at = first; at < last; ++at) levels_[0].set(at, boxes[at - first]);
      fit_parents(0, first, last);
    });
    for (std::size_t below = 1; below <= top(); ++below) {
      for_runs(below,
               [&](std::size_t first, std::size_t last) { fit_parents(below, first, last); });
    }
  }

  /// How much more of their parents the nodes span than they did at first, on the worst level: 1 at
  /// first, and more as neighbours in the order drift apart. Neither the scene's scale nor the
  /// distance between its clusters counts. It reads about one box in `Width`.
  double decay() const {
    double worst = 1;
    for (std::size_t number = 1; number <= first_looseness_.size(); ++number) {
      worst = std::max(worst, looseness(number) / first_looseness_[number - 1]);
    }
    return worst;
  }

  std::size_t top() const { return levels_.size() - 2; }
  const Level& level(std::size_t number) const { return levels_[number]; }

  std::size_t bytes() const {
    std::size_t total = 0;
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

  static double extent_of(const AnyBox& box) {
    double sum = 0;
    for (std::size_t axis = 0; axis < Level::axes; ++axis) {
      sum += double{box.high[axis]} - box.low[axis];
    }
    return sum;
  }

  /// The mean of a node's extent over its parent's, but at least that of a row of nodes.
  double looseness(std::size_t number) const {
    const Level& nodes = levels_[number];
    double sum = 0;
    for (std::size_t first = 0; first < nodes.count(); first += Width) {
      const std::size_t last = std::min(first + Width, nodes.count());
      double extents = 0;
      for (std::size_t at = first; at < last; ++at) extents += extent_of(nodes[at]);
      const double share = extents / extent_of(levels_[number + 1][first / Width]);
      sum += std::isnan(share) ? 0 : share;
    }
    return std::max(sum / static_cast<double>(nodes.count()), 1.0 / Width);
  }

  std::vector<Level> levels_;
  std::vector<double> first_looseness_;  // From level 1 on, for those that fill a block.
};

}  // namespace exact4::detail
