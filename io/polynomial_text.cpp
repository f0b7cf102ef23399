#include <exact4/io/polynomial_text.hpp>

#include <exact4/io/detail/polynomial_parser.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>

namespace exact4 {

Polynomial parse_polynomial(std::string_view text, std::span<const std::string> variables,
                            const ReadOptions& options) {
  const detail::DefaultFloatMode float_mode;
  detail::PolynomialParser parser(text, variables, options);
  Polynomial polynomial = parser.sum();
  parser.expect_end();
  return polynomial;
}

}  // namespace exact4
