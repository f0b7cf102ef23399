#pragma once

#include <array>
#include <cstdint>

#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/numbers/stages/operators.hpp>

namespace exact4::stages {

/// The last stage of exact_sign: any rational. Sums and products of doubles are binary fractions,
/// which it holds in place, and which need no greatest common divisor. What is no such fraction, or
/// too long, becomes a Rational.
class Exact : public Operators<Exact> {
 public:
  // Clearing or copying the unused words would cost as much as the arithmetic.
  Exact() noexcept : size_(0) {}
  Exact(const Exact& other) noexcept : Exact() { *this = other; }
  Exact& operator=(const Exact& other) noexcept;
  ~Exact() = default;

  /// Throws ArgumentError for NaN and infinity.
  Exact(double value);
  Exact(long double) = delete;
  template <std::integral Integer>
  Exact(Integer value)
      : Exact(fits_a_double(value) ? Exact(static_cast<double>(value)) : Exact(Rational(value))) {}
  Exact(const Rational& value) : Exact() { set(value); }

  friend Exact operator-(const Exact& number);
  friend Exact abs(const Exact& number) {
    return number.sign() == Sign::negative ? -number : number;
  }
  friend Exact operator+(const Exact& left, const Exact& right) { return {left, right, false}; }
  friend Exact operator-(const Exact& left, const Exact& right) { return {left, right, true}; }
  friend Exact operator*(const Exact& left, const Exact& right);
  /// Throws ArgumentError if `right` is zero.
  friend Exact operator/(const Exact& left, const Exact& right);

  Sign sign() const { return is_short() ? detail::sign_of(size_) : long_.sign(); }

 private:
  static constexpr int capacity = 14;

  /// The sum, or the difference.
  Exact(const Exact& left, const Exact& right, bool subtracts);
  void set(const Rational& value);
  bool is_short() const { return long_.is_double(); }
  Rational to_rational() const;
  /// Takes the first `length` words, and drops the zeros at both of their ends.
  void finish(int length, int shift, bool is_negative);

  Rational long_;  // Zero if the words hold the value, and else no double.
  int size_;       // The number of words, negated for a negative value.
  int shift_ = 0;  // Word i counts 2^(64 (shift_ + i)).
  std::array<std::uint64_t, capacity> words_;
};

}  // namespace exact4::stages
