#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/topology.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {

/// The unit cube as 24 pentatopes, one for each order of the axes. Half are reversed.
inline Mesh kuhn_cube() {
  Mesh mesh{{}, 5, {}};
  for (int v = 0; v < 16; ++v) mesh.vertices.emplace_back(v & 1, v >> 1 & 1, v >> 2 & 1, v >> 3);
  std::array<std::uint32_t, 4> steps{1, 2, 4, 8};
  do {
    mesh.corners.push_back(0);
    for (const std::uint32_t step : steps) mesh.corners.push_back(mesh.corners.back() + step);
  } while (std::next_permutation(steps.begin(), steps.end()));
  return mesh;
}

inline Mesh joined(Mesh first, const Mesh& second) {
  first.corners_per_simplex = second.corners_per_simplex;
  for (const std::uint32_t corner : second.corners)
    first.corners.push_back(corner + first.vertices.size());
  first.vertices.insert(first.vertices.end(), second.vertices.begin(), second.vertices.end());
  return first;
}

/// With the corners of each simplex in a random order.
inline Mesh scrambled(Mesh mesh, std::uint64_t seed) {
  Random random(seed);
  for (std::size_t at = 0; at < mesh.corners.size(); at += mesh.corners_per_simplex) {
    std::span corners(&mesh.corners[at], mesh.corners_per_simplex);
    random.shuffle(corners);
  }
  return mesh;
}

inline Mesh inside_out(Mesh mesh) {
  for (std::size_t at = 0; at < mesh.corners.size(); at += 4) {
    std::swap(mesh.corners[at], mesh.corners[at + 3]);
  }
  return mesh;
}

inline Mesh box(const Rational& side, const Point& corner) {
  return Transform::scaling(side).then(Transform::translation(corner))(boundary(kuhn_cube()));
}

}  // namespace exact4::test
