// The vector kernels of pair_filter.hpp. Highway includes this once for each instruction set.
#if defined(EXACT4_PAIR_FILTER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACT4_PAIR_FILTER_INL
#undef EXACT4_PAIR_FILTER_INL
#else
#define EXACT4_PAIR_FILTER_INL
#endif

#include <hwy/highway.h>

#include <cstdint>
#include <limits>
#include <optional>

#include <exact4/predicates/detail/lane_bits-inl.hpp>
#include <exact4/predicates/detail/pair_filter.hpp>
#include <exact4/predicates/detail/wedge.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

/// One bit an object. What is neither a hit nor a miss is undecided.
struct Verdicts {
  std::uint64_t hits = 0;
  std::uint64_t misses = 0;
};

/// A block holds `Width` objects, feature after feature.
template <std::size_t Width, std::size_t Points>
struct FeatureBlock {
  using Tag = hn::CappedTag<float, Width>;
  using Floats = hn::Vec<Tag>;
  static constexpr std::size_t whole_size = wedge_size(Points);
  static constexpr std::size_t facet_size = wedge_size(Points - 1);
  static constexpr std::size_t floats = (whole_size + Points * facet_size) * Width;

  template <std::size_t Size>
  static HWY_INLINE Floats dot(const float* features, const std::array<float, 10>& row) {
    const Tag d;
    Floats sum = hn::Mul(hn::Load(d, features), hn::Set(d, row[0]));
    for (std::size_t i = 1; i < Size; ++i) {
      sum = hn::MulAdd(hn::Load(d, features + i * Width), hn::Set(d, row[i]), sum);
    }
    return sum;
  }

  HWY_INLINE Floats whole(const std::array<float, 10>& row) const {
    return dot<whole_size>(lanes, row);
  }

  HWY_INLINE Floats facet(std::size_t index, const std::array<float, 10>& row) const {
    return dot<facet_size>(lanes + (whole_size + index * facet_size) * Width, row);
  }

