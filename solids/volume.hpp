#pragma once

#include <cstddef>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/solid.hpp>

namespace exact4 {

/// Whether the mesh is pentatopes, or tetrahedra that are closed; or the like in a lower
/// `dimension`.
bool is_solid(const Mesh& mesh, int dimension = 4);

/// Triangles that cross cost far less than tetrahedra.
constexpr std::size_t default_max_crossings(int dimension) {
  return dimension == 4 ? 5000 : 50'000;
}

struct VolumeOptions {
  /// The most pairs of tetrahedra that may pass through each other. Those of a star polytope can
  /// make billions of faces.
  std::size_t max_crossings = default_max_crossings(4);
  /// 0 means all.
  unsigned threads = 0;
  /// The cap on the arrangement that is built if tetrahedra meet improperly.
  std::size_t max_bytes = ArrangementOptions().max_bytes;
};

/// The exact volume of the solid's points, each counted once. Throws CrossingLimitError or
/// MemoryLimitError past the options' limits. `progress` may start again from 0, for a later stage.
Rational volume(const Solid& solid, const VolumeOptions& options, const Progress& progress = {});

/// With the default limit for the solid's dimension.
Rational volume(const Solid& solid);

/// The same for Solid(solid), on so many threads.
Rational volume(const Mesh& solid, unsigned threads = 0);

/// Counts each point with its winding number, and gives the absolute value of the total. For
/// pentatopes that is the sum of their volumes. It looks for no crossings, so it is the quick way
/// to the volume of a mesh that is known to be clean, such as a Boolean's result.
///
/// Tetrahedra that are not oriented have only the parity of a winding number, and give their
/// volume(); only that uses the options. Throws ArgumentError unless the mesh is a solid or empty.
Rational winding_volume(const Mesh& solid, const VolumeOptions& options = {});

}  // namespace exact4
