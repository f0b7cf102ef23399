#pragma once

#include <span>

#include <exact4/structures/detail/partition/columns/column_search.hpp>

// Chooses the numbers of columns and clusters. Nothing here affects an answer.
namespace exact4::detail::partition {

/// For one chart.
struct ColumnPlan {
  /// Columns along each of the three axes.
  std::size_t side = 1;
  std::size_t clusters = 1;
  /// In rough nanoseconds.
  double cost = 0;
};

/// `ends` is a sample of the first ends of so many pieces, in a box with these half-widths.
ColumnPlan plan_columns(std::span<const GraphPlane> planes, std::span<const ColumnEnd> ends,
                        std::size_t piece_count, const std::array<float, 4>& half);

}  // namespace exact4::detail::partition
