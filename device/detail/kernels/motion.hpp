#pragma once

#include <exact4/device/detail/kernels/crossing.hpp>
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
  std::array<double, 6> starts;
  std::array<double, 6> ends;
  bool is_apart = false;
  EXACT4_UNROLL
  for (int side = 0; side < 6; ++side) {
    const double* const low = (side < 3 ? one : other) + side % 3 * 2;
    const double* const high = (side < 3 ? other : one) + 6 + side % 3 * 2;
    starts[side] = low[0] - high[0] - reach;
    ends[side] = low[1] - high[1] - reach;
    is_apart = is_apart || (starts[side] > 0 && ends[side] > 0);
  }
  if (is_apart) return false;
  double enter = 0;
  double leave = limit;
  EXACT4_UNROLL
  for (int side = 0; side < 6; ++side) {
    if (!(starts[side] > 0 || ends[side] > 0)) continue;
    const double time = starts[side] / (starts[side] - ends[side]);
    enter = starts[side] > 0 ? std::fmax(enter, time) : enter;
    leave = starts[side] > 0 ? leave : std::fmin(leave, time);
  }
  // Nothing cancels, so each time has two roundings, or has underflowed.
  return enter <= leave * (1 + 8 * unit) + 0x1p-1000;
}

/// One tree's primitives against another's.
struct MotionJob {
  EXACT4_ON_GPU const double* path(Word vertex) const {
    return queries.points + std::size_t{vertex} * 6;
  }
  EXACT4_ON_GPU static const Word* corners(const Items& items, Word position) {
    return items.corners + std::size_t{position} * items.size;
  }

  /// Two edges, or a vertex and a face.
  EXACT4_ON_GPU std::array<const double*, 4> paths_of(const Found& pair) const {
    const Word* const own = corners(queries, pair.query);
    const Word* const other = corners(targets, pair.object);
    return {path(own[0]), path(are_edges() ? own[1] : other[0]), path(other[are_edges() ? 0 : 1]),
            path(other[targets.size - 1])};
  }
  EXACT4_ON_GPU bool are_edges() const { return queries.size == 2; }

  Items queries;
  Items targets;
  double reach;
  double limit;
  Outbox outbox;
};

/// One thread for each child of each pair of a query's leaf and a target's node. All go down a
/// level together, since one fast primitive can meet thousands. At the bottom it posts the
/// positions of both primitives in their lists, unless they share a vertex.
struct DescendMotion {
  EXACT4_ON_GPU void operator()(std::size_t thread) const {
    const Word leaf = pairs != nullptr ? pairs[thread / 4].query : first_leaf + thread / 4;
    const Word node = (pairs != nullptr ? 4 * pairs[thread / 4].object : 0) + thread % 4;
    const bool is_within = query_tree.boxes == target_tree.boxes;
    if (node >= target_tree.nodes_at(height) ||
        (is_within && (std::size_t{node} + 1) << height <= leaf + 1))
      return;
    const Moving own = box_of(query_tree, 0, leaf);
    const Moving other = box_of(target_tree, height, node);
    if (!moving_boxes_meet(own.sides.data(), other.sides.data(), job.reach * (1 + 16 * unit),
                           job.limit))
      return;
    Found found{leaf, node, 0};
    if (height == 0) {
      found = {query_tree.order[leaf], target_tree.order[node], 0};
      const Word* const ends = MotionJob::corners(job.queries, found.query);
      const Word* const corners = MotionJob::corners(job.targets, found.object);
      for (int k = 0; k < job.targets.size; ++k) {
        if (corners[k] == ends[0] || corners[k] == ends[job.queries.size - 1]) return;
      }
    }
    job.outbox.post(found);
  }

  /// Aligned, for loads of two.
  struct alignas(16) Moving {
    std::array<double, 12> sides;
  };

  EXACT4_ON_GPU static Moving box_of(const TreeView& tree, int height, Word position) {
    return reinterpret_cast<const Moving*>(tree.boxes)[tree.first_at(height) + position];
  }

  MotionJob job;
  TreeView query_tree;
  TreeView target_tree;
  /// Of the children.
  int height;
  /// Null at the top, where each leaf from `first_leaf` on makes a pair with the root.
  const Found* pairs;
  std::size_t first_leaf;
};

/// One thread for each pair of primitives. A quick look clears most, and so goes first.
struct ClearMotion {
  EXACT4_ON_GPU void operator()(std::size_t at) const {
    const auto last = static_cast<Word>(job.limit * ticks);
    const Word tick =
        Approach(job.paths_of(pairs[at]), job.are_edges(), job.reach).first_doubt(last, is_quick);
    if (tick <= last && tick < ticks) job.outbox.post({pairs[at].query, pairs[at].object, tick});
  }

  MotionJob job;
  const Found* pairs;
  bool is_quick;
};

/// One thread for each pair that is not cleared. Its time is 0 unless it is proved.
struct TimeContacts {
  EXACT4_ON_GPU void operator()(std::size_t at) const {
    times[at] = Crossing(job.paths_of(pairs[at]), job.are_edges()).time_from(pairs[at].note);
  }

  MotionJob job;
  const Found* pairs;
  double* times;
};

/// One thread for each edge and face, at time 0. An edge at rest is the path of a vertex that runs
/// along it.
struct ClearPiercing {
  EXACT4_ON_GPU void operator()(std::size_t at) const {
    const Word* const edge = MotionJob::corners(job.queries, pairs[at].query);
    const Word* const face = MotionJob::corners(job.targets, pairs[at].object);
    std::array<std::array<double, 6>, 4> paths;
    EXACT4_UNROLL
    for (int k = 0; k < 24; ++k)
      paths[k / 6][k % 6] = job.path(k < 6 ? edge[k % 2] : face[k / 6 - 1])[k % 6 / 2 * 2];
    const Approach approach({paths[0].data(), paths[1].data(), paths[2].data(), paths[3].data()},
                            false, 0);
    if (approach.first_doubt(ticks) < ticks) job.outbox.post(pairs[at]);
  }

  MotionJob job;
  const Found* pairs;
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
