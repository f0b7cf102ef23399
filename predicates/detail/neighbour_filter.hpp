#pragma once

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {

/// Whether two simplices of R^4 share a vertex and are proved to meet only in the hull of those
/// that they share, as most neighbours in a mesh are. False proves nothing.
bool are_proper_neighbours(const ShapeView& first, const ShapeView& second);

}  // namespace exact4::detail
