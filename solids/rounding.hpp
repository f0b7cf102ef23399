#pragma once

#include <cstdint>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/mesh.hpp>

namespace exact4 {

/// Mending changes no coordinate by more than this many units in the last place of the mesh's
/// largest coordinate on that axis.
inline constexpr int rounding_reach = 4;

/// Rounding harms the mesh, and no way was found to mend it. The message names the harm.
class RoundingError : public LimitError {
 public:
  using LimitError::LimitError;
};

struct RoundedMesh {
  Mesh mesh;
  /// For each simplex, the exact one that it is a moved part of. Ascending.
  std::vector<std::uint32_t> sources;
};

/// The mesh in doubles, with no fault that it did not have: no simplex becomes flat or reversed, no
/// two come to meet improperly, no shell turns inside out, and a closed or oriented mesh stays so.
/// Where the nearest doubles achieve that, they are the result. Otherwise vertices are moved and
/// welded and simplices split, all within `rounding_reach`. Slivers that collapse or cancel are
/// dropped, but every exact vertex has one of the result within that reach.
///
/// Simplices that cross something in the exact mesh may cross each other anew. So may all those of
/// a soup, which crosses itself and is too tangled or crowded to search in less than quadratic
/// time.
///
/// Throws RoundingError if mending fails, and ArgumentError for a mesh beyond the range of doubles.
/// `threads` is 0 for all; the result does not depend on it.
RoundedMesh round_and_mend(const Mesh& mesh, unsigned threads = 0);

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

/// Measures what the nearest doubles do to an outward boundary that has no such faults of its own,
/// as a Boolean's has not, and mends nothing. Throws ArgumentError unless the simplices are
/// tetrahedra or triangles in R^3, and for a coordinate beyond the range of doubles. `threads` is 0
/// for all.
Rounding round_and_check(const Mesh& tetrahedra, unsigned threads = 0);

}  // namespace exact4
