#pragma once

#include <cmath>

#include <exact4/device/detail/kernels/outbox.hpp>

// A binary tree in heap order: the root is node 1, and node k has the children 2k and 2k + 1. All
// leaves are on the last level, from its left end on. A box is its low sides, then its high ones.
namespace exact4::detail::gpu {

/// Simplices, whose points have as many axes as their tree.
struct Items {
  const double* points;
  /// Each item's points. If it is null, they simply follow one another.
  const Word* corners;
  int size;
};

struct TreeView {
  EXACT4_ON_GPU double* box(std::size_t node) const { return boxes + node * 2 * axes; }
  /// A leaf has height 0.
  constexpr std::size_t first_at(int height) const { return std::size_t{1} << (depth - height); }
  constexpr std::size_t nodes_at(int height) const { return ((count - 1) >> height) + 1; }

  /// Calls visit(item) for each leaf from the position `start` on whose box meets(box), until that
  /// returns false. The children of a node go in reverse if is_reversed(first box, second box).
  /// Returns how many boxes it tried.
  template <class Meets, class IsReversed, class Visit>
  EXACT4_ON_GPU Count walk(std::size_t start, const Meets& meets, const IsReversed& is_reversed,
                           const Visit& visit) const {
    Count tried = 0;
    std::size_t node = 1;
    int height = depth;
    std::size_t waiting = 0;  // A bit for each level, from here up, whose sibling is yet to come.
    const auto first_leaf = [&](std::size_t at, int above) { return (at << above) - first_at(0); };
    while (count > 0) {
      const std::size_t leaf = first_leaf(node, height);
      const bool is_wanted = leaf < count && leaf + (std::size_t{1} << height) > start;
      tried += is_wanted ? 1 : 0;
      if (is_wanted && meets(box(node))) {
        if (height > 0) {
          node *= 2;
          --height;
          if (first_leaf(node + 1, height) < count && is_reversed(box(node), box(node + 1))) ++node;
          waiting = 2 * waiting + 1;
          continue;
        }
        if (!visit(order[leaf])) break;
      }
      if (waiting == 0) break;
      for (; waiting % 2 == 0; waiting /= 2, node /= 2) ++height;
      node ^= 1;
      --waiting;
    }
    return tried;
  }

  double* boxes;
  /// The item at each leaf.
  Word* order;
  std::size_t count;
  int depth;
  int axes;
};

struct NumberLeaves {
  EXACT4_ON_GPU void operator()(std::size_t leaf) const {
    tree.order[leaf] = static_cast<Word>(leaf);
  }

  TreeView tree;
};

struct FitLeaves {
  EXACT4_ON_GPU void operator()(std::size_t leaf) const {
    double* const low = tree.box(tree.first_at(0) + leaf);
    double* const high = low + tree.axes;
    const std::size_t first = std::size_t{tree.order[leaf]} * items.size;
    double largest = 0x1p-900;
    for (int axis = 0; axis < tree.axes; ++axis) {
      double least = endless;
      double most = -endless;
      for (std::size_t at = first; at < first + items.size; ++at) {
        const std::size_t point = items.corners != nullptr ? items.corners[at] : at;
        least = std::fmin(least, items.points[point * tree.axes + axis]);
        most = std::fmax(most, items.points[point * tree.axes + axis]);
      }
      largest = std::fmax(largest, std::fmax(-least, most));
      low[axis] = takes_centres ? least / 2 + most / 2 : least;
      high[axis] = takes_centres ? least / 2 + most / 2 : most;
    }
    // With a margin, no difference of two finite sides overflows.
    const bool is_vast = margin > 0 && largest > 0x1p1000;
    const double growth = margin > 0 ? margin * largest : 0;
    for (int axis = 0; axis < tree.axes && !takes_centres; ++axis) {
      // The ulp holds a rational's true place.
      low[axis] = is_vast ? -endless : std::nextafter(low[axis] - growth, -endless);
      high[axis] = is_vast ? endless : std::nextafter(high[axis] + growth, endless);
    }
  }

  TreeView tree;
  Items items;
  double margin;
  bool takes_centres;
};

/// One thread for each node of a height.
struct FitNodes {
  EXACT4_ON_GPU void operator()(std::size_t position) const {
    const std::size_t node = tree.first_at(height) + position;
    const double* const left = tree.box(2 * node);
    const double* const right =
        2 * position + 1 < tree.nodes_at(height - 1) ? tree.box(2 * node + 1) : left;
    for (int side = 0; side < 2 * tree.axes; ++side) {
      tree.box(node)[side] = side < tree.axes ? std::fmin(left[side], right[side])
                                              : std::fmax(left[side], right[side]);
    }
  }

  TreeView tree;
  int height;
};

EXACT4_ON_GPU int widest_axis(const double* box, int axes, int axis_step) {
  int widest = 0;
  for (int axis = axis_step; axis < axes; axis += axis_step) {
    if (box[axes + axis] - box[axis] > box[axes + widest] - box[widest]) widest = axis;
  }
  return widest;
}

/// Each leaf's place on the widest axis of its node of a height.
struct TakeKeys {
  EXACT4_ON_GPU void operator()(std::size_t leaf) const {
    const std::size_t node = tree.first_at(0) + leaf;
    keys[leaf] = tree.box(node)[widest_axis(tree.box(node >> height), tree.axes, axis_step)];
  }

  TreeView tree;
  double* keys;
  int height;
  int axis_step;
};

/// Puts in order each two leaves whose positions differ in just the bits of `mask`.
struct SortStep {
  EXACT4_ON_GPU void operator()(std::size_t leaf) const {
    const std::size_t other = leaf ^ mask;
    if (other < leaf || other >= tree.count || !(keys[other] < keys[leaf])) return;
    const double key = keys[leaf];
    const Word item = tree.order[leaf];
    keys[leaf] = keys[other];
    tree.order[leaf] = tree.order[other];
    keys[other] = key;
    tree.order[other] = item;
  }

  TreeView tree;
  double* keys;
  std::size_t mask;
};

/// The width of every `stride`-th node of a height.
struct MeasureNodes {
  EXACT4_ON_GPU void operator()(std::size_t at) const {
    const double* const box = tree.box(tree.first_at(height) + at * stride);
    const int axis = widest_axis(box, tree.axes, axis_step);
    widths[at] = box[tree.axes + axis] - box[axis];
  }

  TreeView tree;
  double* widths;
  int height;
  std::size_t stride;
  int axis_step;
};

}  // namespace exact4::detail::gpu
