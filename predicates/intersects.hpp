#pragma once

#include <exact4/kernel/shape.hpp>

namespace exact4 {

/// Whether the shapes have a point in common; touching counts. The order of the arguments, and of
/// the vertices of a simplex or flat, does not matter.
bool intersects(const Shape& first, const Shape& second);

/// Whether two simplices meet outside the convex hull of their shared vertices, as neighbours in a
/// valid mesh never do. Vertices are shared if their coordinates are equal.
/// Throws ArgumentError for shapes of any other kind.
bool intersects_improperly(const Shape& first, const Shape& second);

}  // namespace exact4
