#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>

#include <exact4/kernel/numbers/exact_limits.hpp>
#include <exact4/kernel/numbers/sign.hpp>

namespace exact4 {
namespace detail {
struct BigRational;
struct Access;
}  // namespace detail

/// An exact rational number of any size. One that a double can hold is kept as that double, with
/// no allocation. Copies are cheap, and safe to use from different threads.
class Rational {
 public:
  Rational() noexcept = default;
  Rational(const Rational& other) noexcept : nearest_(other.nearest_), big_(other.big_) {
    if (big_ != nullptr) retain(big_);
  }
  Rational(Rational&& other) noexcept
      : nearest_(other.nearest_), big_(std::exchange(other.big_, nullptr)) {
    if (big_ != nullptr) other.nearest_ = 0;
  }
  Rational& operator=(const Rational& other) noexcept { return *this = Rational(other); }
  Rational& operator=(Rational&& other) noexcept {
    Rational taken(std::move(other));
    nearest_ = taken.nearest_;
    std::swap(big_, taken.big_);
    return *this;
  }
  ~Rational() {
    if (big_ != nullptr) release(big_);
  }

  /// Exactly the double's value. Throws ArgumentError for NaN and infinity.
  Rational(double value);
  Rational(long double) = delete;
  /// Rational('5') would be 53.
  Rational(char) = delete;

  template <std::integral Integer>
  requires(sizeof(Integer) <= sizeof(std::uint64_t)) Rational(Integer value)
      : Rational(from_integer(
            static_cast<std::conditional_t<std::is_signed_v<Integer>, std::int64_t, std::uint64_t>>(
                value))) {}

  /// Throws ArgumentError if the denominator is zero.
  Rational(const Rational& numerator, const Rational& denominator);

  /// Reads what to_string() writes: an integer or "p/q". Throws ArgumentError for other text.
  explicit Rational(std::string_view text);

  /// The nearest double, ties to even; infinite beyond the range of doubles.
  double to_double() const noexcept { return nearest_; }
  /// Whether to_double() is exact.
  bool is_double() const noexcept { return big_ == nullptr; }

  Sign sign() const noexcept;
  Rational numerator() const;
  /// Positive, and coprime to the numerator.
  Rational denominator() const;
  /// The greatest integer that is not above the number.
  Rational floor() const;
  /// The least integer that is not below the number.
  Rational ceil() const;
  /// An integer, or "p/q" in lowest terms.
  std::string to_string() const;
  /// What std::hash gives. Equal numbers hash alike, however they were made.
  std::size_t hash() const;

  Rational operator-() const;
  Rational& operator+=(const Rational& other) { return *this = *this + other; }
  Rational& operator-=(const Rational& other) { return *this = *this - other; }
  Rational& operator*=(const Rational& other) { return *this = *this * other; }
  Rational& operator/=(const Rational& other) { return *this = *this / other; }

  friend Rational operator+(const Rational& left, const Rational& right);
  friend Rational operator-(const Rational& left, const Rational& right);
  friend Rational operator*(const Rational& left, const Rational& right);
  /// Throws ArgumentError if `right` is zero.
  friend Rational operator/(const Rational& left, const Rational& right);
  friend bool operator==(const Rational& left, const Rational& right);
  friend std::strong_ordering operator<=>(const Rational& left, const Rational& right);
  friend std::ostream& operator<<(std::ostream& stream, const Rational& value);

 private:
  friend struct detail::Access;
  static void retain(const detail::BigRational* big) noexcept;
  static void release(const detail::BigRational* big) noexcept;
  static Rational from_integer(std::int64_t value);
  static Rational from_integer(std::uint64_t value);

  double nearest_ = 0;                        // Never -0, so that equal values have equal bits.
  const detail::BigRational* big_ = nullptr;  // Shared among copies; null for a double.
};

// No number converts to `value` in these, so abs(-3) and floor(2.5) stay the C library's.

template <std::same_as<Rational> Number>
Number abs(const Number& value) {
  return value.sign() == Sign::negative ? -value : value;
}

template <std::same_as<Rational> Number>
Number floor(const Number& value) {
  return value.floor();
}

template <std::same_as<Rational> Number>
Number ceil(const Number& value) {
  return value.ceil();
}

}  // namespace exact4

template <>
struct std::hash<exact4::Rational> {
  std::size_t operator()(const exact4::Rational& value) const { return value.hash(); }
};

template <>
struct std::numeric_limits<exact4::Rational> : exact4::detail::ExactLimits<exact4::Rational> {};
