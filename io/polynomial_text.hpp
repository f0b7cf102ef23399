#pragma once

#include <span>
#include <string>
#include <string_view>

#include <exact4/algebra/polynomial.hpp>
#include <exact4/io/read.hpp>

namespace exact4 {

/// Reads text such as "x^2*y - 3/2*(z+1)". The variables are x y z w, or x1 x2 ..., unless
/// `variables` names them. A decimal has its face value, unless it spells a coordinate of
/// `options.input`. Throws ArgumentError, naming the column, and LimitError past the limits of
/// Polynomial, `max_digits` or 200 nested parentheses.
Polynomial parse_polynomial(std::string_view text, std::span<const std::string> variables = {},
                            const ReadOptions& options = {});

}  // namespace exact4
