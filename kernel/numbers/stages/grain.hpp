#pragma once

#include <bit>
#include <cstdint>

#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/numbers/stages/operators.hpp>

namespace exact4::stages {

/// The stage of exact_sign that proves zeros on grids. All that it keeps of a number is a power of
/// two that divides it. A multiple of 2^e that the filter has shown to be smaller than that is 0.
class Grain : public Operators<Grain> {
 public:
  Grain() = default;
  Grain(double value) {
    const auto bits = std::bit_cast<std::uint64_t>(value) << 1;
    const auto biased = static_cast<int>(bits >> 53);
    // A subnormal gets half of its true grain, which divides it too.
    const int zeros = std::countr_zero(bits >> 1 | std::uint64_t{1} << 52);
    exponent_ = bits == 0 ? coarsest : biased - 1075 + zeros;
  }
  Grain(long double) = delete;
  template <std::integral Integer>
  Grain(Integer /*value*/) : exponent_(0) {}
  Grain(const Rational& value) : Grain(nearest(value.to_double(), value.is_double())) {}

  static Grain nearest(double value, bool is_exact) { return is_exact ? value : power(unknown); }

  friend Grain operator-(Grain number) { return number; }
  friend Grain abs(Grain number) { return number; }
  friend Grain operator+(Grain left, Grain right) {
    return left.exponent_ < right.exponent_ ? left : right;
  }
  friend Grain operator-(Grain left, Grain right) { return left + right; }
  friend Grain operator*(Grain left, Grain right) {
    const int sum = left.exponent_ + right.exponent_;
    return power(sum < unknown / 2 ? unknown : sum < coarsest ? sum : coarsest);
  }
  friend Grain operator/(Grain /*left*/, Grain /*right*/) { return power(unknown); }

  bool is_multiple_of_power(int exponent) const { return exponent <= exponent_; }

 private:
  static constexpr int coarsest = 1 << 12;
  /// No product climbs back from here.
  static constexpr int unknown = -(1 << 20);

  static Grain power(int exponent) {
    Grain grain;
    grain.exponent_ = exponent;
    return grain;
  }

  int exponent_ = coarsest;
};

}  // namespace exact4::stages
