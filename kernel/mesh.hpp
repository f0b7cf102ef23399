#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <exact4/kernel/point.hpp>
#include <exact4/kernel/shapes.hpp>

namespace exact4 {

/// Simplices of one dimension that share their vertices.
struct Mesh {
  std::vector<Point> vertices;
  /// 1 for points up to 5 for pentatopes; 0 only in an empty mesh.
  std::size_t corners_per_simplex = 0;
  /// Positions in `vertices`, simplex after simplex.
  std::vector<std::uint32_t> corners;

  std::size_t size() const noexcept {
    return corners_per_simplex == 0 ? 0 : corners.size() / corners_per_simplex;
  }
};

/// The mesh's simplices, in order. Throws ArgumentError if a corner names no vertex.
Shapes to_shapes(const Mesh& mesh);

/// The same simplices in the same order, with equal points joined into one vertex.
/// Throws ArgumentError for shapes of any other kind.
Mesh to_mesh(const Shapes& simplices);

}  // namespace exact4
