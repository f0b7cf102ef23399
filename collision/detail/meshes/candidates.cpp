// The walk of one PrimitiveTree against another. A block of queries goes down as one box, and
// splits at the leaves. The pairs whose boxes meet then pass the plane filter.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/collision/detail/meshes/candidates.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include <exact4/collision/detail/meshes/candidates.hpp>
#include <exact4/collision/detail/meshes/plane_filter-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

constexpr std::size_t width = PrimitiveTree<float>::width;

/// How far some boxes of a block lie above `box` on the axes 0 to 2, or for the sides 3 to 5 below
/// it. It is rounded once.
template <std::size_t Axes, class Tag, class Side>
HWY_INLINE auto gap_between(Tag d, const Side* box, const Side* lanes, std::size_t time,
                            std::size_t side) {
  const std::size_t low = (3 * time + side % 3) * width;
  const std::size_t high = low + Axes * width;
  return side < 3 ? hn::Sub(hn::Load(d, lanes + low), hn::Set(d, box[high]))
                  : hn::Sub(hn::Set(d, box[low]), hn::Load(d, lanes + high));
}

/// The boxes of a block that are within reach of `box` on their first three axes.
template <std::size_t Axes, class Side>
HWY_INLINE std::uint64_t still_boxes_met(const Side* box, const Side* block, Side reach) {
  const hn::CappedTag<Side, width> d;
  std::uint64_t found = 0;
  for (std::size_t lane = 0; lane < width; lane += hn::Lanes(d)) {
    const auto on_axis = [&](std::size_t axis) HWY_ATTR {
      return hn::Max(gap_between<Axes>(d, box, block + lane, 0, axis),
                     gap_between<Axes>(d, box, block + lane, 0, 3 + axis));
    };
    const auto widest = hn::Max(hn::Max(on_axis(0), on_axis(1)), on_axis(2));
    found |= lane_bits(d, hn::Le(widest, hn::Set(d, reach))) << lane;
  }
  return found;
}

/// The boxes of a block that may come within reach of `box`, up to the share `limit` of the window.
template <class Side>
HWY_INLINE std::uint64_t moving_boxes_met(const Side* box, const Side* block, Side reach,
                                          Side limit) {
  const hn::CappedTag<Side, width> d;
  const auto zero = hn::Zero(d);
  std::uint64_t found = 0;
  for (std::size_t lane = 0; lane < width; lane += hn::Lanes(d)) {
    const auto gap = [&](std::size_t time, std::size_t side)
                         HWY_ATTR { return gap_between<6>(d, box, block + lane, time, side); };
    auto lasting = hn::Min(gap(0, 0), gap(1, 0));
#pragma GCC unroll 5
    for (std::size_t side = 1; side < 6; ++side) {
      lasting = hn::Max(lasting, hn::Min(gap(0, side), gap(1, side)));
    }
    const auto closes = hn::Le(lasting, hn::Set(d, reach));
    if (hn::AllFalse(d, closes)) continue;

    auto enter = zero;
    auto leave = hn::Set(d, limit);
#pragma GCC unroll 6
    for (std::size_t side = 0; side < 6; ++side) {
      // The reach is too large by more than its share of the gap's rounding.
      const auto start = hn::Sub(gap(0, side), hn::Set(d, reach));
      const auto end = hn::Sub(gap(1, side), hn::Set(d, reach));
      // Used only if the gap changes sign, so nothing cancels. An infinite start makes it NaN.
      const auto time = hn::Div(start, hn::Sub(start, end));
      enter = hn::Max(enter, hn::IfThenElseZero(hn::Gt(start, zero), time));
      leave = hn::IfThenElse(hn::And(hn::Gt(end, zero), hn::Lt(time, leave)), time, leave);
    }
    // Each time is off by 6 roundings, or by an underflow; this sum rounds twice more. The margin
    // is 16 roundings.
    constexpr Side lateness = 1 + 8 * std::numeric_limits<Side>::epsilon();
    const auto latest = hn::MulAdd(leave, hn::Set(d, lateness), hn::Set(d, Side{0x1p-100}));
    found |= lane_bits(d, hn::And(closes, hn::Le(enter, latest))) << lane;
  }
  return found;
}

/// The primitives of a block that share a vertex with the one at `ids`.
HWY_INLINE std::uint64_t neighbours(const Id* ids, std::size_t corners, const Id* block,
                                    std::size_t block_corners) {
  const hn::CappedTag<Id, width> d;
  const auto first = hn::Set(d, ids[0]);
  const auto last = hn::Set(d, ids[(corners - 1) * width]);
  std::uint64_t found = 0;
  for (std::size_t lane = 0; lane < width; lane += hn::Lanes(d)) {
    const auto shares = [&](std::size_t corner) HWY_ATTR {
      const auto others = hn::LoadU(d, block + corner * width + lane);
      return hn::Or(hn::Eq(others, first), hn::Eq(others, last));
    };
    const auto either = hn::Or(shares(0), shares(1));
    found |= lane_bits(d, block_corners == 2 ? either : hn::Or(either, shares(2))) << lane;
  }
  return found;
}

