#pragma once

#include <span>

#include <exact4/structures/detail/partition/columns/chart.hpp>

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

/// For a whole batch of pieces, in a cell with these half-widths.
ColumnPlan plan_columns(std::span<const ChartedPlane> planes, std::size_t axis,
                        std::span<const FloatPiece> pieces, const FloatPoint& half, Sought sought);

/// For columns that are kept, at most so many to a side. The cost is that of one typical piece.
ColumnPlan plan_kept_columns(std::span<const ChartedPlane> planes, std::size_t axis,
                             std::span<const FloatPiece> typical, const FloatPoint& half,
                             std::size_t side);

}  // namespace exact4::detail::partition
