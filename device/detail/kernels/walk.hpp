#pragma once

#include <exact4/device/detail/kernels/search.hpp>
#include <exact4/device/detail/kernels/tree.hpp>

// Queries down a tree of boxes of R^4. Reading boxes takes most of the time, so they are floats
// unless those blur them.
namespace exact4::detail::gpu {

/// One thread for each node of a height. It counts the boxes that doubles resolve and floats do
/// not.
struct RoundBoxes {
  EXACT4_ON_GPU void operator()(std::size_t position) const {
    const std::size_t node = tree.first_at(height) + position;
    Box<float> box;
    bool is_blurred = false;
    EXACT4_UNROLL
    for (int axis = 0; axis < 4; ++axis) {
      const double low = tree.box(node)[axis];
      const double high = tree.box(node)[4 + axis];
      box.sides[axis] =
          std::nextafter(static_cast<float>(low - origin[axis]), -Probe<float>::never);
      box.sides[4 + axis] =
          std::nextafter(static_cast<float>(high - origin[axis]), Probe<float>::never);
      is_blurred = is_blurred || (high - low > 0x1p-48 * std::fabs(low) &&
                                  high - low < 0x1p-18 * std::fabs(low - origin[axis]));
    }
    rounded[node] = box;
    if (is_blurred && height == 2) add_together(blurred, 1);
  }

  TreeView tree;
  int height;
  Origin origin;
  Box<float>* rounded;
  Count* blurred;
};

/// One thread for each query. If it can end early, it judges each pair itself as it goes.
template <class Side, bool EndsEarly>
struct Walk {
  EXACT4_ON_GPU void operator()(std::size_t thread) const {
    const auto query = static_cast<Word>(thread);
    const double* const points = job.queries[query];
    for (int at = 0; at < 4 * job.queries.points && job.queries.is_exact(query); ++at) {
      if (!std::isfinite(points[at]))
        return void(job.outbox.post({query, 0, SearchJob::is_not_finite}));
    }
    Probe<Side> probe(points, job.queries.points, job.is_ray, origin);
    Count steps = 0;
    Count tests = 0;
    Word node = 0;
    int height = tree.top();
    Count waiting = 0;  // For each level from here up, a bit for each sibling that is yet to come.
    while (tree.count > 0) {
      ++steps;
      int next = 0;
      unsigned met = children_met(probe, node, height, next);
      if (height == 2) {
        if (met != 0 && !visit(query, 4 * node, met, probe, tests)) break;
        met = 0;
      }
      if (met == 0) {
        if (waiting == 0) break;
        for (; met == 0; waiting >>= 4, node /= 4, height += 2) met = waiting & 15;
      }
      if (!EndsEarly || (met >> next & 1) == 0) next = lowest(met);
      waiting = waiting << 4 | (met ^ 1U << next);
      node = 4 * node + next;
      height -= 2;
    }
    job.outbox.count_work(thread, 4 * steps, tests);
  }

  EXACT4_ON_GPU static int lowest(unsigned bits) {
    return (bits & 3) != 0 ? 1 - static_cast<int>(bits & 1) : 3 - static_cast<int>(bits >> 2 & 1);
  }

  /// A bit for each.
  EXACT4_ON_GPU unsigned children_met(const Probe<Side>& probe, Word node, int height,
                                      int& nearest) const {
    const Box<Side>* const level = boxes + tree.first_at(height - 2);
    const auto last = static_cast<Word>(tree.nodes_at(height - 2) - 1);
    unsigned met = 0;
    Side least = Probe<Side>::never;
    EXACT4_UNROLL
    for (int child = 0; child < 4; ++child) {
      const Word position = 4 * node + child;
      const Box<Side> box = level[std::min(position, last)];
      const Side entry = probe.entry(box);
      if (entry < 0 || position > last) continue;
      met |= 1U << child;
      nearest = entry < least ? child : nearest;
      least = std::fmin(least, entry);
    }
    return met;
  }

  /// Takes the leaves from `first` on that `met` marks. Returns whether the search goes on.
  EXACT4_ON_GPU bool visit(Word query, Word first, unsigned met, Probe<Side>& probe,
                           Count& tests) const {
    for (int leaf = 0; leaf < 4; ++leaf) {
      if ((met >> leaf & 1) == 0) continue;
      const Word object = tree.order[first + leaf];
      if (object < job.first_wanted(query)) {
        met ^= 1U << leaf;
        continue;
      }
      ++tests;
      if (EndsEarly && !judge_at_once(query, object, probe)) return false;
    }
    return EndsEarly || job.outbox.post_each(met, [&](int leaf) {
      return Found{query, tree.order[first + leaf], SearchJob::open};
    });
  }

  EXACT4_ON_GPU bool judge_at_once(Word query, Word object, Probe<Side>& probe) const {
    const PointList points = job.points_of(query, object);
    Verdict verdict = judge(points, job.is_ray, job.only_improper);
    if (verdict.outcome == Verdict::open)
      verdict.outcome = judge_in_integers(points, job.is_ray, job.only_improper);
    const bool is_hit = verdict.outcome == Verdict::hit;
    if (is_hit && job.aim == SearchJob::first) {
      if (probe.ends_before(verdict.earliest)) return true;
      probe.cut_at(verdict.latest);
    }
    return job.record(query, object, verdict.outcome) && !(is_hit && job.aim == SearchJob::any);
  }

  SearchJob job;
  TreeView tree;
  const Box<Side>* boxes;
  Origin origin;
};

using ListByFloats = Walk<float, false>;
using ListByDoubles = Walk<double, false>;
using SeekByFloats = Walk<float, true>;
using SeekByDoubles = Walk<double, true>;

}  // namespace exact4::detail::gpu
