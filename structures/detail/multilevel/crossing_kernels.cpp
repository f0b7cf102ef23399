// The vector kernels of crossing.hpp: the signs of its levels on 16 boxes, or on 16 objects, at
// once.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/multilevel/crossing_kernels.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <bit>
#include <cmath>

#include <exact4/predicates/detail/lane_bits-inl.hpp>
#include <exact4/structures/detail/multilevel/crossing.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

using multilevel::fan_out;
using multilevel::Known;
using multilevel::Lanes;
using multilevel::Level;

/// For 16 pairs: whether all levels so far have one proved sign, or two have opposite ones.
struct SignAgreement {
  explicit SignAgreement(Known known)
      : all_positive(known.negative != 0 ? 0 : 0xffff),
        all_negative(known.positive != 0 ? 0 : 0xffff),
        some_positive(~all_negative),
        some_negative(~all_positive) {}

  void add(multilevel::Signs signs) {
    all_positive &= signs.positive;
    all_negative &= signs.negative;
    some_positive |= signs.positive;
    some_negative |= signs.negative;
  }
  Lanes hits() const { return all_positive | all_negative; }
  Lanes misses() const { return some_positive & some_negative; }

  Lanes all_positive;
  Lanes all_negative;
  Lanes some_positive;
  Lanes some_negative;
};

// Bounds the error of a level with n columns over a box, beyond that of its inputs. The anchor is a
// coordinatewise median of unit vectors, so it is under 1.5 long, and a query less the anchor is
// under 2.5 long. A box stays within 1 of zero in each column. So the magnitudes of the terms add
// up to less than 2 + 3 sqrt(n), which is at most 11 + n / 4 < (48 + n) / 4. Each term passes
// through at most n + 3 roundings of 2^-24, counting those of the difference and of the anchor's
// value.
constexpr float node_error(std::size_t n) {
  return multilevel::unit_error(n) + static_cast<float>((n + 3) * (48 + n)) * 0x1p-26F;
}

void crossing_node(const multilevel::CrossingCoefficients& query,
                   const multilevel::Columns& columns, const float* node, Known known,
                   multilevel::NodeVerdict& verdict) {
  const hn::CappedTag<float, fan_out> d;
  SignAgreement agreement(known);
  for (std::size_t index = 0; index < query.levels.size() && agreement.misses() != 0xffff;
       ++index) {
    if (!known.is_open(index)) continue;
    const Level& level = query.levels[index];
    const float* coefficients = &query.difference[level.coefficient];
    multilevel::Signs signs;
    for (std::size_t lane = 0; lane < fan_out; lane += hn::Lanes(d)) {
      auto centre = hn::Zero(d);
      auto radius = hn::Set(d, node_error(level.width));
      if (!columns.anchor.empty()) {
        const float* box = node + columns.anchor[index] * 2 * fan_out + lane;
        centre = hn::Load(d, box);
        radius = hn::Add(radius, hn::Load(d, box + fan_out));
      }
      const float* box = node + columns.first[index] * 2 * fan_out + lane;
      for (std::size_t i = 0; i < level.width; ++i, box += 2 * fan_out) {
        const auto coefficient = hn::Set(d, coefficients[i]);
        centre = hn::MulAdd(hn::Load(d, box), coefficient, centre);
        radius = hn::MulAdd(hn::Load(d, box + fan_out), hn::Abs(coefficient), radius);
      }
      signs.positive |= lane_bits(d, hn::Gt(centre, radius)) << lane;
      signs.negative |= lane_bits(d, hn::Lt(centre, hn::Neg(radius))) << lane;
    }
    agreement.add(signs);
    verdict.record(index, signs);
  }
  verdict.hits = agreement.hits();
  verdict.misses = agreement.misses();
}

