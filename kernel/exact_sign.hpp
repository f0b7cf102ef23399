#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <type_traits>

#include <exact4/kernel/numbers/determinant.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/numbers/stages/exact.hpp>
#include <exact4/kernel/numbers/stages/filtered.hpp>
#include <exact4/kernel/numbers/stages/grain.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4::stages {

template <class Value>
concept Scalar = std::integral<Value> || std::same_as<Value, float> ||
    std::same_as<Value, double> || std::same_as<Value, Rational>;

template <Scalar Value>
bool is_double(const Value& value) {
  if constexpr (std::same_as<Value, Rational>) return value.is_double();
  return true;
}
inline bool is_double(const Point& point) { return point.is_double(); }
template <class Value, std::size_t Size>
bool is_double(const std::array<Value, Size>& values) {
  for (const Value& value : values) {
    if (!is_double(value)) return false;
  }
  return true;
}

/// An argument as the formula gets it. With `AreDoubles`, no Rational in it has been rounded.
template <class Number, bool AreDoubles, Scalar Value>
Number convert(const Value& value) {
  if constexpr (std::same_as<Value, float>) {
    return static_cast<double>(detail::pinned(value));
  } else if constexpr (AreDoubles && std::same_as<Value, Rational>) {
    return value.to_double();
  } else {
    return value;
  }
}

template <class Number, bool AreDoubles>
linear::Vector<Number, 4> convert(const Point& point) {
  return linear::tabulate<4>([&](std::size_t axis) -> Number {
    if constexpr (std::same_as<Number, Exact>) {
      return point[axis];
    } else {
      return Number::nearest(point.to_doubles()[axis], AreDoubles || point.is_double());
    }
  });
}

template <class Number, bool AreDoubles, class Value, std::size_t Size>
auto convert(const std::array<Value, Size>& values) {
  return linear::tabulate<Size>(
      [&](std::size_t i) { return convert<Number, AreDoubles>(values[i]); });
}

template <class Number, bool AreDoubles, class Formula, class... Arguments>
Number run(const Formula& formula, const Arguments&... arguments) {
  using Result = decltype(formula(convert<Number, AreDoubles>(arguments)...));
  static_assert(std::same_as<std::decay_t<Result>, Number>,
                "exact_sign needs a formula that takes `auto` and returns a number made from that");
  return formula(convert<Number, AreDoubles>(arguments)...);
}

template <class Formula, class... Arguments>
[[gnu::flatten]] Filtered filter_doubles(const Formula& formula, const Arguments&... arguments) {
  return run<Filtered, true>(formula, arguments...);
}

template <class Formula, class... Arguments>
[[gnu::noinline]] Filtered filter_rationals(const Formula& formula, const Arguments&... arguments) {
  return run<Filtered, false>(formula, arguments...);
}

template <class Formula, class... Arguments>
[[gnu::flatten, gnu::noinline]] Grain grain_of(const Formula& formula,
                                               const Arguments&... arguments) {
  return run<Grain, true>(formula, arguments...);
}

template <class Formula, class... Arguments>
[[gnu::noinline]] Sign sign_exactly(const Formula& formula, const Arguments&... arguments) {
  return run<Exact, false>(formula, arguments...).sign();
}

}  // namespace exact4::stages

namespace exact4 {

/// The sign that `formula` has over the real numbers, whatever the compiler's flags, the
/// processor's floating-point mode and the arguments' exponents.
///
///     exact_sign([](auto a, auto b, auto c, auto d) { return a * d - b * c; }, x, y, z, w)
///
/// An argument is an integer, a float, a double or a Rational, which the formula gets as a number;
/// or a Point, or a std::array of any of these, which it gets as a linear::Vector. Numbers have
/// + - * / and abs, also with constants, but cannot be compared. Vectors have [], sums, multiples,
/// dot, cross, append and determinant.
///
/// The formula runs on up to three types of number, until one decides: in doubles with an error
/// bound, then for a proof of zero, then exactly. So it should have no side effects.
/// Throws ArgumentError if it computes with NaN or infinity, or divides by zero.
template <class Formula, class... Arguments>
Sign exact_sign(const Formula& formula, const Arguments&... arguments) {
  const detail::DefaultFloatMode float_mode;
  const bool are_doubles = (... && stages::is_double(arguments));
  const stages::Filtered estimate = are_doubles ? stages::filter_doubles(formula, arguments...)
                                                : stages::filter_rationals(formula, arguments...);
  if (const auto sign = estimate.sign()) return *sign;
  // The estimate is within its error of 0, so the true value is within twice that.
  if (const auto error = estimate.error_exponent(); error && are_doubles) {
    if (stages::grain_of(formula, arguments...).is_multiple_of_power(*error + 1)) return Sign::zero;
  }
  return stages::sign_exactly(formula, arguments...);
}

}  // namespace exact4