  HWY_INLINE Verdicts classify(const PairFilter& filter) const {
    const Tag d;
    const Floats above = hn::Set(d, unit_product_error);
    const Floats below = hn::Set(d, -unit_product_error);

    if (Points >= 3 && filter.test == PairFilter::Test::beyond_facet) {
      // Signed so that, as for a query of one point, the inside is positive.
      const Floats orientation = Points == 5 ? hn::Load(d, lanes) : whole(filter.against_facets);
      Floats worst = above;
      for (std::size_t index = 0; index < Points; ++index) {
        Floats best = hn::Set(d, -2);
        for (int row = 0; row < filter.rows; ++row) {
          best = hn::Max(best, hn::Xor(facet(index, filter.against_whole[row]),
                                       hn::And(orientation, hn::SignBit(d))));
        }
        worst = hn::Min(worst, best);
      }
      return {0, lane_bits(d, hn::And(hn::Lt(worst, below), hn::Gt(hn::Abs(orientation), above)))};
    }

    Floats least = whole(filter.against_whole[0]);
    Floats most = least;
    const bool transversal = filter.test == PairFilter::Test::transversal;
    if (!transversal) {
      for (int row = 1; row < filter.rows; ++row)
        widen(whole(filter.against_whole[row]), least, most);
      return {0, lane_bits(d, hn::Or(hn::Gt(least, above), hn::Lt(most, below)))};
    }

    for (std::size_t row = 1; row < 6 - Points; ++row) {
      widen(whole(filter.against_whole[row]), least, most);
    }
    if (hn::AllTrue(d, hn::And(hn::Lt(least, below), hn::Gt(most, above)))) {
      return {0, (std::uint64_t{1} << hn::Lanes(d)) - 1};
    }
    for (std::size_t index = 0; index < Points; ++index) {
      widen(facet(index, filter.against_facets), least, most);
    }
    return {lane_bits(d, hn::Or(hn::Gt(least, above), hn::Lt(most, below))),
            lane_bits(d, hn::And(hn::Lt(least, below), hn::Gt(most, above)))};
  }

#if HWY_TARGET == HWY_AVX2
  /// The transversal test for two vectors at once. They share each of the query's numbers, their
  /// sums do not wait for each other, and one branch serves both. The sums are those of classify().
  HWY_INLINE Verdicts classify_two(const PairFilter& filter) const {
    const Tag d;
    constexpr std::size_t half = hn::MaxLanes(d);
    std::array<Floats, 2> least;
    std::array<Floats, 2> most;
    unrolled<2>([&](auto side) HWY_ATTR {
      const FeatureBlock own{lanes + side * half};
      least[side] = most[side] = own.whole(filter.against_whole[0]);
      for (std::size_t row = 1; row < 6 - Points; ++row)
        widen(own.whole(filter.against_whole[row]), least[side], most[side]);
    });
    const auto misses = [&](std::size_t side) HWY_ATTR {
      return hn::Gt(hn::Min(hn::Neg(least[side]), most[side]), hn::Set(d, unit_product_error));
    };
    if (hn::AllTrue(d, hn::And(misses(0), misses(1)))) return {0, (1 << 2 * half) - 1};

    std::array<Floats, 2 * Points> sums;
    sums.fill(hn::Zero(d));
#pragma GCC unroll 1
    for (std::size_t i = 0; i < facet_size; ++i) {
      const Floats factor = hn::Set(d, filter.against_facets[i]);
      unrolled<2 * Points>([&](auto k) HWY_ATTR {
        const float* const row = lanes + (whole_size + k / 2 * facet_size + i) * Width;
        sums[k] = hn::MulAdd(hn::Load(d, row + k % 2 * half), factor, sums[k]);
      });
    }
    unrolled<2 * Points>([&](auto k) HWY_ATTR { widen(sums[k], least[k % 2], most[k % 2]); });
    const auto hits = [&](std::size_t side) HWY_ATTR {
      return hn::Gt(hn::Max(least[side], hn::Neg(most[side])), hn::Set(d, unit_product_error));
    };
    return {lane_bits(d, hits(0)) | lane_bits(d, hits(1)) << half,
            lane_bits(d, misses(0)) | lane_bits(d, misses(1)) << half};
  }
#endif

  static HWY_INLINE void widen(Floats value, Floats& least, Floats& most) {
    least = hn::Min(least, value);
    most = hn::Max(most, value);
  }

  const float* lanes;
};

template <std::size_t Width, std::size_t Points>
HWY_NOINLINE Verdicts classify_blocks(const PairFilter& filter, const float* features,
                                      std::size_t blocks) {
  using Block = FeatureBlock<Width, Points>;
  Verdicts all;
#if HWY_TARGET == HWY_AVX2
  if (Width == 16 && filter.test == PairFilter::Test::transversal) {
    for (std::size_t block = 0; block < blocks; ++block) {
      const Verdicts some = Block{features + block * Block::floats}.classify_two(filter);
      all.hits |= some.hits << block * Width;
      all.misses |= some.misses << block * Width;
    }
    return all;
  }
#endif
  for (std::size_t block = 0; block < blocks; ++block) {
    for (std::size_t lane = 0; lane < Width; lane += hn::Lanes(typename Block::Tag())) {
      const Verdicts some = Block{features + block * Block::floats + lane}.classify(filter);
      all.hits |= some.hits << (block * Width + lane);
      all.misses |= some.misses << (block * Width + lane);
    }
  }
  return all;
}

