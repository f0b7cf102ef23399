#include <exact4/io/hyperplane_text.hpp>

#include <algorithm>

#include <exact4/io/detail/polynomial_parser.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {

Hyperplane parse_hyperplane(std::string_view equation, std::span<const std::string> variables,
                            const ReadOptions& options) {
  if (variables.size() > 4) throw ArgumentError("a hyperplane has at most four variables");
  if (std::ranges::count(equation, '=') > 1) {
    throw ArgumentError(detail::excerpt(equation) + " has more than one '='");
  }
  const detail::DefaultFloatMode float_mode;
  detail::PolynomialParser parser(equation, variables, options);
  Polynomial difference = parser.sum();
  if (!parser.take("=")) parser.fail(parser.position(), "expected '=', as in w=1/2");
  difference -= parser.sum();
  parser.expect_end();
  if (difference.degree() != 1 || difference.variable_count() > 4) {
    throw ArgumentError(detail::excerpt(equation) + " is not a linear equation in the four axes");
  }
  const auto slope = [&](std::size_t axis) { return difference.derivative(axis)(Point()); };
  return {Point(slope(0), slope(1), slope(2), slope(3)), -difference(Point())};
}

}  // namespace exact4