/// The lanes of a block whose positions are below `end`.
HWY_INLINE std::uint64_t lanes_below(std::size_t end, std::size_t block) {
  const std::size_t start = block * width;
  return (std::uint64_t{1} << (std::clamp(end, start, start + width) - start)) - 1;
}

/// Holds the pairs whose boxes meet until there are enough for the plane filter.
template <class Side>
class Sieve {
 public:
  Sieve(const WalkPlan<Side>& plan, double limit, const CandidateVisitor& visit, MotionWork& work)
      : plan_(plan), visit_(visit), work_(work) {
    set_limit(limit);
  }

  /// At least the share of the window that still matters; negative if none does.
  Side share() const { return share_; }

  /// Takes a query, and some lanes of a block of targets. Most queries have none, unforeseeably.
  HWY_INLINE void add(const Id* query, const Id* block, std::uint64_t lanes) {
    rows_[row_count_] = {query, block, lanes};
    row_count_ += lanes != 0 ? 1 : 0;
  }
  bool is_full() const { return row_count_ > rows_.size() - width; }

  void flush() {
    std::size_t waiting = 0;
    std::size_t count = 0;
    for (std::size_t row = 0; row < row_count_ && share_ >= 0;) {
      auto& [query, block, lanes] = rows_[row];
      pairs_[count++] = {query, block + std::countr_zero(lanes)};
      lanes &= lanes - 1;
      row += lanes == 0 ? 1 : 0;
      if (count < width && row < row_count_) continue;
      for (std::uint64_t left = uncleared(count); left != 0; left &= left - 1) {
        candidates_[waiting++] = candidate_of(pairs_[std::countr_zero(left)]);
      }
      count = 0;
      if (waiting > candidates_.size() - width || (row == row_count_ && waiting > 0)) {
        set_limit(visit_({candidates_.data(), std::exchange(waiting, 0)}));
      }
    }
    row_count_ = 0;
  }

 private:
  struct Row {
    const Id* query;
    const Id* block;
    std::uint64_t lanes;
  };
  struct Pair {
    const Id* query;
    const Id* target;
  };

  void set_limit(double limit) {
    const bool is_whole = plan_.pass == Pass::piercing || limit >= plan_.window.until;
    const double share = limit / plan_.window.until * (1 + 0x1p-20) + 0x1p-100;
    share_ = limit < 0 ? -1 : is_whole ? 1 : static_cast<Side>(std::min(share, 1.0));
  }

  std::uint64_t uncleared(std::size_t count) {
    const Track<Side>* const tracks = plan_.tracks;
    const std::size_t query_last = (plan_.queries->corners() - 1) * width;
    const std::size_t target_last = (plan_.targets->corners() - 1) * width;
    const std::size_t target_second = plan_.pass == Pass::edges ? 0 : width;
    for (std::size_t lane = 0; lane < count; ++lane) {
      const auto [query, target] = pairs_[lane];
      const Track<Side>& first = tracks[*query];
      const Track<Side>& last = tracks[query[query_last]];
      const std::array others{target[0], target[target_second], target[target_last]};
#pragma GCC unroll 3
      for (std::size_t corner = 0; corner < 3; ++corner) {
        const Track<Side>& other = tracks[others[corner]];
        if (plan_.pass == Pass::piercing) {
          // An edge at rest is the path of a vertex that runs along it.
          filter_.set_corner(lane, corner, 0, first.start, other.start);
          filter_.set_corner(lane, corner, 1, last.start, other.start);
        } else {
          filter_.set_corner(lane, corner, 0, (corner == 1 ? last : first).start, other.start);
          filter_.set_corner(lane, corner, 1, (corner == 1 ? last : first).end, other.end);
        }
      }
    }
    const std::uint64_t left =
        first_lanes(count) &
        ~filter_.cleared(count, plan_.pass == Pass::edges, share_, plan_.reach);
    work_.pair_tests += count - std::popcount(left);
    return left;
  }

  Candidate candidate_of(Pair pair) const {
    auto [query, target] = pair;
    if (plan_.pass == Pass::piercing) {
      return {query[0], query[width], target[0], target[width], target[2 * width]};
    }
    if (plan_.pass != Pass::edges) {
      return {*query, target[0], target[width], target[(plan_.targets->corners() - 1) * width]};
    }
    if (*target < *query) std::swap(query, target);
    return {query[0], query[width], target[0], target[width]};
  }

