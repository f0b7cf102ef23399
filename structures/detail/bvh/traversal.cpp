#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/bvh/traversal.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <array>
#include <bit>
#include <optional>
#include <vector>

#include <exact4/predicates/detail/box_filter-inl.hpp>
#include <exact4/predicates/detail/pair_filter-inl.hpp>
#include <exact4/structures/detail/bvh/bvh.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

/// One query's walk through the tree.
class Traversal {
 public:
  Traversal(const Bvh& bvh, Search& search)
      : bvh_(bvh), search_(search), box_filter_(bvh.frame, search.query()) {}

  /// Level by level, so that the nodes' cache misses overlap.
  void visit_all() {
    thread_local std::vector<std::uint32_t> frontier_memory;
    thread_local std::vector<std::uint32_t> next_memory;
    std::vector<std::uint32_t>& frontier = frontier_memory;
    std::vector<std::uint32_t>& next = next_memory;
    frontier.assign(1, 0);
    for (std::size_t level = bvh_.levels.size() - 1; level > 0; --level) {
      next.clear();
      for (const std::uint32_t block : frontier) {
        for (std::uint64_t near = open(level, block); near != 0; near &= near - 1) {
          next.push_back(block * width + std::countr_zero(near));
          fetch(level - 1, next.back());
        }
      }
      frontier.swap(next);
    }

    next.clear();
    for (const std::uint32_t block : frontier) {
      if (const std::uint64_t near = open(0, block); near != 0) {
        if (next.size() < 2 * leaves_ahead) fetch_leaf(block);
        next.push_back(block);
        next.push_back(near);
      }
    }
    for (std::size_t i = 0; i < next.size(); i += 2) {
      if (i + 2 * leaves_ahead < next.size()) fetch_leaf(next[i + 2 * leaves_ahead]);
      test_objects(next[i], next[i + 1]);
    }
  }

  /// Depth first, and along a path near to far, so that the search can stop early.
  void visit_nearest_first() {
    struct Pending {
      std::uint32_t block;
      std::uint32_t level;
      float entry_time;
    };
    std::array<Pending, Bvh::max_levels * width> stack;
    std::size_t size = 0;
    stack[size++] = {0, static_cast<std::uint32_t>(bvh_.levels.size() - 1), 0};
    std::array<float, width> entry_times{};

    while (size > 0 && !search_.done()) {
      const Pending node = stack[--size];
      if (node.entry_time > box_filter_.end_time) continue;
      std::uint64_t near = open(node.level, node.block, entry_times.data());
      if (node.level == 0) {
        if (near == 0) continue;
        test_objects(node.block, near);
        if (search_.wants_order()) box_filter_.shorten(search_.horizon());
        continue;
      }
      for (const std::size_t bottom = size; near != 0; near &= near - 1) {
        const auto lane = static_cast<std::uint32_t>(std::countr_zero(near));
        const Pending child{static_cast<std::uint32_t>(node.block * width + lane), node.level - 1,
                            entry_times[lane]};
        fetch(child.level, child.block);
        std::size_t place = size++;
        for (; place > bottom && stack[place - 1].entry_time < child.entry_time; --place) {
          stack[place] = stack[place - 1];
        }
        stack[place] = child;
      }
    }
  }

 private:
  static constexpr std::size_t width = Bvh::width;
  static constexpr std::size_t floats_per_line = 16;
  static constexpr std::size_t leaves_ahead = 2;
  static constexpr std::uint64_t nodes_before_tightening = 32;

  HWY_INLINE void fetch(std::size_t level, std::size_t block) const {
    for (std::size_t offset = 0; offset < 8 * width; offset += floats_per_line) {
      __builtin_prefetch(bvh_.levels[level].block(block) + offset);
    }
  }

  HWY_INLINE void fetch_leaf(std::size_t block) const {
    __builtin_prefetch(&bvh_.ids[block * width]);
    for (std::size_t offset = 0; offset < bvh_.features.block_floats(); offset += floats_per_line) {
      __builtin_prefetch(bvh_.features.block(block) + offset);
    }
  }

  /// The block's boxes that the query may meet.
  HWY_INLINE std::uint64_t open(std::size_t level, std::size_t block,
                                float* entry_times = nullptr) {
    const BoxBlocks& boxes = bvh_.levels[level];
    const std::uint64_t lanes = first_lanes(boxes.count() - block * width);
    ++search_.work.nodes_visited;
    if (box_filter_.is_path)
      return boxes_on_path<width>(box_filter_, boxes.block(block), entry_times) & lanes;
    if (search_.work.nodes_visited == nodes_before_tightening) {
      box_filter_.tighten(bvh_.frame, search_.query());
    }
    return boxes_near<width>(box_filter_, boxes.block(block)) & lanes;
  }

  void test_objects(std::size_t block, std::uint64_t near) {
    if (!pair_filter_) pair_filter_.emplace(bvh_.frame, search_.query(), bvh_.object_points);
    search_.work.filtered_pairs += std::min(width, bvh_.ids.size() - block * width);
    const Verdicts verdicts = classify<width>(*pair_filter_, bvh_.features.block(block), 1);
    const Id* ids = &bvh_.ids[block * width];
    search_.take(near & verdicts.hits, near & ~(verdicts.hits | verdicts.misses),
                 [ids](int lane) { return ids[lane]; });
  }

  const Bvh& bvh_;
  Search& search_;
  BoxFilter box_filter_;
  std::optional<PairFilter> pair_filter_;
};

void traverse_all(const Bvh& bvh, std::span<Search> searches) {
  for (Search& search : searches) {
    Traversal traversal(bvh, search);
    if (search.can_stop_early()) {
      traversal.visit_nearest_first();
    } else {
      traversal.visit_all();
    }
  }
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(traverse_all);

void Bvh::search(std::span<Search> searches) const {
  if (!ids.empty()) HWY_DYNAMIC_DISPATCH(traverse_all)(*this, searches);
}

}  // namespace exact4::detail
#endif