/// Judges consecutive blocks of `Width` objects, 64 objects at most.
template <std::size_t Width>
HWY_INLINE Verdicts classify(const PairFilter& filter, const float* features, std::size_t blocks) {
  if (filter.test == PairFilter::Test::none) return {};
  switch (filter.object_points) {
    case 1:
      return classify_blocks<Width, 1>(filter, features, blocks);
    case 2:
      return classify_blocks<Width, 2>(filter, features, blocks);
    case 3:
      return classify_blocks<Width, 3>(filter, features, blocks);
    case 4:
      return classify_blocks<Width, 4>(filter, features, blocks);
    default:
      return classify_blocks<Width, 5>(filter, features, blocks);
  }
}

/// The objects of one block whose shadows the path's shadow misses.
template <std::size_t Width>
HWY_NOINLINE std::uint64_t misses_in_shadow(const ShadowFilter& filter, const float* features) {
  const hn::CappedTag<float, Width> d;
  const std::size_t whole_size = wedge_size(filter.object_points);
  const std::size_t facet_size = wedge_size(filter.object_points - 1);
  const auto zero = hn::Zero(d);
  // Twice the error of a product, which pays for rounding the sums and quotients below.
  const auto margin = hn::Set(d, 2 * unit_product_error);
  std::uint64_t misses = 0;
  for (std::size_t lane = 0; lane < Width; lane += hn::Lanes(d)) {
    const float* feature = features + lane;
    auto orientation = zero;
    for (std::size_t i = 0; i < whole_size; ++i, feature += Width) {
      orientation =
          hn::MulAdd(hn::Load(d, feature), hn::Set(d, filter.against_whole[i]), orientation);
    }
    const auto flip = hn::And(orientation, hn::SignBit(d));

    // The path is start + r end for r >= 0. Each facet, moved outward, bounds r from one side.
    auto enter = zero;
    auto leave = hn::Set(d, std::numeric_limits<float>::infinity());
    auto beyond = hn::FirstN(d, 0);
    for (std::size_t facet = 0; facet < filter.object_points; ++facet) {
      auto start = zero;
      auto end = zero;
      for (std::size_t i = 0; i < facet_size; ++i, feature += Width) {
        const auto values = hn::Load(d, feature);
        start = hn::MulAdd(values, hn::Set(d, filter.against_facets[0][i]), start);
        end = hn::MulAdd(values, hn::Set(d, filter.against_facets[1][i]), end);
      }
      start = hn::Add(hn::Xor(start, flip), margin);
      end = hn::Add(hn::Xor(end, flip), margin);
      const auto crossing = hn::Abs(hn::Div(start, end));
      enter = hn::IfThenElse(hn::Lt(start, zero), hn::Max(enter, crossing), enter);
      leave = hn::IfThenElse(hn::Lt(end, zero), hn::Min(leave, crossing), leave);
      beyond = hn::Or(beyond, hn::Lt(hn::Max(start, end), zero));
    }
    const auto is_solid = hn::Gt(hn::Abs(orientation), margin);
    misses |= lane_bits(d, hn::And(is_solid, hn::Or(beyond, hn::Gt(enter, leave)))) << lane;
  }
  return misses;
}

/// Prepares a query's ShadowFilter only once it is needed, and again when the horizon has moved.
class Shadow {
 public:
  Shadow(const FilterFrame& frame, const ShapeView& query, std::size_t object_points)
      : frame_(frame), query_(query), object_points_(object_points) {}

  /// The `undecided` objects of one block, less some that a path misses up to t = `horizon`.
  template <std::size_t Width>
  HWY_INLINE std::uint64_t sift(std::uint64_t undecided, const float* features, double horizon) {
    if (undecided == 0 || !is_path(query_.kind, query_.size) || feature_count(object_points_) == 0)
      return undecided;
    if (!filter_ || filter_->end_of_path != horizon)
      filter_.emplace(frame_, query_, object_points_, horizon);
    return undecided & ~misses_in_shadow<Width>(*filter_, features);
  }

 private:
  const FilterFrame& frame_;
  const ShapeView& query_;
  std::size_t object_points_;
  std::optional<ShadowFilter> filter_;
};

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
