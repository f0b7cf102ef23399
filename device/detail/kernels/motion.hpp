#pragma once

#include <exact4/device/detail/kernels/approach.hpp>
#include <exact4/device/detail/kernels/tree.hpp>

// The broad phase of moving meshes. A vertex's path is a point of six axes: x at times 0 and 1,
// then y, then z. So a box is one of R^3 at each end of time, and moves linearly in between. A
// found pair's note is the first tick in which it may be within reach.
namespace exact4::detail::gpu {

/// A moving box grows by this share of its largest coordinate. In roundings of that, a safe step's
/// margin is 32, a rational 1, and a gap between two boxes 2.
inline constexpr double box_margin = 64 * unit;

/// Whether they may come within reach by the time `limit`.
EXACT4_ON_GPU bool moving_boxes_meet(const double* one, const double* other, double reach,
                                     double limit) {
  double enter = 0;
  double leave = limit;
  EXACT4_UNROLL
  for (int side = 0; side < 6; ++side) {
    const double* const low = (side < 3 ? one : other) + side % 3 * 2;
    const double* const high = (side < 3 ? other : one) + 6 + side % 3 * 2;
    const double start = low[0] - high[0] - reach;
    const double end = low[1] - high[1] - reach;
    if (start > 0 && end > 0) return false;
    if (start > 0) enter = std::fmax(enter, start / (start - end));
    if (end > 0) leave = std::fmin(leave, start / (start - end));
  }
  // Nothing cancels, so each time has two roundings, or has underflowed.
  return enter <= leave * (1 + 8 * unit) + 0x1p-1000;
}

/// One thread for each leaf of the queries' tree, from `first_leaf` on. It posts the positions of
/// both primitives in their lists.
struct WalkMotion {
  EXACT4_ON_GPU void operator()(std::size_t thread) const {
    const std::size_t leaf = first_leaf + thread;
    const Word query = query_tree.order[leaf];
    const Word* const own = queries.corners + std::size_t{query} * queries.size;
    std::array<double, 12> box;
    EXACT4_UNROLL
    for (int side = 0; side < 12; ++side)
      box[side] = query_tree.box(query_tree.first_at(0) + leaf)[side];
    const auto last = static_cast<Word>(limit * ticks);
    const double wider = reach * (1 + 16 * unit);

    Count tests = 0;
    const Count nodes = target_tree.walk(
        query_tree.boxes == target_tree.boxes ? leaf + 1 : 0,
        [&](const double* other) {
          return moving_boxes_meet(box.data(), other, wider, is_piercing ? 0 : limit);
        },
        [](const double* /*one*/, const double* /*other*/) { return false; },
        [&](Word target) {
          const Word* const other = targets.corners + std::size_t{target} * targets.size;
          for (int k = 0; k < targets.size; ++k) {
            if (other[k] == own[0] || other[k] == own[queries.size - 1]) return true;
          }
          ++tests;
          const Word tick =
              is_piercing ? first_doubt_at_rest(own, other) : first_doubt(own, other, last);
          return tick > last || tick == ticks || outbox.post({query, target, tick});
        });
    outbox.count_work(thread, nodes, tests);
  }

  EXACT4_ON_GPU const double* path(Word vertex) const {
    return queries.points + std::size_t{vertex} * 6;
  }

  EXACT4_ON_GPU Word first_doubt(const Word* own, const Word* other, Word last) const {
    const bool are_edges = queries.size == 2;
    const std::array paths{path(own[0]), path(are_edges ? own[1] : other[0]),
                           path(other[are_edges ? 0 : 1]), path(other[targets.size - 1])};
    return Approach(paths, are_edges, reach).first_doubt(last);
  }

  /// An edge at rest is the path of a vertex that runs along it.
  EXACT4_ON_GPU Word first_doubt_at_rest(const Word* edge, const Word* face) const {
    std::array<std::array<double, 6>, 4> paths;
    EXACT4_UNROLL
    for (int at = 0; at < 24; ++at) {
      const int point = at / 6;
      paths[point][at % 6] = path(point == 0 ? edge[at % 2] : face[point - 1])[at % 6 / 2 * 2];
    }
    const Approach approach({paths[0].data(), paths[1].data(), paths[2].data(), paths[3].data()},
                            false, 0);
    return approach.first_doubt(ticks) < ticks ? 0 : ticks;
  }

  Items queries;
  Items targets;
  TreeView query_tree;
  TreeView target_tree;
  std::size_t first_leaf;
  /// Edges against faces, at time 0 alone.
  bool is_piercing;
  double reach;
  double limit;
  Outbox outbox;
};

/// One thread for each row of four paths and a number, which is 1 for two edges.
struct ClearPairs {
  static constexpr std::size_t width = 25;

  EXACT4_ON_GPU void operator()(std::size_t row) const {
    const double* const paths = rows + row * width;
    const Word tick = Approach({paths, paths + 6, paths + 12, paths + 18}, paths[24] != 0, reach)
                          .first_doubt(ticks);
    if (tick < ticks) outbox.post({static_cast<Word>(row), 0, tick});
  }

  const double* rows;
  double reach;
  Outbox outbox;
};

}  // namespace exact4::detail::gpu
