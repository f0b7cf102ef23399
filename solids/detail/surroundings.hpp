#pragma once

#include <exact4/solids/detail/walls.hpp>

// Decides whether a point on a mesh is on the solid's boundary, or only on walls buried inside or
// outside it. Near the point, the winding number depends only on the direction, and each
// tetrahedron there is its *tangent cone*: a convex cone in a hyperplane. Arranging k cones takes
// k^3 faces, but one filled and one empty direction prove a boundary, and a deep cover needs no
// detail.
//
// So the directions are cut into convex *sectors* by the cones' hyperplanes, and the winding number
// is found at a sample of each. A sector is done once no cone reaches into it, or too few to bring
// its number to zero. Each cut takes one cone from both parts, so the search ends. All arithmetic
// is in integers; the samples and the order of the cuts are random, and affect only the time.
namespace exact4::detail {

/// Whether the solid fills either all of space near the point, or none of it. `walls` are the
/// tetrahedra that hold the point, and only their first weights count. `winding` is the number on
/// setting out towards `through`, which must lie in the hyperplane of none that is not flat.
bool is_uniform_round(const Point& point, const Walls& walls, Fill fill, const Point& through,
                      int winding);

}  // namespace exact4::detail
