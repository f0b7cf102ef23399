#pragma once

#include <exact4/algebra/detail/budget.hpp>
#include <exact4/algebra/detail/integer_polynomial.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/interval.hpp>

// The ladder of precisions: doubles, then 128, 256, 512, ... bits after the point. Code that is
// written once for both kinds of interval takes one of these.
namespace exact4::detail::cad {

struct Coarse {
  using Interval = CoarseInterval;
  using End = double;

  int rung() const { return 0; }
  /// How often [0, 2^exponent] can be cut with exact ends; negative if it is out of range.
  long exact_depth(long exponent) const { return exponent < 400 ? 50 : -1; }
  End power_of_two(long exponent) const { return std::ldexp(1.0, static_cast<int>(exponent)); }
  static End shifted_down(End end, int count) { return end / (1 << count); }
  Interval between(End low, End high) const { return {low, high}; }
  Interval integer(const mpz_class& value) const { return coarse_interval(value); }
  Interval integer(int value) const { return between(value, value); }
  /// Work in doubles is paid for in bulk, by the callers.
  void spend(double /*products*/, long /*whole_bits*/) const {}
};

struct Fine {
  using Interval = FineInterval;
  using End = mpz_class;

  Budget* budget;
  int tier = 0;

  long bits() const { return 128L << tier; }
  Fine& operator++() {
    if (2 * bits() > max_precision) {
      throw LimitError("a sample point exceeds the limit of " + std::to_string(max_precision) +
                       " bits of precision");
    }
    ++tier;
    return *this;
  }

  int rung() const { return tier + 1; }
  long exact_depth(long exponent) const { return bits() + exponent - 1; }
  End power_of_two(long exponent) const { return mpz_class(1) << (bits() + exponent); }
  static End shifted_down(const End& end, int count) { return end >> count; }
  Interval between(End low, End high) const { return {std::move(low), std::move(high), bits()}; }
  Interval integer(const mpz_class& value) const {
    return between(value << bits(), value << bits());
  }
  /// For products of intervals, of which one has about this many bits before the point.
  void spend(double products, long whole_bits) const {
    budget->spend(products * (60 + 2 * product_ticks(bits(), bits() + std::max(whole_bits, 0L))));
  }
};

}  // namespace exact4::detail::cad
