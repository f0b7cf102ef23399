#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <exact4/kernel/error.hpp>

// C and Python take a scene's edges apart from its triangles, where MovingMesh takes one list.
// This lies outside the namespace exact4, so that the shared library does not show it.
namespace exact4_bindings {

/// The corners of the triangles, and then of each edge as `a b b`. Throws ArgumentError if an edge
/// names no vertex.
inline std::vector<std::uint32_t> as_triangles(std::span<const std::uint32_t> triangles,
                                               std::span<const std::uint32_t> edges,
                                               std::size_t vertex_count) {
  std::vector<std::uint32_t> corners(triangles.begin(), triangles.end());
  for (std::size_t at = 0; at < edges.size(); at += 2) {
    if (const std::uint32_t id = std::max(edges[at], edges[at + 1]); id >= vertex_count) {
      throw exact4::ArgumentError("edge " + std::to_string(at / 2) + " names vertex " +
                                  std::to_string(id) + ", but the mesh has " +
                                  std::to_string(vertex_count));
    }
    corners.insert(corners.end(), {edges[at], edges[at + 1], edges[at + 1]});
  }
  return corners;
}

}  // namespace exact4_bindings
