#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/predicates/detail/scale_to_words.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <algorithm>
#include <bit>

#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/predicates/detail/scale_to_words.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// One lane an axis. Mantissas are aligned to the axis's greatest exponent, and none may lose a bit.
// Returns 0 if one does.
int scale_axes(std::span<const PointView> points,
               std::array<std::int64_t, max_dimension>* integers) {
  const hn::CappedTag<double, 4> real;
  const hn::RebindToSigned<decltype(real)> word;
  const hn::RebindToUnsigned<decltype(real)> d;
  const auto zero = hn::Zero(d);
  int bits = 0;
  for (std::size_t axis = 0; axis < 4; axis += hn::Lanes(d)) {
    auto top = hn::Set(word, 1);
    for (const PointView& point : points) {
      const auto raw = hn::BitCast(d, hn::LoadU(real, point.nearest + axis));
      top = hn::Max(top, hn::BitCast(word, hn::ShiftRight<53>(hn::ShiftLeft<1>(raw))));
    }

    auto lost = zero;
    auto used = hn::Set(d, std::uint64_t{1} << (one_word_bits - 1));
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto raw = hn::BitCast(d, hn::LoadU(real, points[i].nearest + axis));
      const auto exponent = hn::ShiftRight<53>(hn::ShiftLeft<1>(raw));
      const auto subnormal = hn::Eq(exponent, zero);
      const auto fraction = hn::And(raw, hn::Set(d, hidden_bit - 1));
      const auto mantissa = hn::ShiftLeft<one_word_bits - 53>(hn::IfThenElse(
          subnormal, hn::Add(fraction, fraction), hn::Or(fraction, hn::Set(d, hidden_bit))));
      const auto shift =
          hn::BitCast(d, hn::Min(hn::Sub(top, hn::BitCast(word, exponent)), hn::Set(word, 63)));
      const auto magnitude = hn::Shr(mantissa, shift);
      lost = hn::Or(lost, hn::Xor(hn::Shl(magnitude, shift), mantissa));
      used = hn::Or(used, magnitude);
      hn::StoreU(hn::BitCast(word, magnitude), word, &integers[i][axis]);
    }
    if (!hn::AllTrue(d, hn::Eq(lost, zero))) return 0;

    std::array<std::uint64_t, 4> zeros{};
    hn::StoreU(used, d, zeros.data());
    for (std::size_t lane = 0; lane < hn::Lanes(d); ++lane) {
      zeros[lane] = std::countr_zero(zeros[lane]);
      bits = std::max(bits, one_word_bits - static_cast<int>(zeros[lane]));
    }
    const auto shift = hn::LoadU(d, zeros.data());
    for (std::size_t i = 0; i < points.size(); ++i) {
      const auto sign =
          hn::BroadcastSignBit(hn::BitCast(word, hn::LoadU(real, points[i].nearest + axis)));
      const auto magnitude =
          hn::BitCast(word, hn::Shr(hn::BitCast(d, hn::LoadU(word, &integers[i][axis])), shift));
      hn::StoreU(hn::Sub(hn::Xor(magnitude, sign), sign), word, &integers[i][axis]);
    }
  }
  return bits;
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(scale_axes);

std::optional<int> scale_to_words(std::span<const PointView> points,
                                  std::array<std::int64_t, max_dimension>* integers) {
  const int bits = HWY_DYNAMIC_DISPATCH(scale_axes)(points, integers);
  return bits != 0 ? std::optional(bits) : std::nullopt;
}

}  // namespace exact4::detail
#endif
