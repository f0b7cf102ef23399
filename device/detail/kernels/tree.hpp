#pragma once

#include <cmath>

#include <exact4/device/detail/kernels/outbox.hpp>

// A binary tree in heap order. All leaves are on the last level, from its left end on. Searches use
// only the even heights, so a node has four children: those from four times its position on. A box
// is its low sides, then its high ones.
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
  /// The height at which a search starts. That node has no box.
  constexpr int top() const { return depth == 0 ? 2 : depth + depth % 2; }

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

/// One thread for each side of each node of a height, from the nodes `drop` levels below.
struct FitNodes {
  EXACT4_ON_GPU void operator()(std::size_t thread) const {
    const std::size_t position = thread / (2 * tree.axes);
    const auto side = static_cast<int>(thread % (2 * tree.axes));
    const std::size_t end = std::min((position + 1) << drop, tree.nodes_at(height - drop));
    double outermost = side < tree.axes ? endless : -endless;
    for (std::size_t child = position << drop; child < end; ++child) {
      const double own = tree.box(tree.first_at(height - drop) + child)[side];
      outermost = side < tree.axes ? std::fmin(outermost, own) : std::fmax(outermost, own);
    }
    tree.box(tree.first_at(height) + position)[side] = outermost;
  }

  TreeView tree;
  int height;
  int drop;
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
