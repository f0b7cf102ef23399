#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/point.hpp>

namespace exact4::detail {

using Triangle = std::array<std::uint32_t, 3>;

struct FaceCut {
  /// They turn as the polygon does, and their boundaries add up to it.
  std::vector<Triangle> triangles;
  /// Whether some count negatively, as in a polygon that crosses itself.
  bool is_signed = false;
};

// Both cut the polygon whose corners are at `cycle` in `vertices`, adding no vertex. It may be
// bent, and touch itself. Fewer than three corners give no triangle.

/// For a face of a cell: a fan from the first corner, unless a thicker cut is needed.
FaceCut cut_face(std::span<const Point> vertices, std::span<const std::uint32_t> cycle);

/// For a polygon of a surface: the fan from the first corner, if all its triangles turn one way.
FaceCut cut_polygon(std::span<const Point> vertices, std::span<const std::uint32_t> cycle);

}  // namespace exact4::detail
