// Highway includes this once for each instruction set.
#if defined(EXACT4_LANE_BITS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef EXACT4_LANE_BITS_INL
#undef EXACT4_LANE_BITS_INL
#else
#define EXACT4_LANE_BITS_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Bit i is lane i, for up to 16 lanes.
template <class Tag>
HWY_INLINE std::uint64_t lane_bits(Tag d, hn::Mask<Tag> mask) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(d, mask, bytes.data());
  return hn::Lanes(d) > 8 ? bytes[0] | std::uint64_t{bytes[1]} << 8 : bytes[0];
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
