// The walks of the BVH.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/bvh/traversal.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <bit>
#include <optional>
#include <vector>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/predicates/detail/box_filter-inl.hpp>
#include <exact4/predicates/detail/pair_filter-inl.hpp>
#include <exact4/structures/detail/bvh/bvh.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

constexpr std::size_t width = Bvh::Tree::width;
constexpr std::size_t most_levels = 11;  // Up to the top, for 2^33 boxes.
constexpr std::size_t floats_per_line = 16;

HWY_INLINE void fetch_boxes(const Bvh::Tree::Level& level, std::size_t block) {
  for (std::size_t offset = 0; offset < 8 * width; offset += floats_per_line) {
    __builtin_prefetch(level.block(block) + offset);
  }
}

HWY_INLINE void fetch_objects(const Bvh& bvh, std::size_t block) {
  __builtin_prefetch(&bvh.tree.ids()[block * width]);
  for (std::size_t offset = 0; offset < bvh.features.block_floats(); offset += floats_per_line) {
    __builtin_prefetch(bvh.features.block(block) + offset);
  }
}

HWY_INLINE auto ids_of(const Bvh& bvh, std::size_t block) {
  return [ids = &bvh.tree.ids()[block * width]](int lane) { return ids[lane]; };
}

/// One query's tests against the tree's blocks.
class Probe {
 public:
  Probe(const Bvh& bvh, Search& search)
      : bvh_(bvh),
        search_(search),
        box_filter_(bvh.frame, search.query()),
        shadow_(bvh.frame, search.query(), bvh.object_points) {
    if (box_filter_.starts_far_away()) [[unlikely]]
      approach();
    if (search.wants_order()) box_filter_.shorten(search.horizon());
  }

  /// The block's boxes that the query may meet.
  HWY_INLINE std::uint32_t open(const Bvh::Tree::Level& level, std::size_t block,
                                float* entry_times = nullptr) {
    const std::uint64_t lanes = first_lanes(std::min(width, level.count() - block * width));
    ++search_.work.nodes_visited;
    if (box_filter_.is_path)
      return boxes_on_path<width>(box_filter_, level.block(block), entry_times) & lanes;
    if (++nodes_ == nodes_before_tightening && !search_.wants_boxes())
      box_filter_.tighten(bvh_.frame, search_.query());
    return boxes_near<width>(box_filter_, level.block(block)) & lanes;
  }

  /// Hands over the objects that the filters prove to be hits, and returns those left undecided.
  std::uint64_t filter_objects(std::size_t block, std::uint64_t near) {
    if (search_.wants_boxes()) {
      search_.take(near, 0, ids_of(bvh_, block));
      return 0;
    }
    if (!pair_filter_) pair_filter_.emplace(bvh_.frame, search_.query(), bvh_.object_points);
    search_.work.filtered_pairs += std::min(width, bvh_.tree.ids().size() - block * width);
    const float* features = bvh_.features.block(block);
    const Verdicts verdicts = classify<width>(*pair_filter_, features, 1);
    search_.take(near & verdicts.hits, 0, ids_of(bvh_, block));
    return shadow_.sift<width>(near & ~(verdicts.hits | verdicts.misses), features,
                               search_.horizon());
  }

  void test_objects(std::size_t block, std::uint64_t near) {
    search_.take(0, filter_objects(block, near), ids_of(bvh_, block));
    if (search_.wants_order()) box_filter_.shorten(search_.horizon());
  }

  bool reaches(float entry_time) const { return entry_time <= box_filter_.end_time; }

 private:
  static constexpr std::uint64_t nodes_before_tightening = 32;

  /// Skips the stretch of a path before the tree's top boxes. Each round gains some twenty bits.
  HWY_NOINLINE void approach() {
    for (int round = 0; round < 2 && box_filter_.starts_far_away(); ++round) {
      std::array<float, width> entry_times{};
      std::uint32_t near = open(bvh_.tree.level(bvh_.tree.top()), 0, entry_times.data());
      if (near == 0) return;
      float earliest = entry_times[std::countr_zero(near)];
      for (; near != 0; near &= near - 1)
        earliest = std::min(earliest, entry_times[std::countr_zero(near)]);
      box_filter_.skip(bvh_.frame, search_.query(), earliest);
    }
  }

  const Bvh& bvh_;
  Search& search_;
  std::uint64_t nodes_ = 0;
  BoxFilter box_filter_;
  std::optional<PairFilter> pair_filter_;
  Shadow shadow_;
};

/// A block, the probe that has reached it, and once it is opened the boxes that the probe may meet.
struct Visit {
  std::uint32_t block;
  std::uint16_t probe;
  std::uint16_t near;
};

/// Opens every block of a level, and keeps the visits that lead on.
HWY_INLINE void open_all(const Bvh::Tree::Level& level, Probe* probes, std::vector<Visit>& visits) {
  constexpr std::size_t ahead = 8;
  const std::size_t count = visits.size();
  for (std::size_t i = 0; i < std::min(ahead, count); ++i) fetch_boxes(level, visits[i].block);
  std::size_t kept = 0;
  for (std::size_t i = 0; i < count; ++i) {
    fetch_boxes(level, visits[std::min(i + ahead, count - 1)].block);
    Visit visit = visits[i];
    visit.near = probes[visit.probe].open(level, visit.block);
    visits[kept] = visit;
    kept += visit.near != 0 ? 1 : 0;
  }
  visits.resize(kept);
}