  const WalkPlan<Side>& plan_;
  const CandidateVisitor& visit_;
  MotionWork& work_;
  Side share_;
  std::size_t row_count_ = 0;
  std::array<Row, 8 * width> rows_;
  std::array<Pair, width> pairs_;
  std::array<Candidate, most_candidates> candidates_;
  PlaneFilter<Side> filter_;
};

template <class Side, std::size_t Axes>
class Walk {
 public:
  Walk(const WalkPlan<Side>& plan, Sieve<Side>& sieve)
      : plan_(plan),
        queries_(plan.queries->template boxes<Axes>()),
        targets_(plan.targets->template boxes<Axes>()),
        sieve_(sieve) {}

  /// Returns how many nodes it visited.
  std::size_t run(std::size_t first, std::size_t last) {
    for (block_ = first; block_ < last && sieve_.share() >= 0; ++block_) {
      descend(std::max<std::size_t>(targets_.top(), 1), 0);
    }
    return nodes_;
  }

 private:
  bool is_one_tree() const { return plan_.queries == plan_.targets; }

  HWY_INLINE std::uint64_t met_by(const Side* box, const Side* block) const {
    if constexpr (Axes == 6) {
      if (plan_.pass != Pass::piercing) {
        return moving_boxes_met(box, block, plan_.reach, sieve_.share());
      }
    }
    return still_boxes_met<Axes>(box, block, plan_.reach);
  }

  void descend(std::size_t level, std::size_t block) {
    ++nodes_;
    std::uint64_t children = lanes_below(targets_.level(level).count(), block);
    if (is_one_tree()) {
      children &= ~lanes_below(block_ >> (std::countr_zero(width) * (level - 1)), block);
    }
    children &= met_by(queries_.level(1).sides(block_), targets_.level(level).block(block));
    for (; children != 0 && sieve_.share() >= 0; children &= children - 1) {
      const std::size_t child = block * width + std::countr_zero(children);
      if (!plan_.targets->may_collide(*plan_.queries, block_, level, child)) continue;
      if (level == 1) {
        join(child);
      } else {
        descend(level - 1, child);
      }
    }
  }

  void join(std::size_t leaf) {
    ++nodes_;
    const Id* const query_ids = plan_.queries->corners_at(block_ * width);
    const Side* const query_boxes = queries_.level(0).block(block_);
    const Id* const leaf_ids = plan_.targets->corners_at(leaf * width);
    const Side* const leaf_boxes = targets_.level(0).block(leaf);
    const std::size_t corners = plan_.queries->corners();
    const std::size_t leaf_corners = plan_.targets->corners();
    const std::uint64_t present = lanes_below(plan_.targets->size(), leaf);
    // Against its own block, a query takes only the later ones.
    const std::uint64_t earlier = is_one_tree() && leaf == block_ ? 0 : ~std::uint64_t{0};
    std::uint64_t near = lanes_below(plan_.queries->size(), block_) &
                         met_by(targets_.level(1).sides(leaf), query_boxes);
    for (; near != 0; near &= near - 1) {
      const int lane = std::countr_zero(near);
      sieve_.add(query_ids + lane, leaf_ids,
                 met_by(query_boxes + lane, leaf_boxes) & present &
                     (earlier | ~std::uint64_t{0} << lane) &
                     ~neighbours(query_ids + lane, corners, leaf_ids, leaf_corners));
    }
    if (sieve_.is_full()) sieve_.flush();
  }

  const WalkPlan<Side>& plan_;
  const typename PrimitiveTree<Side>::template Levels<Axes>& queries_;
  const typename PrimitiveTree<Side>::template Levels<Axes>& targets_;
  Sieve<Side>& sieve_;
  std::size_t block_ = 0;
  std::size_t nodes_ = 0;
};

template <class Side>
void walk(const WalkPlan<Side>& plan, std::size_t first, std::size_t last, double limit,
          const CandidateVisitor& visit, MotionWork& work) {
  Sieve<Side> sieve(plan, limit, visit, work);
  work.nodes_visited += plan.window.is_moving ? Walk<Side, 6>(plan, sieve).run(first, last)
                                              : Walk<Side, 3>(plan, sieve).run(first, last);
  sieve.flush();
}

// Highway dispatches on plain names.
constexpr auto& walk_singles = walk<float>;
constexpr auto& walk_doubles = walk<double>;

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(walk_singles);
HWY_EXPORT(walk_doubles);

void visit_candidates(const WalkPlan<float>& plan, std::size_t first, std::size_t last,
                      double limit, const CandidateVisitor& visit, MotionWork& work) {
  HWY_DYNAMIC_DISPATCH(walk_singles)(plan, first, last, limit, visit, work);
}

void visit_candidates(const WalkPlan<double>& plan, std::size_t first, std::size_t last,
                      double limit, const CandidateVisitor& visit, MotionWork& work) {
  HWY_DYNAMIC_DISPATCH(walk_doubles)(plan, first, last, limit, visit, work);
}

}  // namespace exact4::detail
#endif
