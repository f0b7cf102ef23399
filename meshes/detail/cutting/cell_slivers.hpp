#pragma once

#include <algorithm>
#include <vector>

#include <exact4/meshes/detail/cutting/cell_view.hpp>

namespace exact4::detail {

/// A tetrahedron less high than this, in a chart about 1 across, may owe its volume to rounding.
inline constexpr double sliver_height = 0.002;

/// The same oriented triangle, from its least corner.
inline Triangle least_first(Triangle triangle) {
  std::ranges::rotate(triangle, std::ranges::min_element(triangle));
  return triangle;
}

/// Replaces slivers among a bent cell's positive tetrahedra by thicker ones with the same boundary,
/// as far as it can. The cell gains the inner points for that.
void remove_slivers(CellView& cell, std::vector<Tetrahedron>& tetrahedra);

}  // namespace exact4::detail
