#pragma once

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/rational.hpp>

namespace exact4 {

/// Whether the mesh is pentatopes, or tetrahedra that are closed.
bool is_solid(const Mesh& mesh);

/// A solid's exact 4-volume, never negative.
/// - Pentatopes: the sum of their volumes.
/// - Tetrahedra that are oriented: each point counts with its winding number.
/// - Tetrahedra that are closed but not oriented are filled even-odd.
///
/// Throws ArgumentError unless the mesh is a solid or empty. `threads` is 0 for all.
Rational volume(const Mesh& solid, unsigned threads = 0);

}  // namespace exact4
