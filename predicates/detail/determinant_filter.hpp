#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include <exact4/kernel/sign.hpp>
#include <exact4/predicates/detail/determinant.hpp>

// The bounds here hold in every rounding mode, with or without flush-to-zero and fused
// multiply-add.
namespace exact4::detail {

/// The relative error of one operation on doubles, in the worst rounding mode.
inline constexpr double any_rounding = 0x1p-52;

/// The true value lies within `error` of `value`.
struct Estimate {
  double value;
  double error;

  /// Nothing if the sign is undecided. An estimate never proves a zero.
  std::optional<Sign> sign() const {
    if (!(std::abs(value) > error)) return std::nullopt;
    return static_cast<Sign>(2 * static_cast<int>(value > 0) - 1);
  }
};

constexpr double factorial(int n) { return n <= 1 ? 1 : n * factorial(n - 1); }

/// How far the difference of two nearest doubles, of at most this magnitude, can be from the
/// difference of the rationals that they stand for.
inline double rational_slack(double magnitude) { return any_rounding * magnitude + 0x1p-1020; }

/// Bounds the error of a sum of Order! terms, each the product of one entry from each of `Order`
/// groups, with `roundings` in all. Group i's entries are at most largest[i] in magnitude and,
/// apart from those roundings, off by at most slack[i]; `slack` may be null. The bound is infinite
/// unless every group's size is between 1 / range and range, where nothing overflows, and where
/// underflow costs less than the one rounding added here for it and for the bound's own arithmetic.
template <std::size_t Order>
inline double expansion_error(const std::array<double, Order>& largest, const double* slack,
                              int roundings, double range) {
  double volume = 1;
  double shift = 0;  // The sum of slack[i] times the other groups' sizes.
  double least = range;
  double most = 0;
  for (std::size_t i = 0; i < Order; ++i) {
    const double size = slack != nullptr ? largest[i] + slack[i] : largest[i];
    if (slack != nullptr) shift = shift * size + volume * slack[i];
    volume *= size;
    least = std::min(least, size);
    most = std::max(most, size);
  }
  if (!(least >= 1 / range && most <= range)) return std::numeric_limits<double>::infinity();
  const double rounding = factorial(Order) * (roundings + 1) * any_rounding * volume;
  return slack != nullptr ? rounding + factorial(Order) * shift : rounding;
}

/// For a matrix whose entries were each rounded once. The entries of column j may also be off by
/// slack[j], if `slack` is not null.
template <std::size_t Order>
inline Estimate estimate_determinant(const Matrix<double, Order>& matrix, const double* slack) {
  std::array<double, Order> largest;
  for (std::size_t column = 0; column < Order; ++column) {
    largest[column] = std::abs(matrix[0][column]);
    for (std::size_t row = 1; row < Order; ++row) {
      largest[column] = std::max(largest[column], std::abs(matrix[row][column]));
    }
  }
  constexpr int roundings = static_cast<int>(Order) + determinant_roundings(Order);
  static_assert(Order <= 6, "the range below keeps six factors within 2^-900 to 2^900");
  return {determinant(matrix), expansion_error(largest, slack, roundings, 0x1p150)};
}

}  // namespace exact4::detail
