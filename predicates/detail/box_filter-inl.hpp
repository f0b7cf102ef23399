// The vector kernels of box_filter.hpp. Highway includes this once for each instruction set.
#if defined(EXACT4_BOX_FILTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACT4_BOX_FILTER_INL
#undef EXACT4_BOX_FILTER_INL
#else
#define EXACT4_BOX_FILTER_INL
#endif

#include <hwy/highway.h>

#include <cstdint>

#include <exact4/predicates/detail/box_filter.hpp>
#include <exact4/predicates/detail/lane_bits-inl.hpp>
#include <exact4/predicates/detail/wedge.hpp>

// A block of `Width` boxes is eight rows of floats: the low sides, then the high ones.
HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

/// The boxes that a path may meet, with a time no later than it enters each.
template <std::size_t Width>
HWY_INLINE std::uint64_t boxes_on_path(const BoxFilter& filter, const float* boxes,
                                       float* entry_times) {
  const hn::CappedTag<float, Width> d;
  const PathSlabs& path = filter.path;
  std::uint64_t found = 0;
  for (std::size_t lane = 0; lane < Width; lane += hn::Lanes(d)) {
    auto enter = hn::Zero(d);
    auto leave = hn::Set(d, filter.end_time);
    for (int axis = 0; axis < 4; ++axis) {
      const auto near = hn::Load(d, boxes + path.near_row[axis] * Width + lane);
      const auto far = hn::Load(d, boxes + path.far_row[axis] * Width + lane);
      enter = hn::Max(enter, hn::Mul(hn::Sub(near, hn::Set(d, path.near_origin[axis])),
                                     hn::Set(d, path.near_pace[axis])));
      // 0 * infinity arises only for a path strictly past the box, so either outcome is right.
      leave = hn::Min(leave, hn::Mul(hn::Sub(far, hn::Set(d, path.far_origin[axis])),
                                     hn::Set(d, path.far_pace[axis])));
    }
    if (entry_times != nullptr) hn::StoreU(enter, d, entry_times + lane);
    found |= lane_bits(d, hn::Le(enter, leave)) << lane;
  }
  return found;
}

/// The boxes that one of the filter's hyperplanes parts from the query.
template <std::size_t Width>
HWY_INLINE std::uint64_t boxes_cut_off(const BoxFilter& filter, const float* boxes) {
  const hn::CappedTag<float, Width> d;
  std::uint64_t cut = 0;
  for (std::size_t lane = 0; lane < Width; lane += hn::Lanes(d)) {
    // A coefficient is off by 2 units of 2^-24, and the sums round 6 times, on terms whose sizes
    // add up to `size` at most. An infinite box gives an infinite margin, which nothing exceeds.
    auto size = hn::Set(d, 1);
    for (std::size_t axis = 0; axis < 4; ++axis) {
      size = hn::Add(size, hn::Max(hn::Neg(hn::Load(d, boxes + axis * Width + lane)),
                                   hn::Load(d, boxes + (axis + 4) * Width + lane)));
    }
    const auto margin = hn::Mul(size, hn::Set(d, unit_product_error));
    auto gap = hn::Zero(d);
    for (int i = 0; i < filter.hyperplane_count; ++i) {
      const BoundingPlane& hyperplane = filter.hyperplanes[i];
      auto least = hn::Set(d, hyperplane.coefficients[4]);
      auto most = least;
      for (std::size_t axis = 0; axis < 4; ++axis) {
        const auto coefficient = hn::Set(d, hyperplane.coefficients[axis]);
        const auto at_low = hn::Mul(coefficient, hn::Load(d, boxes + axis * Width + lane));
        const auto at_high = hn::Mul(coefficient, hn::Load(d, boxes + (axis + 4) * Width + lane));
        least = hn::Add(least, hn::Min(at_low, at_high));
        most = hn::Add(most, hn::Max(at_low, at_high));
      }
      gap = hn::Max(gap, hn::Neg(most));
      if (!hyperplane.one_sided) gap = hn::Max(gap, least);
    }
    cut |= lane_bits(d, hn::Gt(gap, margin)) << lane;
  }
  return cut;
}

/// The boxes that the query may meet.
template <std::size_t Width>
HWY_INLINE std::uint64_t boxes_near(const BoxFilter& filter, const float* boxes) {
  if (filter.is_path) return boxes_on_path<Width>(filter, boxes, nullptr);
  const hn::CappedTag<float, Width> d;
  std::uint64_t found = 0;
  for (std::size_t lane = 0; lane < Width; lane += hn::Lanes(d)) {
    auto overlaps = hn::FirstN(d, Width);
    for (std::size_t axis = 0; axis < 4; ++axis) {
      const auto low = hn::Load(d, boxes + axis * Width + lane);
      const auto high = hn::Load(d, boxes + (axis + 4) * Width + lane);
      overlaps = hn::And(overlaps, hn::And(hn::Le(low, hn::Set(d, filter.box.high[axis])),
                                           hn::Ge(high, hn::Set(d, filter.box.low[axis]))));
    }
    found |= lane_bits(d, overlaps) << lane;
  }
  if (filter.hyperplane_count == 0 || found == 0) return found;
  return found & ~boxes_cut_off<Width>(filter, boxes);
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
