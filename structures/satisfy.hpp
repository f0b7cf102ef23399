#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <exact4/algebra/cad.hpp>
#include <exact4/structures/range.hpp>

namespace exact4 {

/// A point of R^n in the range, or nothing if that is empty. It is find_point() for a formula, and
/// throws as that does. If all the inequalities are strict, the point is rational.
std::optional<std::vector<Algebraic>> satisfy(const Range& range, std::size_t variable_count,
                                              const CadOptions& options = {});

}  // namespace exact4
