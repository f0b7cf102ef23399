#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <exact4/kernel/numbers/sign.hpp>

namespace exact4::detail {

__extension__ using Uint128 = unsigned __int128;
__extension__ using Int128 = __int128;

/// A two's complement integer of `Words` 64-bit words, the least first. A product is as wide as
/// its factors together. Sums wrap, so only a formula's factors and result have to fit.
template <std::size_t Words>
struct WideInteger {
  std::array<std::uint64_t, Words> words;

  /// All ones if negative, else zero.
  std::uint64_t sign_fill() const {
    return static_cast<std::uint64_t>(static_cast<std::int64_t>(words[Words - 1]) >> 63);
  }

  Sign sign() const {
    std::uint64_t any = 0;
    for (const std::uint64_t word : words) any |= word;
    return static_cast<Sign>(static_cast<int>(sign_fill()) | static_cast<int>(any != 0));
  }

  WideInteger& operator+=(const WideInteger& other) {
    Uint128 carry = 0;
    for (std::size_t i = 0; i < Words; ++i) {
      carry = (carry >> 64) + words[i] + other.words[i];
      words[i] = static_cast<std::uint64_t>(carry);
    }
    return *this;
  }

  WideInteger& operator-=(const WideInteger& other) {
    subtract_at<0>(other, ~std::uint64_t{0});
    return *this;
  }

  friend WideInteger operator+(WideInteger left, const WideInteger& right) { return left += right; }
  friend WideInteger operator-(WideInteger left, const WideInteger& right) { return left -= right; }

  /// Subtracts (other & mask) * 2^(64 Offset).
  template <std::size_t Offset>
  void subtract_at(const WideInteger<Words - Offset>& other, std::uint64_t mask) {
    Uint128 carry = Uint128{1} << 64;
    for (std::size_t i = Offset; i < Words; ++i) {
      carry = (carry >> 64) + words[i] + ~(other.words[i - Offset] & mask);
      words[i] = static_cast<std::uint64_t>(carry);
    }
  }
};

template <std::size_t Words>
Sign sign_of(const WideInteger<Words>& value) {
  return value.sign();
}

inline WideInteger<1> to_wide(std::int64_t value) { return {{static_cast<std::uint64_t>(value)}}; }

inline WideInteger<2> to_wide(Int128 value) {
  return {{static_cast<std::uint64_t>(value), static_cast<std::uint64_t>(value >> 64)}};
}

inline WideInteger<2> operator*(const WideInteger<1>& left, const WideInteger<1>& right) {
  return to_wide(Int128{static_cast<std::int64_t>(left.words[0])} *
                 static_cast<std::int64_t>(right.words[0]));
}

template <std::size_t Left, std::size_t Right>
inline WideInteger<Left + Right> long_product(const WideInteger<Left>& left,
                                              const WideInteger<Right>& right) {
  WideInteger<Left + Right> product{};
  for (std::size_t i = 0; i < Left; ++i) {
    Uint128 carry = 0;
    for (std::size_t j = 0; j < Right; ++j) {
      carry = (carry >> 64) + Uint128{left.words[i]} * right.words[j] + product.words[i + j];
      product.words[i + j] = static_cast<std::uint64_t>(carry);
    }
    product.words[i + Right] = static_cast<std::uint64_t>(carry >> 64);
  }
  // Read as unsigned, a negative factor was too large by 2^(its width).
  product.template subtract_at<Left>(right, left.sign_fill());
  product.template subtract_at<Right>(left, right.sign_fill());
  return product;
}

template <std::size_t Left, std::size_t Right>
inline auto operator*(const WideInteger<Left>& left, const WideInteger<Right>& right) {
  return long_product(left, right);
}

/// A large determinant has hundreds of these, which would take longer to compile than they save.
template <std::size_t Left, std::size_t Right>
requires(Left + Right > 4 && Left != Right) [[gnu::noinline]] auto operator*(
    const WideInteger<Left>& left, const WideInteger<Right>& right) {
  return long_product(left, right);
}

}  // namespace exact4::detail
