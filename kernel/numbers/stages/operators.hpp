#pragma once

#include <concepts>
#include <cstdint>

// The number types on which exact_sign runs a formula. A formula need never name them.
namespace exact4::stages {

/// The operators that follow from a number type's + - * and /.
template <class Number>
class Operators {
  friend Number operator+(const Number& number) { return number; }
  friend Number& operator+=(Number& left, const Number& right) { return left = left + right; }
  friend Number& operator-=(Number& left, const Number& right) { return left = left - right; }
  friend Number& operator*=(Number& left, const Number& right) { return left = left * right; }
  friend Number& operator/=(Number& left, const Number& right) { return left = left / right; }

  friend Number;
  Operators() = default;
};

/// True only if a double holds the value.
template <std::integral Integer>
constexpr bool fits_a_double(Integer value) {
  static_assert(sizeof(Integer) <= sizeof(std::uint64_t), "pass a wider integer as a Rational");
  constexpr std::uint64_t limit = std::uint64_t{1} << 53;
  if constexpr (sizeof(Integer) < sizeof(std::uint64_t)) {
    return true;
  } else if constexpr (std::signed_integral<Integer>) {
    return static_cast<std::uint64_t>(value) + limit <= 2 * limit;
  } else {
    return value <= limit;
  }
}

}  // namespace exact4::stages
