#include <exact4/io/polynomial_text.hpp>

#include <algorithm>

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

PolynomialSystem parse_polynomials(std::span<const std::string> texts,
                                   std::span<const std::string> variables,
                                   const ReadOptions& options) {
  using Naming = detail::PolynomialParser::Naming;
  const detail::DefaultFloatMode float_mode;
  PolynomialSystem system{{}, {variables.begin(), variables.end()}};
  std::size_t count = 1;
  Naming naming = Naming::open;
  for (const std::string& text : texts) {
    detail::PolynomialParser parser(text, variables, options, naming);
    count = std::max(count, system.polynomials.emplace_back(parser.sum()).variable_count());
    parser.expect_end();
    naming = parser.naming();
  }
  for (std::size_t i = 0; variables.empty() && i < count; ++i) {
    system.variables.push_back(naming == Naming::numbered ? 'x' + std::to_string(i + 1)
                                                          : std::string(1, "xyzw"[i]));
  }
  return system;
}

}  // namespace exact4
