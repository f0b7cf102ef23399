#pragma once

#include <span>
#include <string>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/structures/index.hpp>

#include "boundary.hpp"

// NOLINTNEXTLINE(readability-identifier-naming)
struct exact4_index : exact4::Index {
  using Index::Index;
};

namespace exact4::detail::c_api {

/// Four numbers for each point of `dimension`.
inline std::vector<double> padded(std::span<const double> numbers, std::size_t dimension) {
  std::vector<double> whole(numbers.size() / dimension * 4);
  for (std::size_t at = 0; at < numbers.size(); ++at) {
    whole[at / dimension * 4 + at % dimension] = numbers[at];
  }
  return whole;
}

inline Mesh mesh_from(std::int32_t dimension, const double* vertices, std::size_t vertex_count,
                      const std::uint32_t* corners, std::size_t simplex_count,
                      std::int32_t corners_per_simplex) {
  if (dimension < 2 || dimension > 4) {
    throw ArgumentError("the dimension must be 2, 3 or 4, not " + std::to_string(dimension));
  }
  if (corners_per_simplex < 1) throw ArgumentError("a simplex has at least one corner");
  const auto numbers = padded(array(vertices, vertex_count, dimension, "vertices"), dimension);
  const std::span ids = array(corners, simplex_count, corners_per_simplex, "corners");
  Mesh mesh{std::vector<Point>(vertex_count),
            static_cast<std::size_t>(corners_per_simplex),
            {ids.begin(), ids.end()}};
  for (std::size_t id = 0; id < vertex_count; ++id) {
    const double* const point = &numbers[4 * id];
    mesh.vertices[id] = {point[0], point[1], point[2], point[3]};
  }
  return mesh;
}

}  // namespace exact4::detail::c_api
