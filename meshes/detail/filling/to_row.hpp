#pragma once

#include <utility>

#include <exact4/kernel/numbers/detail/integer_vector.hpp>
#include <exact4/meshes/detail/filling/vertex_table.hpp>

namespace exact4::detail::meshing {

/// A point at w = 0, in the mesher's homogeneous integers.
inline Row to_row(const Point& point) {
  Homogeneous<4> exact = to_homogeneous(point);
  return {std::move(exact[4]), std::move(exact[0]), std::move(exact[1]), std::move(exact[2])};
}

}  // namespace exact4::detail::meshing
