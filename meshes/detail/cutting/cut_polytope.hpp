#pragma once

#include <cstdint>
#include <vector>

#include <exact4/meshes/polytope.hpp>

namespace exact4::detail {

struct PolytopeCut {
  /// Its tetrahedra agree within each shell, which may face either way. Shells are not counted.
  Triangulation triangulation;
  /// For each tetrahedron, a label of its shell, or `none` if it is flat. Empty for triangles.
  std::vector<std::uint32_t> shell_of;
};

/// All of triangulate() but turning the shells, which needs to know which of them are cavities.
/// Needs the default floating-point mode.
PolytopeCut cut_polytope(const Polytope& polytope, const TriangulationOptions& options);

}  // namespace exact4::detail
