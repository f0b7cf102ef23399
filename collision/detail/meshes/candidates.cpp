// The walk of a MovingTree. A block of queries goes down as one box, and splits at the leaves.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/collision/detail/meshes/candidates.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <limits>

#include <exact4/collision/detail/meshes/moving_tree.hpp>
#include <exact4/predicates/detail/lane_bits-inl.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

constexpr std::size_t width = MovingTree<float>::width;

/// How far some boxes of a block lie above `box` on the axes 0 to 2, or for the sides 3 to 5 below
/// it. Its sign is exact.
template <class Tag, class Side>
HWY_INLINE auto gap_between(Tag d, const Side* box, const Side* lanes, std::size_t time,
                            std::size_t side) {
  const std::size_t low = (3 * time + side % 3) * width;
  const std::size_t high = low + 6 * width;
  return side < 3 ? hn::Sub(hn::Load(d, lanes + low), hn::Set(d, box[high]))
                  : hn::Sub(hn::Set(d, box[low]), hn::Load(d, lanes + high));
}

/// The boxes of a block that meet `box` at time 0.
template <class Side>
HWY_INLINE std::uint64_t boxes_met_at_start(const Side* box, const Side* block) {
  const hn::CappedTag<Side, width> d;
  std::uint64_t found = 0;
  for (std::size_t lane = 0; lane < width; lane += hn::Lanes(d)) {
    auto widest = gap_between(d, box, block + lane, 0, 0);
#pragma GCC unroll 5
    for (std::size_t side = 1; side < 6; ++side) {
      widest = hn::Max(widest, gap_between(d, box, block + lane, 0, side));
    }
    found |= lane_bits(d, hn::Le(widest, hn::Zero(d))) << lane;
  }
  return found;
}

/// The boxes of a block that may meet `box` at some time up to `limit`.
template <class Side>
HWY_INLINE std::uint64_t boxes_met(const Side* box, const Side* block, Side limit) {
  const hn::CappedTag<Side, width> d;
  const auto zero = hn::Zero(d);
  std::uint64_t found = 0;
  for (std::size_t lane = 0; lane < width; lane += hn::Lanes(d)) {
    const auto gap = [&](std::size_t time, std::size_t side)
                         HWY_ATTR { return gap_between(d, box, block + lane, time, side); };
    auto lasting = hn::Min(gap(0, 0), gap(1, 0));
#pragma GCC unroll 5
    for (std::size_t side = 1; side < 6; ++side) {
      lasting = hn::Max(lasting, hn::Min(gap(0, side), gap(1, side)));
    }
    const auto closes = hn::Le(lasting, zero);
    if (hn::AllFalse(d, closes)) continue;

    auto enter = zero;
    auto leave = hn::Set(d, limit);
#pragma GCC unroll 6
    for (std::size_t side = 0; side < 6; ++side) {
      const auto start = gap(0, side);
      const auto end = gap(1, side);
      // Used only if the gap changes sign, so nothing cancels. An infinite start makes it NaN.
      const auto time = hn::Div(start, hn::Sub(start, end));
      enter = hn::Max(enter, hn::IfThenElseZero(hn::Gt(start, zero), time));
      leave = hn::IfThenElse(hn::And(hn::Gt(end, zero), hn::Lt(time, leave)), time, leave);
    }
    // Each time is off by 4 roundings, or by an underflow; this sum rounds twice more. The margin
    // is 16 roundings.
    constexpr Side lateness = 1 + 8 * std::numeric_limits<Side>::epsilon();
    const auto latest = hn::MulAdd(leave, hn::Set(d, lateness), hn::Set(d, Side{0x1p-100}));
    found |= lane_bits(d, hn::And(closes, hn::Le(enter, latest))) << lane;
  }
  return found;
}

/// The primitives of a block that share a vertex with the one at `ids`.
template <std::size_t Corners, std::size_t TargetCorners>
HWY_INLINE std::uint64_t neighbours(const Id* ids, const Id* block) {
  const hn::CappedTag<Id, width> d;
  std::uint64_t found = 0;
  for (std::size_t lane = 0; lane < width; lane += hn::Lanes(d)) {
    auto shares = hn::FirstN(d, 0);
    for (std::size_t own = 0; own < Corners; ++own) {
      for (std::size_t other = 0; other < TargetCorners; ++other) {
        shares = hn::Or(shares, hn::Eq(hn::LoadU(d, block + other * width + lane),
                                       hn::Set(d, ids[own * width])));
      }
    }
    found |= lane_bits(d, shares) << lane;
  }
  return found;
}

/// The lanes of a block whose positions are below `end`.
HWY_INLINE std::uint64_t lanes_below(std::size_t end, std::size_t block) {
  const std::size_t start = block * width;
  return (std::uint64_t{1} << (std::clamp(end, start, start + width) - start)) - 1;
}