/// One level on some leaves. `Width` is that of the level, or 0 for any.
template <std::size_t Width>
void leaf_signs(const float* coefficients, std::size_t width, const float* leaves,
                std::size_t stride, unsigned wanted, std::array<Lanes, fan_out>& positive,
                std::array<Lanes, fan_out>& negative) {
  const hn::CappedTag<float, fan_out> d;
  if (Width != 0) width = Width;
  const auto error = hn::Set(d, multilevel::unit_error(width));
  for (; wanted != 0; wanted &= wanted - 1) {
    const int leaf = std::countr_zero(wanted);
    std::uint64_t above = 0;
    std::uint64_t below = 0;
    for (std::size_t lane = 0; lane < fan_out; lane += hn::Lanes(d)) {
      const float* features = leaves + leaf * stride + lane;
      auto sum = hn::Zero(d);
      for (std::size_t i = 0; i < width; ++i) {
        sum = hn::MulAdd(hn::Load(d, features + i * fan_out), hn::Set(d, coefficients[i]), sum);
      }
      above |= lane_bits(d, hn::Gt(sum, error)) << lane;
      below |= lane_bits(d, hn::Lt(sum, hn::Neg(error))) << lane;
    }
    positive[leaf] = static_cast<Lanes>(above);
    negative[leaf] = static_cast<Lanes>(below);
  }
}

void crossing_leaves(const multilevel::CrossingCoefficients& query,
                     const multilevel::Columns& columns, const float* leaves, Lanes wanted,
                     Known known, multilevel::LeafVerdicts& verdicts) {
  const SignAgreement start(known);
  std::array<Lanes, fan_out> all_positive;
  std::array<Lanes, fan_out> all_negative;
  std::array<Lanes, fan_out> some_positive;
  std::array<Lanes, fan_out> some_negative;
  all_positive.fill(start.all_positive);
  all_negative.fill(start.all_negative);
  some_positive.fill(start.some_positive);
  some_negative.fill(start.some_negative);
  for (std::size_t index = 0; index < query.levels.size() && wanted != 0; ++index) {
    if (!known.is_open(index)) continue;
    const Level& level = query.levels[index];
    std::array<Lanes, fan_out> positive{};
    std::array<Lanes, fan_out> negative{};
    const auto signs = level.width == 5    ? leaf_signs<5>
                       : level.width == 10 ? leaf_signs<10>
                                           : leaf_signs<0>;
    signs(&query.whole[level.coefficient], level.width, leaves + columns.first[index] * fan_out,
          columns.width * fan_out, wanted, positive, negative);
    for (std::size_t i = 0; i < fan_out; ++i) {
      all_positive[i] &= positive[i];
      all_negative[i] &= negative[i];
      some_positive[i] |= positive[i];
      some_negative[i] |= negative[i];
    }
    const hn::CappedTag<Lanes, fan_out> d;
    for (std::size_t i = 0; i < fan_out; i += hn::Lanes(d)) {
      const auto misses = hn::And(hn::LoadU(d, &some_positive[i]), hn::LoadU(d, &some_negative[i]));
      wanted &= ~(lane_bits(d, hn::Eq(misses, hn::Set(d, 0xffff))) << i);
    }
  }
  for (std::size_t i = 0; i < fan_out; ++i) {
    verdicts.hits[i] = all_positive[i] | all_negative[i];
    verdicts.misses[i] = some_positive[i] & some_negative[i];
  }
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(crossing_node);
HWY_EXPORT(crossing_leaves);

void multilevel::judge_crossing_node(const CrossingCoefficients& query, const Columns& columns,
                                     const float* node, Known known, NodeVerdict& verdict) {
  HWY_DYNAMIC_DISPATCH(crossing_node)(query, columns, node, known, verdict);
}

void multilevel::judge_crossing_leaves(const CrossingCoefficients& query, const Columns& columns,
                                       const float* leaves, Lanes wanted, Known known,
                                       LeafVerdicts& verdicts) {
  HWY_DYNAMIC_DISPATCH(crossing_leaves)(query, columns, leaves, wanted, known, verdicts);
}

}  // namespace exact4::detail
#endif
