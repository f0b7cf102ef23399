#pragma once

#include <cstddef>
#include <span>

#include <exact4/kernel/mesh.hpp>

namespace exact4::bench::peer {

/// What a program made of the half-spaces behind some outward tetrahedra.
struct PolytopeRun {
  std::size_t vertices = 0;
  /// Only from Normaliz. lrs would need a second run, on the vertices.
  Rational volume;
  /// Processor time.
  double seconds = 0;
};

bool has_lrs_and_normaliz();

PolytopeRun run_lrs(std::span<const Mesh> convex_solids);
PolytopeRun run_normaliz(std::span<const Mesh> convex_solids);

}  // namespace exact4::bench::peer
