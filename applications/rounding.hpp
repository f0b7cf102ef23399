#pragma once

#include <cstdint>

#include <exact4/kernel/mesh.hpp>

namespace exact4 {

/// Tetrahedra on the nearest doubles, and the harm that moving there did. They are still closed if
/// they were, so they are still a Solid.
struct Rounding {
  Mesh mesh;
  /// Vertices that fell on others.
  std::uint64_t merged_vertices = 0;
  /// Tetrahedra that are now flat.
  std::uint64_t collapsed = 0;
  /// Pairs of tetrahedra, neither flat, that now meet outside a common face.
  std::uint64_t crossings = 0;
  /// Regions whose winding number is now neither 0 nor 1, as a thin shell has turned inside out or
  /// passed through another. They are counted only if there is no other fault.
  std::uint64_t inversions = 0;

  bool is_sound() const noexcept {
    return merged_vertices + collapsed + crossings + inversions == 0;
  }
};

/// Rounds an outward boundary that has no such faults of its own, as a Boolean's has not, and
/// checks the outcome exactly. Throws ArgumentError unless the simplices are tetrahedra, and for a
/// coordinate beyond the range of doubles. `threads` is 0 for all.
Rounding round_and_check(const Mesh& tetrahedra, unsigned threads = 0);

}  // namespace exact4
