#pragma once

#include <cstdint>

#include <exact4/kernel/numbers/detail/wide_integer.hpp>

// Integers for the 4x4 determinant of entries below 2^62. The spare bits let each partial product
// be one signed multiplication, and put off all carries to the end.
namespace exact4::detail {

struct ShortWord {
  std::int64_t value;
};

/// A 2x2 minor: below 2^125.
struct ShortMinor {
  Int128 value;

  ShortMinor operator-(const ShortMinor& other) const { return {value - other.value}; }

  /// The value is low() + 2^63 high(), and neither is above 2^62 in magnitude.
  std::int64_t low() const {
    return static_cast<std::int64_t>(static_cast<std::uint64_t>(value) << 1) >> 1;
  }
  std::int64_t high() const { return static_cast<std::int64_t>((value + (Int128{1} << 62)) >> 63); }
};

/// A sum of up to seven products of two minors: low + 2^63 (left + right) + 2^126 high.
struct UncarriedSum {
  Int128 low;
  Int128 left;
  Int128 right;
  Int128 high;

  UncarriedSum operator+(const UncarriedSum& other) const {
    return {low + other.low, left + other.left, right + other.right, high + other.high};
  }
  UncarriedSum operator-(const UncarriedSum& other) const {
    return {low - other.low, left - other.left, right - other.right, high - other.high};
  }

  WideInteger<4> carried() const {
    constexpr std::uint64_t digit = ~std::uint64_t{0} >> 1;
    const Int128 middle = (low >> 63) + (left & digit) + (right & digit);
    const Int128 top = high + (left >> 63) + (right >> 63) + (middle >> 63);
    const Uint128 bottom = static_cast<Uint128>(top) << 126 |
                           static_cast<Uint128>(middle & digit) << 63 |
                           static_cast<Uint128>(low & digit);
    return {{static_cast<std::uint64_t>(bottom), static_cast<std::uint64_t>(bottom >> 64),
             static_cast<std::uint64_t>(top >> 2), static_cast<std::uint64_t>(top >> 66)}};
  }
};

inline ShortMinor operator*(const ShortWord& left, const ShortWord& right) {
  return {Int128{left.value} * right.value};
}

inline UncarriedSum operator*(const ShortMinor& left, const ShortMinor& right) {
  return {Int128{left.low()} * right.low(), Int128{left.high()} * right.low(),
          Int128{left.low()} * right.high(), Int128{left.high()} * right.high()};
}

}  // namespace exact4::detail
