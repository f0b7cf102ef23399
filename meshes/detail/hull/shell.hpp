#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include <exact4/meshes/detail/insertion/span.hpp>
#include <exact4/meshes/meshing_options.hpp>

namespace exact4::detail::convex {

/// Simplices that cover the boundary of a hull. Their corners may include points within its faces.
struct Shell {
  /// Positions among the points, simplex after simplex.
  std::vector<std::uint32_t> corners;
  /// The neighbours that lie in one hyperplane.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> coplanar;
};

/// For distinct points with these ids, which span their space of 1 to 6 dimensions by `simplex`.
Shell shell_of(const PointSet& points, std::vector<std::uint32_t> ids,
               const std::vector<std::uint32_t>& simplex, const MeshingOptions& options);

}  // namespace exact4::detail::convex
