#pragma once

#include <array>
#include <cstddef>

#include <exact4/kernel/numbers/detail/wide_integer.hpp>

// The determinant, written once for doubles, machine words, wide integers and GMP.
namespace exact4::detail {

template <class Number, std::size_t Order>
using Matrix = std::array<std::array<Number, Order>, Order>;

template <class Number>
inline Number product(const Number& left, const Number& right) {
  return left * right;
}

template <std::size_t Words>
inline auto product(const WideInteger<Words>& left, const WideInteger<Words>& right) {
  return left * right;
}

template <std::size_t Left, std::size_t Right>
requires(Left != Right) inline auto product(const WideInteger<Left>& left,
                                            const WideInteger<Right>& right) {
  return left * right;
}

/// a b - c d
template <class Number>
[[gnu::always_inline]] inline auto cross(const Number& a, const Number& b, const Number& c,
                                         const Number& d) {
  auto result = product(a, b);
  result -= product(c, d);
  return result;
}

/// The most roundings that determinant() puts into any one of its terms.
constexpr int determinant_roundings(int order) {
  if (order == 1) return 0;
  if (order == 4) return 2 * determinant_roundings(2) + 4;  // A product, a difference, two sums.
  return determinant_roundings(order - 1) + order;          // A product, and order - 1 sums.
}

template <class Number, std::size_t Order>
inline auto determinant(const Matrix<Number, Order>& m) {
  if constexpr (Order == 1) {
    return m[0][0];
  } else if constexpr (Order == 2) {
    return cross(m[0][0], m[1][1], m[0][1], m[1][0]);
  } else if constexpr (Order == 4) {
    const auto top = [&](int i, int j) { return cross(m[0][i], m[1][j], m[0][j], m[1][i]); };
    const auto low = [&](int i, int j) { return cross(m[2][i], m[3][j], m[2][j], m[3][i]); };
    auto sum = cross(top(0, 1), low(2, 3), top(0, 2), low(1, 3));
    sum += cross(top(0, 3), low(1, 2), top(1, 3), low(0, 2));
    sum += cross(top(1, 2), low(0, 3), top(2, 3), low(1, 0));
    return sum;
  } else {
    const auto term = [&](std::size_t column) {
      Matrix<Number, Order - 1> rest;
      for (std::size_t i = 0; i + 1 < Order; ++i) {
        for (std::size_t j = 0; j + 1 < Order; ++j) rest[i][j] = m[i + 1][j < column ? j : j + 1];
      }
      return product(m[0][column], determinant(rest));
    };
    auto sum = term(0);
    for (std::size_t column = 1; column < Order; ++column) {
      if (column % 2 == 0) {
        sum += term(column);
      } else {
        sum -= term(column);
      }
    }
    return sum;
  }
}

}  // namespace exact4::detail
