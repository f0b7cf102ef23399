#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <exact4/structures/detail/engine.hpp>

// The vector code for one column. wide_count.hpp has the method and the terms.
namespace exact4::detail::partition {

/// The hyperplane w = a . x + b, as a and then b. No slope is above 1 in magnitude, nor b above 5.
using GraphPlane = std::array<float, 4>;

/// Hyperplanes that lie side by side in their chart's list, and the box round their slopes.
struct SlopeCluster {
  std::size_t first;
  std::size_t count;
  std::array<float, 3> slope;
  std::array<float, 3> spread;
};

/// One end of a piece, with x, y, z and w as its chart orders them. They are in [-1, 1].
struct ColumnEnd {
  std::array<float, 4> own;
  std::array<float, 4> other;
  std::uint32_t piece;
  bool is_last;
};

struct Column {
  std::span<const GraphPlane> planes;
  std::span<const SlopeCluster> clusters;
  std::span<const ColumnEnd> ends;
  /// Any point of [-1, 1]^3. The nearer to the ends, the thinner the windows.
  std::array<float, 3> middle;
  /// Whether a piece meets the hyperplane at this position, when one of its ends is too near to
  /// tell.
  std::function<bool(std::uint32_t piece, std::size_t plane)> decide;
};

/// Each end's term. Those of a piece's two ends add up to the number of hyperplanes that it meets.
std::vector<std::int64_t> count_in_column(const Column& column, Work& work);

}  // namespace exact4::detail::partition
