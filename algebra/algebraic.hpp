#pragma once

#include <compare>
#include <concepts>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include <exact4/algebra/univariate.hpp>
#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/numbers/sign.hpp>

namespace exact4 {
namespace detail {
class IsolatedRoot;
}  // namespace detail

/// The closed interval from `low` to `high`.
struct RationalInterval {
  Rational low;
  Rational high;

  friend bool operator==(const RationalInterval&, const RationalInterval&) = default;
};

/// An exact real algebraic number; real_roots() makes them. Copies are cheap, and safe to use from
/// different threads. Every answer depends on the value alone, not on how the number was made or
/// what it was asked before.
class Algebraic {
 public:
  Algebraic() noexcept = default;
  Algebraic(Rational value) noexcept : rational_(std::move(value)) {}
  /// Exactly the number's value. Throws ArgumentError for NaN and infinity.
  Algebraic(double value) : rational_(value) {}
  Algebraic(long double) = delete;
  template <std::integral Integer>
  Algebraic(Integer value) : rational_(value) {}

  /// The root in [low, high]. Throws ArgumentError unless there is just one distinct root there.
  Algebraic(const Univariate& polynomial, const Rational& low, const Rational& high);

  Sign sign() const;
  /// Nothing if the number is irrational.
  std::optional<Rational> to_rational() const;

  /// The nearest double, ties to even; infinite beyond the range of doubles.
  double to_double() const;
  /// The greatest double that is not above the number, or minus infinity.
  double to_double_down() const;
  /// The least double that is not below the number, or infinity.
  double to_double_up() const;

  /// The nearest multiples of 2^-bits on both sides, which are equal if the number is one.
  /// Throws ArgumentError if bits is negative, and LimitError if it exceeds 2^24.
  RationalInterval enclosure(int bits) const;

  /// Irreducible, with coprime integer coefficients, the leading one positive.
  Univariate minimal_polynomial() const;
  /// Holds no other root of the minimal polynomial. A single point if the number is rational.
  RationalInterval isolating_interval() const;
  /// As a Rational prints, or such as "root of x^2 - 2 in [1, 2]".
  std::string to_string() const;

  /// Arithmetic throws LimitError if the degrees of the operands multiply to more than 1024.
  Algebraic operator-() const;
  friend Algebraic operator+(const Algebraic& left, const Algebraic& right);
  friend Algebraic operator-(const Algebraic& left, const Algebraic& right);
  friend Algebraic operator*(const Algebraic& left, const Algebraic& right);
  /// Throws ArgumentError if `right` is zero.
  friend Algebraic operator/(const Algebraic& left, const Algebraic& right);
  friend bool operator==(const Algebraic& left, const Algebraic& right);
  friend std::strong_ordering operator<=>(const Algebraic& left, const Algebraic& right);
  friend std::ostream& operator<<(std::ostream& stream, const Algebraic& value);

 private:
  friend struct detail::AlgebraAccess;
  Rational rational_;  // The value, unless there is a root.
  std::shared_ptr<const detail::IsolatedRoot> root_;
};

/// The root that is not negative. Throws ArgumentError for a negative number.
Algebraic sqrt(const Algebraic& value);

Sign sign_at(const Univariate& polynomial, const Algebraic& x);

/// No number converts to `value`, so abs(-3) stays the C library's.
template <std::same_as<Algebraic> Number>
Number abs(const Number& value) {
  return value.sign() == Sign::negative ? -value : value;
}

}  // namespace exact4

template <>
struct std::numeric_limits<exact4::Algebraic> : exact4::detail::ExactLimits<exact4::Algebraic> {};
