#pragma once

#include <cstdint>
#include <vector>

#include <exact4/structures/point_set.hpp>

// The order of insertion, which affects only speed. Points are dealt at random into rounds that
// grow, as random order keeps the meshes on the way small. A round follows a Z-curve, so that each
// point is found from the one before in a few steps, in cells that are still in the cache.
namespace exact4::detail::insertion {

struct Order {
  /// Positions in the point set. The corners of the first simplex come first, and are in no round.
  std::vector<std::uint32_t> ids;
  /// Where in `ids` each round starts, and where the last one ends.
  std::vector<std::uint32_t> round_starts;
};

/// Whether points are neighbours by their distance, or whatever each axis's unit is.
enum class Nearness { metric, affine };

Order order_of(const PointSet& points, std::vector<std::uint32_t> ids,
               const std::vector<std::uint32_t>& first_simplex, Nearness nearness);

}  // namespace exact4::detail::insertion
