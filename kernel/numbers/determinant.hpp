#pragma once

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <utility>

#include <exact4/kernel/numbers/vector.hpp>

// The determinant, written once for every number type and without division. A product may be of
// another type than its factors, as those of fixed-width integers are.
namespace exact4::detail {

template <class Number, std::size_t Order>
using Matrix = Vector<Vector<Number, Order>, Order>;

/// A number, where `left * right` may be an expression that refers to its operands.
template <class Left, class Right,
          class Plain = decltype(std::declval<Left>() * std::declval<Right>())>
using Product = std::conditional_t<std::convertible_to<Plain, Left>, Left, Plain>;

/// a b - c d
template <class Number>
[[gnu::always_inline]] inline Product<Number, Number> difference_of_products(const Number& a,
                                                                             const Number& b,
                                                                             const Number& c,
                                                                             const Number& d) {
  return a * b - c * d;
}

/// The most roundings that a determinant in floating point puts into any one of its terms.
constexpr int determinant_roundings(int order) {
  if (order == 4) return 8;  // Two in each 2x2 minor; a product, a difference and two sums.
  return order * (order + 1) / 2 - 1;  // A product and k - 1 sums, for each order k from 2 on.
}

/// How many of the bit masks below `end` have this many bits set.
constexpr std::size_t masks_below(unsigned end, int bits) {
  std::size_t count = 0;
  for (unsigned mask = 0; mask < end; ++mask) count += std::popcount(mask) == bits ? 1 : 0;
  return count;
}

/// Among the masks with as many bits set.
constexpr std::size_t mask_position(unsigned mask) {
  return masks_below(mask, std::popcount(mask));
}

/// The inverse of mask_position.
constexpr unsigned nth_mask(std::size_t position, int bits) {
  unsigned mask = 0;
  while (std::popcount(mask) != bits || position-- > 0) ++mask;
  return mask;
}

/// Expands the minor on the mask `Columns` along `row`, as far as the last column of `Terms`.
template <unsigned Columns, unsigned Terms, class Row, class Minors>
inline Product<typename Row::value_type, typename Minors::value_type> expand_minor(
    const Row& row, const Minors& below) {
  constexpr unsigned last = std::bit_floor(Terms);
  constexpr std::size_t column = std::countr_zero(last);
  constexpr std::size_t rest = mask_position(Columns ^ last);
  if constexpr (Terms == last) {
    return row[column] * below[rest];
  } else if constexpr (std::popcount(Terms) % 2 != 0) {
    return expand_minor<Columns, Terms ^ last>(row, below) + row[column] * below[rest];
  } else {
    return expand_minor<Columns, Terms ^ last>(row, below) - row[column] * below[rest];
  }
}

/// The minors of the last `Rows` rows, by ascending masks of columns. Each is computed once.
template <std::size_t Rows, std::size_t Order, class RowAt>
inline decltype(auto) last_minors(const RowAt& row_at) {
  if constexpr (Rows == 1) {
    return row_at(Order - 1);
  } else {
    const auto& below = last_minors<Rows - 1, Order>(row_at);
    return linear::tabulate<masks_below(1U << Order, Rows)>([&](auto position) {
      constexpr unsigned columns = nth_mask(position(), Rows);
      return expand_minor<columns, columns>(row_at(Order - Rows), below);
    });
  }
}

/// `row_at` returns a reference to the row of a given number.
template <std::size_t Order, class RowAt>
inline auto determinant_of(const RowAt& row_at) {
  if constexpr (Order == 4) {
    // Products of two 2x2 minors have the fewest roundings, and suit ShortWord.
    const auto minor = [&](std::size_t row, std::size_t i, std::size_t j) {
      const auto &upper = row_at(row), &lower = row_at(row + 1);
      return difference_of_products(upper[i], lower[j], upper[j], lower[i]);
    };
    using Minor = decltype(minor(0, 0, 0));
    return Product<Minor, Minor>(
        difference_of_products(minor(0, 0, 1), minor(2, 2, 3), minor(0, 0, 2), minor(2, 1, 3)) +
        difference_of_products(minor(0, 0, 3), minor(2, 1, 2), minor(0, 1, 3), minor(2, 0, 2)) +
        difference_of_products(minor(0, 1, 2), minor(2, 0, 3), minor(0, 2, 3), minor(2, 1, 0)));
  } else {
    return last_minors<Order, Order>(row_at)[0];
  }
}

}  // namespace exact4::detail

namespace exact4::linear {

template <class Number, std::size_t Order>
auto determinant(const Vector<Vector<Number, Order>, Order>& rows) {
  return detail::determinant_of<Order>([&](std::size_t row) -> const auto& { return rows[row]; });
}

template <class Number, std::size_t Order, std::same_as<Vector<Number, Order>>... Rest>
requires(1 + sizeof...(Rest) == Order) Number
    determinant(const Vector<Number, Order>& first, const Rest&... rest) {
  const std::array rows{&first, &rest...};
  return detail::determinant_of<Order>([&](std::size_t row) -> const auto& { return *rows[row]; });
}

}  // namespace exact4::linear
