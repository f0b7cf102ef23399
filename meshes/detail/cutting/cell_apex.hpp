#pragma once

#include <cstdint>
#include <optional>

#include <exact4/kernel/point.hpp>
#include <exact4/meshes/detail/cutting/cell_view.hpp>

namespace exact4::detail {

/// A point that sees all of a cell, so that the cell is a cone from it.
struct Apex {
  /// A point of the cell's chart, unless `inner` is set.
  std::uint32_t vertex = 0;
  std::optional<Point> inner;
  /// Roughly its least height over a triangle, in the chart.
  double height = 0;
};

/// Chooses the apex, if it finds any, for a cell of coherently oriented triangles. It prefers the
/// least vertex: faces are fans from their own least, so those round it then leave no sliver.
std::optional<Apex> choose_apex(const CellView& cell);

}  // namespace exact4::detail
