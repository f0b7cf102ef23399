#pragma once

#include <exact4/solids/detail/walls.hpp>

namespace exact4::detail {

/// Whether the solid fills either all of space near the point, or none of it. `walls` are the
/// tetrahedra that hold the point, and only their first weights count. `winding` is the number on
/// setting out towards `through`, which must lie in the hyperplane of none that is not flat.
bool is_uniform_round(const Point& point, const Walls& walls, Fill fill, const Point& through,
                      int winding);

}  // namespace exact4::detail
