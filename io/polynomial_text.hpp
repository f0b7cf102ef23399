#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <exact4/algebra/polynomial.hpp>
#include <exact4/io/read.hpp>

namespace exact4 {

/// Reads text such as "x^2*y - 3/2*(z+1)". The variables are x y z w, or x1 x2 ..., unless
/// `variables` names them. A decimal has its face value, unless it spells a coordinate of
/// `options.input`. Throws ArgumentError, naming the column, and LimitError past the limits of
/// Polynomial, `max_digits` or 200 nested parentheses.
Polynomial parse_polynomial(std::string_view text, std::span<const std::string> variables = {},
                            const ReadOptions& options = {});

struct PolynomialSystem {
  std::vector<Polynomial> polynomials;
  /// Those that were named; or else x y z w, or x1 x2 ..., up to the last that occurs, and at least
  /// one.
  std::vector<std::string> variables;
};

/// The same for polynomials in one space, which cannot mix x y z w with x1 x2 ...
PolynomialSystem parse_polynomials(std::span<const std::string> texts,
                                   std::span<const std::string> variables = {},
                                   const ReadOptions& options = {});

}  // namespace exact4
