// Solids of R^3 and R^2 on the integer grid, whose Booleans can be counted cube by cube.
#pragma once

#include <array>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {

using GridPoint = std::array<int, 3>;

struct GridBox {
  GridPoint low;
  GridPoint high;

  /// Within [0, 4], so that boxes often touch or share planes.
  static GridBox draw(Random& random) {
    GridBox box{};
    for (int axis = 0; axis < 3; ++axis) {
      box.low[axis] = static_cast<int>(random.between(0, 3));
      box.high[axis] = static_cast<int>(random.between(box.low[axis] + 1, 4));
    }
    return box;
  }

  /// Of the unit cube or square with this least corner.
  bool holds(const GridPoint& cube, int dimension = 3) const {
    for (int axis = 0; axis < dimension; ++axis) {
      if (cube[axis] < low[axis] || cube[axis] >= high[axis]) return false;
    }
    return true;
  }

  /// Outward. A bit of `diagonals` chooses the cut of each side.
  Mesh boundary(int dimension = 3, std::uint64_t diagonals = 0) const {
    Mesh mesh{{}, static_cast<std::size_t>(dimension), {}};
    for (int vertex = 0; vertex < 1 << dimension; ++vertex) {
      const auto on = [&](int axis) {
        return axis >= dimension ? 0 : ((vertex >> axis & 1) != 0 ? high : low)[axis];
      };
      mesh.vertices.emplace_back(on(0), on(1), on(2), 0);
    }
    if (dimension == 2) return {mesh.vertices, 2, {0, 1, 1, 3, 3, 2, 2, 0}};
    constexpr std::array<std::array<std::uint32_t, 4>, 6> sides{
        {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}}};
    for (const auto& side : sides) {
      for (const std::uint64_t k : {0, 1, 2, 0, 2, 3})
        mesh.corners.push_back(side[(k + diagonals % 2) % 4]);
      diagonals /= 2;
    }
    return mesh;
  }
};

/// All with coordinates from 0 to `side` - 1.
inline std::vector<GridPoint> grid_points(int side, int dimension = 3) {
  std::vector<GridPoint> points(std::size_t{1} * side * side * (dimension == 3 ? side : 1));
  for (int at = 0; at < std::ssize(points); ++at)
    points[at] = {at % side, at / side % side, at / side / side};
  return points;
}

}  // namespace exact4::test
