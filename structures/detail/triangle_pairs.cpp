#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/triangle_pairs.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <atomic>
#include <bit>
#include <memory>
#include <mutex>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/predicates/detail/axes_in_use.hpp>
#include <exact4/predicates/detail/box_filter-inl.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>
#include <exact4/predicates/detail/triangle_filter.hpp>
#include <exact4/structures/detail/box_tree.hpp>
#include <exact4/structures/detail/triangle_pairs.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

/// Adds the pairs of positions whose boxes meet, of which the lesser lies in one leaf.
class LeafJoin {
 public:
  LeafJoin(const BoxLevels<Box, 8>& tree, std::size_t leaf, std::vector<std::pair<Id, Id>>& pairs,
           Work& work)
      : tree_(tree), leaf_(leaf), pairs_(pairs), work_(work) {
    whole_.box = tree.level(1)[leaf];
  }

  void open(std::size_t level, std::size_t block) {
    std::uint64_t near = boxes_in(level, block, whole_);
    const std::size_t own = leaf_ * width >> 3 * level;
    if (own / width == block) near &= ~first_lanes(own % width);
    for (; near != 0; near &= near - 1) {
      const std::size_t at = block * width + std::countr_zero(near);
      level == 0 ? pair_up(at) : open(level - 1, at);
    }
  }

 private:
  static constexpr std::size_t width = 8;

  HWY_INLINE std::uint64_t boxes_in(std::size_t level, std::size_t block, const BoxFilter& filter) {
    ++work_.nodes_visited;
    const auto& boxes = tree_.level(level);
    return boxes_near<width>(filter, boxes.block(block)) &
           first_lanes(boxes.count() - block * width);
  }

  HWY_INLINE void pair_up(std::size_t later) {
    single_.box = tree_.level(0)[later];
    std::uint64_t near = boxes_in(0, leaf_, single_) & first_lanes(later - leaf_ * width);
    for (; near != 0; near &= near - 1) {
      pairs_.emplace_back(leaf_ * width + std::countr_zero(near), later);
    }
  }

  const BoxLevels<Box, 8>& tree_;
  std::size_t leaf_;
  std::vector<std::pair<Id, Id>>& pairs_;
  Work& work_;
  BoxFilter whole_;
  BoxFilter single_;
};

void join_leaf(const BoxLevels<Box, 8>& tree, std::size_t leaf,
               std::vector<std::pair<Id, Id>>& pairs, Work& work) {
  LeafJoin(tree, leaf, pairs, work).open(tree.top(), 0);
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(join_leaf);

namespace {

using IdPairs = std::vector<std::pair<Id, Id>>;

class TriangleJoin {
 public:
  TriangleJoin(const Shapes& triangles, bool only_improper)
      : triangles_(triangles),
        only_improper_(only_improper),
        prepared_(std::make_unique_for_overwrite<SpaceTriangle[]>(triangles.size())),
        leaf_boxes_(blocks_for(triangles.size(), width)) {
    const FilterFrame frame = FilterFrame::fitted_to(triangles);
    tree_ = {triangles.size(), [&](Id id) { return bounding_box(frame, view(triangles, id)); }};
    parallel_for(triangles.size(), 1 << 12, [&](std::size_t first, std::size_t last) {
      for (std::size_t at = first; at < last; ++at) {
        prepared_[at] = SpaceTriangle(shape_at(at).nearest);
        leaf_boxes_[at / width].add(shape_at(at));
      }
    });
  }

  std::size_t leaf_count() const { return leaf_boxes_.size(); }

  /// `near` is working memory.
  void search(std::size_t leaf, IdPairs& near, IdPairs& found, Work& work) const {
    near.clear();
    HWY_DYNAMIC_DISPATCH(join_leaf)(tree_, leaf, near, work);
    work.filtered_pairs += near.size();
    for (std::size_t at = 0; at < near.size();) {
      const std::size_t other_leaf = near[at].second / width;
      const auto [low, high] = enclosing(leaf_boxes_[leaf], leaf_boxes_[other_leaf]);
      const TriangleFilter filter(
          Vector3{{{high[0] - low[0], high[1] - low[1], high[2] - low[2]}}});
      for (; at < near.size() && near[at].second / width == other_leaf; ++at) {
        const auto [first, second] = near[at];
        if (counts(filter, first, second, work)) {
          found.emplace_back(std::minmax(tree_.ids()[first], tree_.ids()[second]));
        }
      }
    }
  }

 private:
  static constexpr std::size_t width = 8;

  ShapeView shape_at(std::size_t position) const { return view(triangles_, tree_.ids()[position]); }

  bool counts(const TriangleFilter& filter, Id first, Id second, Work& work) const {
    using enum TriangleFilter::Verdict;
    const TriangleFilter::Verdict verdict = filter.judge(prepared_[first], prepared_[second]);
    if (verdict != undecided) return verdict == improper || (verdict == proper && !only_improper_);
    ++work.single_pairs;
    return (only_improper_ ? meet_improperly : meet)(shape_at(first), shape_at(second),
                                                     work.exact_fallbacks);
  }

  const Shapes& triangles_;
  bool only_improper_;
  BoxTree<Box, width> tree_;
  std::unique_ptr<SpaceTriangle[]> prepared_;  // In the order of the tree.
  std::vector<NearestBox> leaf_boxes_;
};

}  // namespace

bool are_space_triangles(const Shapes& objects) {
  return objects.size() >= 64 && objects.kind() == ShapeKind::simplex &&
         objects.points_per_shape() == 3 && objects.is_double() && axes_in_use(objects) == 3;
}

std::optional<IdPairs> triangle_pairs(const Shapes& triangles, Request request,
                                      const Progress& progress, Work& work) {
  const TriangleJoin join(triangles, request.pairing == Pairing::later_objects_improper);
  // In tests of boxes and of pairs; a pair that the filter leaves counts as eight.
  const std::uint64_t budget = 256 * std::uint64_t{triangles.size()};
  std::atomic<std::uint64_t> spent = 0;
  std::atomic<bool> is_answered = false;
  std::mutex mutex;
  IdPairs all;
  parallel_for(join.leaf_count(), 64, progress, [&](std::size_t first, std::size_t last) {
    IdPairs near, found;
    Work done;
    for (std::size_t leaf = first; leaf < last && spent <= budget && !is_answered; ++leaf) {
      Work own;
      join.search(leaf, near, found, own);
      spent += own.nodes_visited + own.filtered_pairs + 8 * own.single_pairs;
      done += own;
      if (request.goal == Goal::detect && !found.empty()) is_answered = true;
    }
    const std::lock_guard lock(mutex);
    all.insert(all.end(), found.begin(), found.end());
    work += done;
  });
  if (spent > budget && !is_answered) return std::nullopt;
  return all;
}

}  // namespace exact4::detail
#endif
