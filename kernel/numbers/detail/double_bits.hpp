#pragma once

#include <bit>
#include <cstdint>

#include <exact4/kernel/error.hpp>

// Doubles taken apart as integers, which no compiler flag or processor mode can affect.
namespace exact4::detail {

inline constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63;
inline constexpr std::uint64_t hidden_bit = std::uint64_t{1} << 52;
inline constexpr std::uint64_t infinity_bits = std::uint64_t{0x7ff} << 52;
inline constexpr int least_exponent = -1074;

inline std::uint64_t bits_of(double value) { return std::bit_cast<std::uint64_t>(value); }

inline bool is_finite(double value) { return (bits_of(value) & infinity_bits) != infinity_bits; }

inline void require_finite(double value) {
  if (!is_finite(value)) throw ArgumentError("a number must be finite, not NaN or infinity");
}

inline double without_negative_zero(double value) {
  return std::bit_cast<double>(bits_of(value) == sign_bit ? 0 : bits_of(value));
}

/// An integer that orders as the double does.
inline std::int64_t order_key(double value) {
  const auto magnitude = static_cast<std::int64_t>(bits_of(value) & ~sign_bit);
  return (bits_of(value) & sign_bit) != 0 ? -magnitude : magnitude;
}

/// The value mantissa * 2^exponent, with |mantissa| < 2^53.
struct Dyadic {
  std::int64_t mantissa;
  int exponent;
};

inline Dyadic decode(double finite) {
  const std::uint64_t bits = bits_of(finite);
  const int biased = static_cast<int>((bits >> 52) & 0x7ff);
  const auto normal = static_cast<std::uint64_t>(biased != 0);
  const auto magnitude = static_cast<std::int64_t>((bits & (hidden_bit - 1)) | (normal << 52));
  const std::int64_t negative = static_cast<std::int64_t>(bits) >> 63;
  return {(magnitude ^ negative) - negative, biased - static_cast<int>(normal) + least_exponent};
}

/// With an odd mantissa, or {0, 0}.
inline Dyadic decode_reduced(double finite) {
  const auto [mantissa, exponent] = decode(finite);
  if (mantissa == 0) return {0, 0};
  const int zeros = std::countr_zero(static_cast<std::uint64_t>(mantissa));
  return {mantissa >> zeros, exponent + zeros};
}

}  // namespace exact4::detail
