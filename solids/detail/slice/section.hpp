#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include <exact4/solids/detail/walls.hpp>
#include <exact4/solids/slice.hpp>

// Step 1 of resolve.hpp: the sections of single simplices, cut so that neighbours agree.
namespace exact4::detail {

/// The axis nearest to the normal, which to_3d() drops. Throws ArgumentError for a zero normal.
std::size_t nearest_axis(const Point& normal);

Rational height_along(const Point& normal, const Point& point);

/// The sections of the simplices, without the nearest axis and at w = 0: segments for triangles,
/// triangles for tetrahedra, and positive tetrahedra for pentatopes. The two weights tell whether a
/// piece is in the limit of the slices from below, and from above. With `raw`, tetrahedra need not
/// be closed: each gives all that it has in the hyperplane, and no weight has a meaning.
///
/// `mesh` has no two equal vertices in use, and no flat pentatope. `sources` names its simplices.
Walls sections(const Mesh& mesh, std::span<const std::uint32_t> sources, bool raw,
               const Hyperplane& hyperplane);

/// Gives a mesh of sections back the axis that they lack.
Mesh placed_in(const Hyperplane& hyperplane, Mesh mesh);

}  // namespace exact4::detail