/// For vertices against faces, and edges against faces or later edges.
template <class Side, std::size_t Corners, std::size_t TargetCorners>
class Walk {
 public:
  Walk(const MovingTree<Side>& queries, std::size_t block, const MovingTree<Side>& targets,
       double limit, const CandidateVisitor& visit)
      : queries_(queries),
        block_(block),
        targets_(targets),
        limit_(static_cast<Side>(limit)),
        visit_(visit) {}

  std::size_t run() {
    descend(std::max<std::size_t>(targets_.top(), 1), 0);
    flush();
    return nodes_;
  }

 private:
  static constexpr bool is_edges = TargetCorners == 2;
  static constexpr bool is_piercing = Corners + TargetCorners == 5;

  HWY_INLINE std::uint64_t met_by(const Side* box, const Side* block) const {
    return is_piercing ? boxes_met_at_start(box, block) : boxes_met(box, block, limit_);
  }

  void descend(std::size_t level, std::size_t block) {
    ++nodes_;
    std::uint64_t children = lanes_below(targets_.level(level).count(), block);
    if (is_edges)
      children &= ~lanes_below(block_ >> (std::countr_zero(width) * (level - 1)), block);
    children &= met_by(queries_.level(1).sides(block_), targets_.level(level).block(block));
    for (; children != 0 && limit_ >= 0; children &= children - 1) {
      const std::size_t child = block * width + std::countr_zero(children);
      if (level == 1) {
        join(child);
      } else {
        descend(level - 1, child);
      }
    }
  }

  void join(std::size_t leaf) {
    ++nodes_;
    const Id* const leaf_ids = targets_.corners_at(leaf * width);
    const Side* const leaf_boxes = targets_.level(0).block(leaf);
    std::uint64_t near = lanes_below(queries_.level(0).count(), block_) &
                         met_by(targets_.level(1).sides(leaf), queries_.level(0).block(block_));
    for (; near != 0; near &= near - 1) {
      const std::size_t query = block_ * width + std::countr_zero(near);
      std::uint64_t met = met_by(queries_.level(0).sides(query), leaf_boxes);
      const Id* const ids = queries_.corners_at(query);
      met &= lanes_below(targets_.level(0).count(), leaf) &
             ~neighbours<Corners, TargetCorners>(ids, leaf_ids);
      if (is_edges) met &= ~lanes_below(query, leaf);
      for (; met != 0; met &= met - 1) add(ids, leaf_ids + std::countr_zero(met));
    }
    if (waiting_ > candidates_.size() - width * width) flush();
  }

  void add(const Id* query, const Id* target) {
    if constexpr (is_edges) {
      const Id* const first = *query < *target ? query : target;
      const Id* const second = *query < *target ? target : query;
      candidates_[waiting_++] = {first[0], first[width], second[0], second[width]};
    } else if constexpr (is_piercing) {
      candidates_[waiting_++] = {query[0], query[width], target[0], target[width],
                                 target[2 * width]};
    } else {
      candidates_[waiting_++] = {*query, target[0], target[width], target[2 * width]};
    }
  }

  void flush() {
    if (waiting_ > 0) limit_ = static_cast<Side>(visit_({candidates_.data(), waiting_}));
    waiting_ = 0;
  }

  const MovingTree<Side>& queries_;
  std::size_t block_;
  const MovingTree<Side>& targets_;
  Side limit_;
  const CandidateVisitor& visit_;
  std::size_t nodes_ = 0;
  std::size_t waiting_ = 0;
  std::array<Candidate, width * width + 64> candidates_;
};

template <class Side>
std::size_t walk(const MovingTree<Side>& queries, std::size_t block,
                 const MovingTree<Side>& targets, double limit, const CandidateVisitor& visit) {
  if (targets.blocks() == 0) return 0;
  if (queries.corners() == 1) return Walk<Side, 1, 3>(queries, block, targets, limit, visit).run();
  if (targets.corners() == 2) return Walk<Side, 2, 2>(queries, block, targets, limit, visit).run();
  return Walk<Side, 2, 3>(queries, block, targets, limit, visit).run();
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

std::size_t visit_candidates(const MovingTree<float>& queries, std::size_t block,
                             const MovingTree<float>& targets, double limit,
                             const CandidateVisitor& visit) {
  return HWY_DYNAMIC_DISPATCH(walk_singles)(queries, block, targets, limit, visit);
}

std::size_t visit_candidates(const MovingTree<double>& queries, std::size_t block,
                             const MovingTree<double>& targets, double limit,
                             const CandidateVisitor& visit) {
  return HWY_DYNAMIC_DISPATCH(walk_doubles)(queries, block, targets, limit, visit);
}

}  // namespace exact4::detail
#endif
