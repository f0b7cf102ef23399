#pragma once

#include <cstdint>
#include <vector>

#include <exact4/meshes/detail/hull/integer_rows.hpp>

namespace exact4::detail::convex {

/// Just one of the two is not empty.
struct Interior {
  /// Its product with every row is positive. It has few digits.
  IntegerList vector;
  /// Rows with a positive combination that is 0. Whatever has no negative product with them has 0.
  std::vector<std::uint32_t> balanced;
};

/// There must be a row, and none may be 0.
Interior find_interior(const std::vector<IntegerList>& rows);

}  // namespace exact4::detail::convex
