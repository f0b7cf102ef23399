#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <exact4/structures/detail/partition/packed_lists.hpp>

// Charts, their clusters and their columns. wide_count.hpp has the method and the terms.
namespace exact4::detail::partition {

using FloatPoint = std::array<float, 4>;

/// The hyperplane w = a . x + b, as a and then b. No slope is above 1 in magnitude, nor b above 5.
using GraphPlane = std::array<float, 4>;

/// Bounds the error of a GraphPlane's height over an end, in units of 2^-24. The coefficients that
/// it is made from are off by 8 at any point of the cell, which dividing by at least 0.2 makes 40.
/// Rounding the quotients adds 8, and rounding the end 4. No partial sum exceeds 9, so evaluating
/// adds 36.
inline constexpr float height_error = 96 * 0x1p-24F;

/// With the chart's steepest axis last.
inline FloatPoint in_chart(const FloatPoint& point, std::size_t axis) {
  return {point[(axis + 1) % 4], point[(axis + 2) % 4], point[(axis + 3) % 4], point[axis]};
}

struct ChartedPlane {
  GraphPlane plane;
  Id id;
};

/// Hyperplanes by their steepest axes.
struct ChartedPlanes {
  ChartedPlanes() = default;
  /// Those of the root's wide objects, relative to its centre.
  explicit ChartedPlanes(const PackedLists& lists);

  /// Takes the coefficients of x, y, z, w and 1 from a unit wedge. Returns the axis, or 4.
  std::size_t add(const std::array<float, 5>& coefficients, Id id);

  /// Nanoseconds for one piece to test all the chartless objects singly.
  double chartless_cost() const { return 300 * static_cast<double>(chartless.size()); }

  std::array<std::vector<ChartedPlane>, 4> by_axis;
  /// These miss [-1, 1]^4, or their coefficients have lost their accuracy.
  std::vector<Id> chartless;
};

/// Hyperplanes that lie side by side in their chart's list, and the box round their slopes.
struct SlopeCluster {
  std::size_t first;
  std::size_t count;
  std::array<float, 3> slope;
  std::array<float, 3> spread;
};

struct Chart {
  Chart() = default;
  Chart(std::size_t steepest_axis, std::vector<ChartedPlane> members, std::size_t cluster_count);

  std::span<const GraphPlane> planes_of(const SlopeCluster& cluster) const {
    return std::span(planes).subspan(cluster.first, cluster.count);
  }

  std::size_t axis = 0;
  std::vector<GraphPlane> planes;
  std::vector<Id> ids;
  std::vector<SlopeCluster> clusters;
};

/// One end of a piece, with x, y, z and w as its chart orders them.
struct ColumnEnd {
  FloatPoint own;
  FloatPoint other;
  std::uint32_t query;
  bool is_last;
};

/// A piece by its ends, which are in [-1, 1]^4.
struct FloatPiece {
  FloatPiece() = default;
  /// Relative to `centre`.
  FloatPiece(const Path& path, const QueryPiece& piece, const FloatPoint& centre = {});

  ColumnEnd end(bool is_last, std::size_t axis) const {
    return {in_chart(ends[is_last ? 1 : 0], axis), in_chart(ends[is_last ? 0 : 1], axis), query,
            is_last};
  }

  std::array<FloatPoint, 2> ends{};
  std::uint32_t query = 0;
};

/// The columns of one chart. Any end may go to any column, but the nearest is fastest.
struct ColumnGrid {
  std::size_t size() const { return side * side * side; }
  std::size_t column_of(const FloatPoint& point) const;
  std::array<float, 3> middle_of(std::size_t column) const;

  /// Columns along each of the three axes.
  std::size_t side;
  /// The half-widths of the cell, in the chart's order.
  FloatPoint half;
};

/// Some of the ends in one column.
struct Column {
  const Chart& chart;
  std::span<const ColumnEnd> ends;
  std::array<float, 3> middle;
};

/// What a search of columns finds. The first puts both ends of a piece in columns, and the second
/// only its start.
enum class Sought { counts, crossings };

/// Shares out the pieces' ends, and visits the columns in parallel.
void for_each_column(const Chart& chart, const ColumnGrid& grid, std::span<const FloatPiece> pieces,
                     Sought sought, const Progress& progress,
                     const std::function<void(const Column&)>& visit);

}  // namespace exact4::detail::partition
