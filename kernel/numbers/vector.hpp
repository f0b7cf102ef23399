#pragma once

#include <array>
#include <cstddef>
#include <type_traits>
#include <utility>

// The one small vector, over any number type. It has a namespace of its own, so that a program with
// `using namespace exact4` may keep its own Vector and dot; calls find these by their arguments.
namespace exact4::linear {

template <class Number, std::size_t Size>
struct Vector;

/// The vector of entry(0), entry(1), ... Each index is a std::integral_constant.
template <std::size_t Size, class Entry>
constexpr auto tabulate(const Entry& entry) {
  using Number = std::decay_t<decltype(entry(std::integral_constant<std::size_t, 0>()))>;
  return [&]<std::size_t... Index>(std::index_sequence<Index...>) {
    return Vector<Number, Size>{{{entry(std::integral_constant<std::size_t, Index>())...}}};
  }
  (std::make_index_sequence<Size>());
}

/// A std::array with arithmetic, each operation of which is the number type's own.
template <class Number, std::size_t Size>
struct Vector : std::array<Number, Size> {
  friend constexpr Vector operator+(const Vector& left, const Vector& right) {
    return tabulate<Size>([&](std::size_t i) -> Number { return left[i] + right[i]; });
  }
  friend constexpr Vector operator-(const Vector& left, const Vector& right) {
    return tabulate<Size>([&](std::size_t i) -> Number { return left[i] - right[i]; });
  }
  friend constexpr Vector operator-(const Vector& vector) {
    return tabulate<Size>([&](std::size_t i) -> Number { return -vector[i]; });
  }
  friend constexpr Vector operator*(const Number& factor, const Vector& vector) {
    return tabulate<Size>([&](std::size_t i) -> Number { return factor * vector[i]; });
  }
  friend constexpr Vector operator*(const Vector& vector, const Number& factor) {
    return factor * vector;
  }
  friend constexpr Vector operator/(const Vector& vector, const Number& divisor) {
    return tabulate<Size>([&](std::size_t i) -> Number { return vector[i] / divisor; });
  }
  constexpr Vector& operator+=(const Vector& other) { return *this = *this + other; }
  constexpr Vector& operator-=(const Vector& other) { return *this = *this - other; }
  constexpr Vector& operator*=(const Number& factor) { return *this = *this * factor; }
  constexpr Vector& operator/=(const Number& divisor) { return *this = *this / divisor; }
};

/// Summed from the first term on.
template <class Number, std::size_t Size>
constexpr Number dot(const Vector<Number, Size>& left, const Vector<Number, Size>& right) {
  return [&]<std::size_t... Axis>(std::index_sequence<Axis...>)->Number {
    return (... + (left[Axis] * right[Axis]));
  }
  (std::make_index_sequence<Size>());
}

template <class Number>
constexpr Vector<Number, 3> cross(const Vector<Number, 3>& a, const Vector<Number, 3>& b) {
  return {{{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}}};
}

/// The vector with one more entry at its end.
template <class Number, std::size_t Size>
constexpr Vector<Number, Size + 1> append(const Vector<Number, Size>& vector,
                                          const std::type_identity_t<Number>& last) {
  return tabulate<Size + 1>([&](std::size_t i) { return i < Size ? vector[i] : last; });
}

}  // namespace exact4::linear

namespace exact4::detail {

using linear::Vector;
using Vector3 = Vector<double, 3>;
using Vector4 = Vector<double, 4>;

}  // namespace exact4::detail

// For structured bindings.
// NOLINTBEGIN(bugprone-std-namespace-modification)
template <class Number, std::size_t Size>
struct std::tuple_size<exact4::linear::Vector<Number, Size>>
    : std::integral_constant<std::size_t, Size> {};

template <std::size_t Index, class Number, std::size_t Size>
struct std::tuple_element<Index, exact4::linear::Vector<Number, Size>> {
  using type = Number;
};
// NOLINTEND(bugprone-std-namespace-modification)
