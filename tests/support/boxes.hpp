#pragma once

#include <algorithm>
#include <vector>

#include <exact4/solids/solid.hpp>
#include <tests/support/solids.hpp>

namespace exact4::test {

/// Tesseracts on the integer grid of [0, 4]^4, which overlap, touch and coincide. Each is mirrored
/// at random along the axes, so that neighbours cut a common wall differently.
class Boxes {
 public:
  Boxes(Random& random, int count) {
    for (int k = 0; k < count; ++k) {
      const auto side = static_cast<int>(random.between(1, 2));
      const auto next = [&] { return random.between(0, 2) / (random.one_in(2) ? 1 : 2); };
      const Box box{side, {next(), next(), next(), next()}, random.one_in(3) ? -1 : 1};
      Mesh cube = kuhn_cube();
      const std::uint64_t mirrors = random.bits() % 16;
      for (std::uint32_t& corner : cube.corners) corner ^= mirrors;
      cube = Transform::scaling(side).then(Transform::translation(box.corner))(cube);
      pentatopes = joined(pentatopes, cube);
      shells = joined(shells, box.sense > 0 ? boundary(cube) : inside_out(boundary(cube)));
      boxes_.push_back(box);
    }
  }

  /// Whether the solid of `pentatopes` or `shells` holds a point that is on no wall of the grid.
  bool holds(const Mesh& mesh, Fill fill, const Point& point) const {
    int winding = 0;
    for (const Box& box : boxes_) {
      const auto is_within = [&](double x) { return x > 0 && x < box.side; };
      if (!std::ranges::all_of((point - box.corner).to_doubles(), is_within)) continue;
      winding += mesh.corners_per_simplex == 5 ? 1 : box.sense;
    }
    return (fill == Fill::nonzero ? winding : winding % 2) != 0;
  }

  /// Of the grid's unit cubes at this w.
  static std::vector<Point> middles(double w) {
    std::vector<Point> points;
    points.reserve(64);
    for (int v = 0; v < 64; ++v)
      points.emplace_back((v & 3) + 0.5, (v >> 2 & 3) + 0.5, (v >> 4) + 0.5, w);
    return points;
  }

  Mesh pentatopes;
  /// Some face inward.
  Mesh shells;

 private:
  struct Box {
    int side;
    Point corner;
    int sense;
  };
  std::vector<Box> boxes_;
};

/// With corners in {-1, 0, 1}^4, so that many are flat or share a hyperplane.
inline Mesh lattice_pentatopes(Random& random, int count) {
  Mesh mesh{{}, 5, {}};
  const auto next = [&] { return random.between(-1, 1); };
  for (int corner = 0; corner < 5 * count; ++corner) {
    mesh.vertices.push_back({next(), next(), next(), next()});
    mesh.corners.push_back(corner);
  }
  return mesh;
}

}  // namespace exact4::test