/// Takes several queries down the tree together, level by level, so that their cache misses
/// overlap.
void visit_all(const Bvh& bvh, std::span<Search> searches) {
  thread_local Scratch<std::vector<Probe>> probe_memory;
  thread_local Scratch<std::array<std::vector<Visit>, 2>> visit_memory;
  thread_local Scratch<std::vector<Id>> id_memory;
  std::vector<Probe>& probes = *probe_memory;
  std::vector<Id>& undecided = *id_memory;
  auto& [visits, children] = *visit_memory;
  probes.clear();
  undecided.clear();
  visits.clear();
  for (Search& search : searches) {
    visits.push_back({0, static_cast<std::uint16_t>(probes.size()), 0});
    probes.emplace_back(bvh, search);
  }

  for (std::size_t level = bvh.tree.top(); level > 0; --level) {
    open_all(bvh.tree.level(level), probes.data(), visits);
    children.resize(width * visits.size() + 2);
    Visit* child = children.data();
    for (const Visit& visit : visits) {
      // Two at a time, as most visits have no more and the loop's end is then predicted.
      for (std::uint32_t near = visit.near; near != 0;) {
        for (int repeat = 0; repeat < 2; ++repeat) {
          *child = {static_cast<std::uint32_t>(visit.block * width + std::countr_zero(near)),
                    visit.probe, 0};
          child += near != 0 ? 1 : 0;
          near &= near - 1;
        }
      }
    }
    children.resize(child - children.data());
    visits.swap(children);
  }

  open_all(bvh.tree.level(0), probes.data(), visits);
  constexpr std::size_t ahead = 2;
  for (std::size_t i = 0; i < visits.size() + ahead; ++i) {
    if (i < visits.size()) fetch_objects(bvh, visits[i].block);
    if (i < ahead) continue;
    const std::size_t at = i - ahead;
    const Visit& visit = visits[at];
    for (std::uint64_t left = probes[visit.probe].filter_objects(visit.block, visit.near);
         left != 0; left &= left - 1) {
      undecided.push_back(bvh.tree.ids()[visit.block * width + std::countr_zero(left)]);
    }
    // Each probe's visits are together.
    if (!undecided.empty() && (at + 1 == visits.size() || visits[at + 1].probe != visit.probe)) {
      searches[visit.probe].offer_all(undecided, bvh.vertex_numbers);
      undecided.clear();
    }
  }
}

/// One query's walk, depth first and along a path near to far, so that it can stop early.
class NearestFirst {
 public:
  NearestFirst(const Bvh& bvh, Search& search) : bvh_(bvh), search_(search), probe_(bvh, search) {
    stack_[0] = {0, static_cast<std::uint32_t>(bvh.tree.top()), 0};
  }

  /// Opens one block and starts to fetch what is needed next. Returns false once the walk is over.
  bool step() {
    if (near_objects_ != 0) {
      probe_.test_objects(leaf_, near_objects_);
      near_objects_ = 0;
      if (search_.done()) size_ = 0;
    }
    while (size_ > 0 && !probe_.reaches(stack_[size_ - 1].entry_time)) --size_;
    if (size_ == 0) return false;

    const Pending node = stack_[--size_];
    std::array<float, width> entry_times{};
    std::uint32_t near = probe_.open(bvh_.tree.level(node.level), node.block, entry_times.data());
    if (node.level == 0) {
      leaf_ = node.block;
      near_objects_ = near;
      if (near != 0) fetch_objects(bvh_, leaf_);
      return true;
    }
    for (const std::size_t bottom = size_; near != 0; near &= near - 1) {
      const int lane = std::countr_zero(near);
      const Pending child{static_cast<std::uint32_t>(node.block * width + lane), node.level - 1,
                          entry_times[lane]};
      fetch_boxes(bvh_.tree.level(child.level), child.block);
      std::size_t place = size_++;
      for (; place > bottom && stack_[place - 1].entry_time < child.entry_time; --place) {
        stack_[place] = stack_[place - 1];
      }
      stack_[place] = child;
    }
    return true;
  }

  /// Whether it waits for objects that it has asked memory for.
  bool is_waiting() const { return near_objects_ != 0; }

 private:
  struct Pending {
    std::uint32_t block;
    std::uint32_t level;
    float entry_time;
  };

  const Bvh& bvh_;
  Search& search_;
  Probe probe_;
  std::array<Pending, most_levels * width> stack_;
  std::size_t size_ = 1;
  std::uint32_t leaf_ = 0;
  std::uint32_t near_objects_ = 0;
};

/// Two walks take turns, so that one works while the other's objects arrive.
void visit_nearest_first(const Bvh& bvh, std::span<Search> searches) {
  std::array<std::optional<NearestFirst>, 2> walks;
  for (std::size_t next = 0; next < searches.size() || walks[0] || walks[1];) {
    for (std::optional<NearestFirst>& walk : walks) {
      if (!walk && next < searches.size()) walk.emplace(bvh, searches[next++]);
      while (walk) {
        if (!walk->step()) {
          walk.reset();
        } else if (walk->is_waiting()) {
          break;
        }
      }
    }
  }
}

void traverse_all(const Bvh& bvh, std::span<Search> searches) {
  if (searches[0].can_stop_early()) return visit_nearest_first(bvh, searches);
  constexpr std::size_t together = 16;
  for (std::size_t first = 0; first < searches.size(); first += together) {
    visit_all(bvh, searches.subspan(first, std::min(together, searches.size() - first)));
  }
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(traverse_all);

void Bvh::search(std::span<Search> searches) const {
  if (!tree.ids().empty() && !searches.empty()) HWY_DYNAMIC_DISPATCH(traverse_all)(*this, searches);
}

}  // namespace exact4::detail
#endif
