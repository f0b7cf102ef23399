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

/// Cuts the polygon whose corners are at `cycle` in `vertices`, adding no vertex. A fan from the
/// first corner is preferred. Fewer than three corners give no triangle.
FaceCut cut_face(std::span<const Point> vertices, std::span<const std::uint32_t> cycle);

}  // namespace exact4::detail
