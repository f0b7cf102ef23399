#pragma once

// Other types of numbers and points, to and from ours, without loss: what the target cannot hold
// exactly throws ArgumentError, as do NaN and infinity. This header serves the built-in types.
// <exact4/gmp.hpp>, mpfr.hpp, boost.hpp and eigen.hpp add those of their libraries.

#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <limits>
#include <type_traits>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4 {

/// Specialise it for a type of your own, with `static Rational read(const Number&)` and
/// `static void write(const Rational&, Number&)`.
template <class Number>
struct RationalConverter {};

namespace detail {

/// GMP's and MPFR's C types are arrays of one struct, or pointers to it.
template <class Number>
using ConverterOf =
    RationalConverter<std::remove_cv_t<std::remove_pointer_t<std::decay_t<Number>>>>;

template <class Number>
concept Readable = requires(const Number& number) {
  ConverterOf<Number>::read(number);
};

/// Such as Eigen's, which have overloads of their own.
template <class Type>
concept MatrixLike = requires(const Type& matrix) {
  matrix.rows();
};

inline void require_held(bool is_held) {
  if (!is_held) throw ArgumentError("the target cannot hold this number exactly");
}

}  // namespace detail

template <class Number>
requires detail::Readable<Number> Rational to_rational(const Number& number) {
  return detail::ConverterOf<Number>::read(number);
}

/// The target keeps its precision, and also its value if this throws ArgumentError.
template <detail::Readable Number>
void from_rational(const Rational& value, Number&& target) {
  detail::ConverterOf<Number>::write(value, target);
}

template <detail::Readable Number>
Number from_rational(const Rational& value) {
  Number target{};
  from_rational(value, target);
  return target;
}

namespace detail {

template <class At>
Point read_point(std::size_t dimension, const At& at) {
  if (dimension < 2 || dimension > 4) throw ArgumentError("a point takes 2 to 4 coordinates");
  std::array<Rational, 4> exact;
  for (std::size_t axis = 0; axis < dimension; ++axis) exact[axis] = exact4::to_rational(at(axis));
  return {exact[0], exact[1], exact[2], exact[3]};
}

template <class At>
void write_point(const Point& point, std::size_t dimension, const At& at) {
  if (dimension < 2 || dimension > 4) throw ArgumentError("a point gives 2 to 4 coordinates");
  for (std::size_t axis = 0; axis < 4; ++axis) {
    if (axis < dimension) {
      exact4::from_rational(point[axis], at(axis));
    } else if (point[axis] != 0) {
      throw ArgumentError("the target lacks an axis on which this point is not 0");
    }
  }
}

}  // namespace detail

/// From an array, vector or span of 2 to 4 numbers. The other coordinates are 0.
template <class Coordinates>
requires(!detail::MatrixLike<Coordinates>) && requires(const Coordinates& coordinates) {
  std::size(coordinates);
  exact4::to_rational(coordinates[0]);
}
Point to_point(const Coordinates& coordinates) {
  return detail::read_point(std::size(coordinates),
                            [&](std::size_t axis) -> decltype(auto) { return coordinates[axis]; });
}

/// To a std::array of 2 to 4 numbers, or a std::vector of 4. Coordinates left out must be 0.
template <class Coordinates>
requires(!detail::MatrixLike<Coordinates>) Coordinates from_point(const Point& point) {
  Coordinates target{};
  if constexpr (requires { target.resize(4); }) target.resize(4);
  detail::write_point(
      point, std::size(target), [&](std::size_t axis) -> auto& { return target[axis]; });
  return target;
}

/// The binary digits of numerator / denominator * 2^exponent, the least word first. Long numbers
/// of other libraries pass through this form. Any such form is read, but a zero denominator throws
/// ArgumentError, and an exponent beyond +-2^32 LimitError. The form that is written has coprime
/// odd integers with no leading zero word; for 0 it is the default below.
struct RationalWords {
  bool is_negative = false;
  std::vector<std::uint64_t> numerator;
  std::vector<std::uint64_t> denominator{1};
  std::int64_t exponent = 0;

  // These two are for the form that is written.
  bool is_dyadic() const { return denominator.size() == 1 && denominator[0] == 1; }
  bool is_integer() const { return is_dyadic() && exponent >= 0; }
};

template <>
struct RationalConverter<RationalWords> {
  static Rational read(const RationalWords& words);
  static void write(const Rational& value, RationalWords& target);
};

template <>
struct RationalConverter<Rational> {
  static Rational read(const Rational& number) { return number; }
  static void write(const Rational& value, Rational& target) { target = value; }
};

template <>
struct RationalConverter<double> {
  static Rational read(double number) { return number; }
  static void write(const Rational& value, double& target) {
    detail::require_held(value.is_double());
    target = value.to_double();
  }
};

// These two are compiled into the library, out of reach of the caller's -ffast-math.

template <>
struct RationalConverter<float> {
  static Rational read(const float& number);
  static void write(const Rational& value, float& target);
};

template <>
struct RationalConverter<long double> {
  static Rational read(const long double& number);
  static void write(const Rational& value, long double& target);
};

template <std::integral Integer>
requires std::constructible_from<Rational, Integer> &&
    (sizeof(Integer) <= sizeof(std::uint64_t)) struct RationalConverter<Integer> {
  static Rational read(Integer number) { return number; }
  static void write(const Rational& value, Integer& target) {
    const auto words = from_rational<RationalWords>(value);
    detail::require_held(words.is_integer() && value >= std::numeric_limits<Integer>::min() &&
                         value <= std::numeric_limits<Integer>::max());
    const std::uint64_t size = words.numerator.empty() ? 0 : words.numerator[0] << words.exponent;
    target = static_cast<Integer>(words.is_negative ? -size : size);
  }
};

}  // namespace exact4
