#pragma once

#include <gmpxx.h>

#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include <exact4/kernel/exact_sign.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>

// Random formulas whose value is zero or nearly so, with their signs by GMP's rationals.
namespace exact4::test {

enum class Inputs { grid, long_mantissas, near_each_other, any_exponent, rationals };

inline constexpr std::array all_inputs{Inputs::grid, Inputs::long_mantissas,
                                       Inputs::near_each_other, Inputs::any_exponent,
                                       Inputs::rationals};

/// Steps that each add a value to a list. The result is the last value less the last argument.
struct DrawnFormula {
  struct Step {
    char operation;
    std::size_t left;
    std::size_t right;
  };

  std::vector<Step> steps;
  std::array<Rational, 5> arguments;
  Sign expected = Sign::zero;

  template <class Number>
  static Number apply(const Step& step, const std::vector<Number>& values) {
    const Number &left = values[step.left], &right = values[step.right];
    if (step.operation == '+') return left + right;
    if (step.operation == '-') return left - right;
    if (step.operation == '*') return left * right;
    if (step.operation == '/') return left / right;
    return step.operation == '|' ? Number(abs(left)) : Number(-left);
  }

  Sign sign() const {
    const auto formula = [&](const auto& given) {
      std::vector values(given.begin(), given.end() - 1);
      for (const Step& step : steps) values.push_back(apply(step, values));
      return values.back() - given.back();
    };
    return exact_sign(formula, arguments);
  }
};

inline Rational draw_input(Random& random, Inputs inputs) {
  const auto mantissa = static_cast<double>(random.between(-(1LL << 53), 1LL << 53));
  switch (inputs) {
    case Inputs::grid:
      return Rational(random.between(-6, 6), 4);
    case Inputs::long_mantissas:
      return std::ldexp(mantissa, static_cast<int>(random.between(-60, -45)));
    case Inputs::near_each_other:
      return 1.3 + std::ldexp(mantissa, static_cast<int>(random.between(-106, -90)));
    case Inputs::any_exponent:
      return std::ldexp(mantissa, static_cast<int>(random.between(-1130, 970)));
    default:
      return Rational(random.between(-30, 30), random.between(1, 30));
  }
}

/// Needs the default floating-point mode.
inline DrawnFormula draw_formula(Random& random, Inputs inputs, bool may_divide) {
  DrawnFormula formula;
  std::vector<mpq_class> values;
  for (std::size_t at = 0; at < 4; ++at) {
    formula.arguments[at] = draw_input(random, inputs);
    values.push_back(oracle::to_number(formula.arguments[at]));
  }
  for (auto count = random.between(1, 9); count > 0; --count) {
    DrawnFormula::Step step{"++---***|~/"[random.between(0, may_divide ? 10 : 9)],
                            values.size() - 1 - random.bits() % 2, random.bits() % values.size()};
    if (random.one_in(2)) std::swap(step.left, step.right);
    if (step.operation == '/' && values[step.right] == 0) step.operation = '*';
    formula.steps.push_back(step);
    values.push_back(DrawnFormula::apply(step, values));
  }
  const Rational value(std::string_view(values.back().get_str()));
  if (inputs == Inputs::rationals && random.one_in(2)) {
    formula.arguments[4] = value;
  } else if (abs(value) < 0x1p1023 && !random.one_in(4)) {
    formula.arguments[4] = value.to_double();
  }
  formula.expected =
      static_cast<Sign>(sgn(values.back() - oracle::to_number(formula.arguments[4])));
  return formula;
}

}  // namespace exact4::test
