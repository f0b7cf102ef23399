#pragma once

#include <array>
#include <span>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/predicates/moving_pair.hpp>

// Tight-Inclusion with its default settings, on one thread, through PyPI's ipctk in the Python that
// EXACT4_PYTHON names, or else in python3. Times are processor seconds. Throws Skipped without it.
namespace exact4::bench::peer {

using PairCoordinates = std::array<double, 24>;

struct Verdicts {
  /// For all queries, less as many empty calls.
  double seconds;
  std::vector<bool> collides;
};

Verdicts tight_inclusion(PairKind kind, std::span<const PairCoordinates> queries);

struct Step {
  double seconds;
  double size;
};

/// Its broad phase is timed; finding the mesh's edges is not.
Step collision_free_step(const Mesh& start, const Mesh& end);

}  // namespace exact4::bench::peer
