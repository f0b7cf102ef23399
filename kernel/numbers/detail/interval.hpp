#pragma once

#include <gmpxx.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include <exact4/kernel/numbers/sign.hpp>

// Two kinds of closed interval with one interface. The result of each operation holds the exact
// result for all numbers in its operands.
namespace exact4::detail {

/// Needs rounding to nearest. After an overflow both ends are NaN, and so no test succeeds.
struct CoarseInterval {
  double low = 0;
  double high = 0;

  /// Holds whatever was rounded to these ends. A rounding moves x by at most 2^-53 |x|, and the
  /// margin is two ulps or more, so it survives its own rounding. The floor covers underflow.
  static CoarseInterval around(double low, double high) {
    low -= std::abs(low) * 0x1p-51 + 0x1p-500;
    high += std::abs(high) * 0x1p-51 + 0x1p-500;
    if (high - low < std::numeric_limits<double>::infinity()) return {low, high};
    return {std::numeric_limits<double>::quiet_NaN(), std::numeric_limits<double>::quiet_NaN()};
  }

  CoarseInterval operator-() const { return {-high, -low}; }
  friend CoarseInterval operator+(CoarseInterval a, CoarseInterval b) {
    return around(a.low + b.low, a.high + b.high);
  }
  friend CoarseInterval operator-(CoarseInterval a, CoarseInterval b) { return a + -b; }
  friend CoarseInterval operator*(CoarseInterval a, CoarseInterval b) {
    return hull(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
  }
  /// The divisor must have a sign.
  friend CoarseInterval operator/(CoarseInterval a, CoarseInterval b) {
    return hull(a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high);
  }
  CoarseInterval& operator+=(CoarseInterval other) { return *this = *this + other; }
  CoarseInterval& operator*=(CoarseInterval other) { return *this = *this * other; }

  /// Multiplies by 2^exponent.
  void scale(int exponent) {
    *this = around(std::ldexp(low, exponent), std::ldexp(high, exponent));
  }
  void average_with(CoarseInterval other) {
    *this = around((low + other.low) / 2, (high + other.high) / 2);
  }
  /// Of a positive interval.
  CoarseInterval square_root() const { return around(std::sqrt(low), std::sqrt(high)); }

  /// Every |x| is below 2^upper_exponent(), and if there is a sign at least 2^lower_exponent().
  long upper_exponent() const {
    return std::isnan(low) ? 1 << 20 : std::ilogb(std::max({-low, high, 0x1p-500})) + 1;
  }
  long lower_exponent() const { return std::ilogb(std::max(low, -high)); }

 private:
  static CoarseInterval hull(double a, double b, double c, double d) {
    return around(std::min(std::min(a, b), std::min(c, d)),
                  std::max(std::max(a, b), std::max(c, d)));
  }
};

/// From low / 2^bits to high / 2^bits. Operands share their number of bits.
struct FineInterval {
  mpz_class low;
  mpz_class high;
  long bits = 0;

  static FineInterval of(const mpq_class& low, const mpq_class& high, long bits);
  /// The interval must be finite.
  static FineInterval of(CoarseInterval interval, long bits);
  FineInterval with_bits(long new_bits) const;
  CoarseInterval coarse() const;

  FineInterval operator-() const { return {-high, -low, bits}; }
  friend FineInterval operator+(FineInterval a, const FineInterval& b) { return std::move(a += b); }
  friend FineInterval operator-(FineInterval a, const FineInterval& b) {
    a.low -= b.high;
    a.high -= b.low;
    return a;
  }
  friend FineInterval operator*(FineInterval a, const FineInterval& b) { return std::move(a *= b); }
  friend FineInterval operator/(const FineInterval& a, const FineInterval& b);
  FineInterval& operator+=(const FineInterval& other) {
    low += other.low;
    high += other.high;
    return *this;
  }
  FineInterval& operator*=(const FineInterval& other);
  void add_product(const mpz_class& factor, const FineInterval& other);

  void scale(long exponent);
  void average_with(const FineInterval& other) {
    *this += other;
    scale(-1);
  }
  FineInterval square_root() const;
  long upper_exponent() const;
  long lower_exponent() const;
};

CoarseInterval coarse_interval(const mpz_class& value);

template <class Interval>
bool has_sign(const Interval& x) {
  return x.low > 0 || x.high < 0;
}

/// The interval must have a sign.
template <class Interval>
Sign certain_sign(const Interval& x) {
  return x.low > 0 ? Sign::positive : Sign::negative;
}

template <class Interval>
bool is_below(const Interval& a, const Interval& b) {
  return a.high < b.low;
}

template <class Interval>
bool may_meet(const Interval& a, const Interval& b) {
  return !is_below(a, b) && !is_below(b, a);
}

/// Both must hold the same number.
template <class Interval>
void narrow(Interval& x, const Interval& other) {
  if (other.low > x.low) x.low = other.low;
  if (other.high < x.high) x.high = other.high;
}

}  // namespace exact4::detail
