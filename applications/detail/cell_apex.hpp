#pragma once

#include <cstdint>
#include <optional>
#include <span>

#include <exact4/applications/detail/cut_face.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4::detail {

/// The point from which a cell is coned.
struct Apex {
  /// A vertex of the cell, unless `inner` is set.
  std::uint32_t vertex = 0;
  std::optional<Point> inner;
  /// Whether it fails to see all of the cell, so that the cone is only a signed sum.
  bool is_signed = false;
};

/// Chooses the apex for the cell that these coherently oriented triangles bound. It prefers the
/// least vertex: faces are fans from their own least, so those round it then leave no sliver.
Apex choose_apex(std::span<const Point> vertices, std::span<const Triangle> triangles);

}  // namespace exact4::detail
