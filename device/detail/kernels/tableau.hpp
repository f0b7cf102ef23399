#pragma once

#include <array>

#include <exact4/device/detail/kernels/edges.hpp>

namespace exact4::detail::gpu {

/// Decides whether two simplices of small integers meet, however degenerate they are. It seeks
/// weights of at least 0 that give one point of both, by the dual simplex method with Bland's rule.
///
/// A column is a point's weight; four rows are the axes, and two the sums of each side's weights.
/// Pivoting is free of fractions, so each entry is a minor of that matrix. By Hadamard's bound it
/// is below 216 times the fourth power of a small integer, and so below 2^60.
class Tableau {
 public:
  /// False unless they are small integers. A ray's weights have any sum, and start at its origin.
  EXACT4_ON_GPU bool load(const PointList& points, bool is_ray) {
    columns_ = points.size;
    for (int k = 0; k <= columns_; ++k) {
      const bool is_sum = k == columns_;
      entries_[4][k] = !is_ray && (is_sum || k < points.first_size) ? 1 : 0;
      entries_[5][k] = k >= points.first_size ? 1 : 0;
    }
    return to_small_integers(points, [&](int k, int axis, Integer value) {
      entries_[axis][k] = k < points.first_size ? -value : value;
    });
  }

  EXACT4_ON_GPU bool has_solution() {
    std::array<int, rows> basic;
    for (int row = 0; row < rows; ++row) {
      basic[row] = first_column(row, [](Integer entry) { return entry != 0; });
      if (basic[row] < columns_) {
        pivot(row, basic[row]);
      } else if (entries_[row][columns_] != 0) {
        return false;
      }
    }
    for (;;) {
      int short_row = -1;
      for (int row = 0; row < rows; ++row) {
        if (entries_[row][columns_] < 0 && (short_row < 0 || basic[row] < basic[short_row]))
          short_row = row;
      }
      if (short_row < 0) return true;
      basic[short_row] = first_column(short_row, [](Integer entry) { return entry < 0; });
      if (basic[short_row] == columns_) return false;
      pivot(short_row, basic[short_row]);
    }
  }

 private:
  static constexpr int rows = 6;

  template <class Wanted>
  EXACT4_ON_GPU int first_column(int row, const Wanted& is_wanted) const {
    int column = 0;
    while (column < columns_ && !is_wanted(entries_[row][column])) ++column;
    return column;
  }

  EXACT4_ON_GPU void pivot(int row, int column) {
    const Integer sign = entries_[row][column] < 0 ? -1 : 1;
    for (int k = 0; k <= columns_; ++k) entries_[row][k] *= sign;
    // A GPU divides slowly. An exact quotient is a shift, times an inverse modulo 2^64.
    int shift = 0;
    while ((divisor_ >> shift & 1) == 0) ++shift;
    const auto odd = static_cast<std::uint64_t>(divisor_ >> shift);
    std::uint64_t inverse = odd;
    for (int bits = 3; bits < 64; bits *= 2) inverse *= 2 - odd * inverse;

    divisor_ = entries_[row][column];
    for (int other = 0; other < rows; ++other) {
      const __int128 factor = entries_[other][column];
      for (int k = 0; k <= columns_ && other != row; ++k) {
        const __int128 minor = __int128{entries_[other][k]} * divisor_ - factor * entries_[row][k];
        entries_[other][k] =
            static_cast<Integer>(static_cast<std::uint64_t>(minor >> shift) * inverse);
      }
    }
  }

  std::array<std::array<Integer, 11>, rows>
      entries_{};  // The column after the points' is the sums.
  int columns_ = 0;
  Integer divisor_ = 1;
};

}  // namespace exact4::detail::gpu
