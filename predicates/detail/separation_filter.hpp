#pragma once

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {

/// Whether one hyperplane proves that two simplices of R^4 meet only in the hull of their shared
/// vertices, if they have any. False proves nothing. Unlike signs of minors, this does not suffer
/// when the simplices lie in one flat, as neighbours in a mesh often do.
bool are_surely_proper(const ShapeView& first, const ShapeView& second);

}  // namespace exact4::detail
