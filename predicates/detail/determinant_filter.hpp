#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <tuple>

#include <exact4/kernel/numbers/detail/double_pair.hpp>
#include <exact4/kernel/numbers/determinant.hpp>
#include <exact4/kernel/numbers/sign.hpp>

// The bounds here hold in every rounding mode, with or without flush-to-zero and fused
// multiply-add.
namespace exact4::detail {

/// The relative error of one operation on doubles, in the worst rounding mode.
inline constexpr double any_rounding = 0x1p-52;

/// The true value lies within `error` of `value`.
template <class Doubles>
struct EstimateIn {
  Doubles value;
  Doubles error;

  /// Nothing if the sign is undecided. An estimate never proves a zero.
  std::optional<Sign> sign() const {
    if (!(std::abs(value) > error)) return std::nullopt;
    return static_cast<Sign>(2 * static_cast<int>(value > 0) - 1);
  }
};

using Estimate = EstimateIn<double>;

constexpr double factorial(int n) { return n <= 1 ? 1 : n * factorial(n - 1); }

/// For order! terms of size at most 1. The one rounding more pays for terms of higher order, for
/// underflow within the ranges checked below, and for the arithmetic of the bound itself.
constexpr double rounding_error(int order, int roundings) {
  return factorial(order) * (roundings + 1) * any_rounding;
}

/// How far the difference of two nearest doubles, of at most this magnitude, can be from the
/// difference of the rationals that they stand for.
inline double rational_slack(double magnitude) { return any_rounding * magnitude + 0x1p-1020; }

/// Bounds the error of a sum of Order! terms, each the product of one entry from each of `Order`
/// groups, with `roundings` in all. Group i's entries are at most largest[i] in magnitude and,
/// apart from those roundings, off by at most slack[i]. The bound is infinite
/// unless every group's size is between 1 / range and range.
template <std::size_t Order>
inline double expansion_error(const std::array<double, Order>& largest, const double* slack,
                              int roundings, double range) {
  double volume = 1;
  double shift = 0;  // The sum of slack[i] times the other groups' sizes.
  double least = range;
  double most = 0;
  for (std::size_t i = 0; i < Order; ++i) {
    const double size = largest[i] + slack[i];
    shift = shift * size + volume * slack[i];
    volume *= size;
    least = std::min(least, size);
    most = std::max(most, size);
  }
  if (!(least >= 1 / range && most <= range)) return std::numeric_limits<double>::infinity();
  const double rounding = rounding_error(Order, roundings) * volume;
  return rounding + factorial(Order) * shift * (1 + 0x1p-40);
}

/// Within this range and its inverse, a product of up to six sizes is between 2^-900 and 2^900.
inline constexpr double determinant_range = 0x1p150;

/// The largest magnitude in each column.
template <class Doubles, std::size_t Order>
inline Vector<Doubles, Order> column_sizes(const Matrix<Doubles, Order>& matrix) {
  return linear::tabulate<Order>([&](std::size_t column) {
    Doubles size = magnitudes(matrix[0][column]);
#pragma GCC unroll 6
    for (std::size_t row = 1; row < Order; ++row) {
      size = greater_of(size, magnitudes(matrix[row][column]));
    }
    return size;
  });
}

/// For a matrix whose entries were each rounded once. Those of column j may also be off by
/// slack[j].
template <std::size_t Order>
inline Estimate estimate_determinant(const Matrix<double, Order>& matrix,
                                     const std::array<double, Order>& slack) {
  constexpr int roundings = static_cast<int>(Order) + determinant_roundings(Order);
  return {determinant(matrix),
          expansion_error(column_sizes(matrix), slack.data(), roundings, determinant_range)};
}

/// The error of a determinant, from the product of its columns' sizes, each of which was first
/// raised by 1 / determinant_range. Had any part of it overflowed, or of that product, the product
/// would be above 2^1000 / determinant_range^(order - 1).
template <std::size_t Order, class Doubles>
inline Doubles determinant_error(Doubles volume, int roundings) {
  constexpr double largest_volume = [] {
    double limit = 0x1p1000;
    for (std::size_t column = 1; column < Order; ++column) limit /= determinant_range;
    return limit;
  }();
  const Doubles error = rounding_error(Order, roundings + determinant_roundings(Order)) * volume;
  return volume <= largest_volume ? error : Doubles{} + std::numeric_limits<double>::infinity();
}

/// For a matrix of doubles, or two side by side, where the entries of any one term have so many
/// `roundings` in all, and no other error.
template <class Doubles, std::size_t Order>
inline auto estimate_determinant(const Matrix<Doubles, Order>& matrix, int roundings) {
  const Doubles volume = std::apply(
      [](auto... sizes) { return (... * (sizes + 1 / determinant_range)); }, column_sizes(matrix));
  return EstimateIn<Doubles>{determinant(matrix), determinant_error<Order>(volume, roundings)};
}

/// The difference of two points of R^4 whose coordinates are doubles.
struct Edge {
  Edge(const double* plus, const double* minus)
      : xy(load_pair(plus) - load_pair(minus)), zw(load_pair(plus + 2) - load_pair(minus + 2)) {}

  DoublePair xy;
  DoublePair zw;
};

/// The commonest case, two lanes at a time: the same terms and as many roundings, in half the time.
[[gnu::always_inline]] inline Estimate estimate_determinant(const Edge& a, const Edge& b,
                                                            const Edge& c, const Edge& d) {
  // The 2x2 minors on the axes (xy, zw), (xz, yw) and (xw, yz).
  const auto minors = [](const Edge& u, const Edge& v) {
    return std::array{
        difference_of_products(DoublePair{u.xy[0], u.zw[0]}, DoublePair{v.xy[1], v.zw[1]},
                               DoublePair{u.xy[1], u.zw[1]}, DoublePair{v.xy[0], v.zw[0]}),
        difference_of_products(u.xy, v.zw, u.zw, v.xy),
        difference_of_products(u.xy, swapped(v.zw), swapped(u.zw), v.xy)};
  };
  const auto top = minors(a, b);
  const auto low = minors(c, d);
  const DoublePair sum = difference_of_products(top[0], swapped(low[0]), top[1], swapped(low[1])) +
                         top[2] * swapped(low[2]);

  const auto largest = [&](DoublePair Edge::*axes) {
    return greater_of(greater_of(magnitudes(a.*axes), magnitudes(b.*axes)),
                      greater_of(magnitudes(c.*axes), magnitudes(d.*axes)));
  };
  const DoublePair volume =
      (largest(&Edge::xy) + 1 / determinant_range) * (largest(&Edge::zw) + 1 / determinant_range);
  return {sum[0] + sum[1], determinant_error<4>(volume[0] * volume[1], 4)};
}

}  // namespace exact4::detail
