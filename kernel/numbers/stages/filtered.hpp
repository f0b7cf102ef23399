#pragma once

#include <bit>
#include <cstdint>
#include <optional>

#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/numbers/stages/operators.hpp>

namespace exact4::stages {

/// The filter stage of exact_sign: a double v that stands for a real x, with a magnitude m and a
/// count k of roundings such that
///
///     |v| <= m   and   |x - v| <= ((1 + u)^k - 1) m,   where u = 2^-53.
///
/// The magnitude runs through the same operations as the value, in the other half of one register,
/// so the bound costs little; the count is mostly known at compile time. Rounding is monotone,
/// which keeps the first law. Each operation derives the second. An overflow leaves the magnitude
/// infinite or NaN for good. All this needs the default floating-point mode.
class Filtered : public Operators<Filtered> {
 public:
  Filtered() = default;
  Filtered(double value) : Filtered(unrounded(detail::pinned(value)), 0) {}
  Filtered(long double) = delete;
  template <std::integral Integer>
  Filtered(Integer value)
      : Filtered(fits_a_double(value) ? Filtered(static_cast<double>(value))
                                      : Filtered(Rational(value))) {}
  Filtered(const Rational& value) : Filtered(nearest(value.to_double(), value.is_double())) {}

  /// A number that is given by its nearest double.
  static Filtered nearest(double value, bool is_exact) {
    return is_exact ? Filtered(value) : Filtered(Filtered(value).pair_ + floor(), 1);
  }

  friend Filtered operator-(const Filtered& number) {
    return {std::bit_cast<Pair>(std::bit_cast<Bits>(number.pair_) ^ Bits{sign_bit, 0}),
            number.roundings_};
  }
  friend Filtered abs(const Filtered& number) {
    return {std::bit_cast<Pair>(std::bit_cast<Bits>(number.pair_) & ~sign_bit), number.roundings_};
  }

  /// With c = (1 + u)^k - 1 for the greater count, the error is at most c (1 + u) m + u m. Of two
  /// exact numbers it is u |v|, so the difference of two near points is as good as any other.
  friend Filtered operator+(const Filtered& left, const Filtered& right) {
    const Pair sum = opaque(left.pair_ + right.pair_);
    const Count inherited = left.roundings_ > right.roundings_ ? left.roundings_ : right.roundings_;
    return inherited == 0 ? Filtered(unrounded(sum[0]), 1) : Filtered(sum, inherited + 1);
  }
  friend Filtered operator-(const Filtered& left, const Filtered& right) { return left + -right; }

  /// The factors' errors add up to ((1 + u)^(k + k') - 1) m m', which is rounded once more. An
  /// underflow loses less than u times the floor.
  friend Filtered operator*(const Filtered& left, const Filtered& right) {
    return {opaque(left.pair_ * right.pair_) + floor(),
            capped(left.roundings_ + right.roundings_ + 1)};
  }
  friend Filtered operator/(const Filtered& left, const Filtered& right);

  /// Nothing if the error may be as large as the value. So it never proves a zero.
  std::optional<Sign> sign() const {
    // Comparing bits is proof against -ffast-math, which assumes that nothing overflows.
    const std::uint64_t bound = error_bits();
    const std::uint64_t value = std::bit_cast<Bits>(pair_)[0];
    if (bound >= infinity_bits || (value & ~sign_bit) <= bound) return std::nullopt;
    return static_cast<Sign>(1 - 2 * static_cast<int>(value >> 63));
  }

  /// An e with |x - v| < 2^e, or nothing after an overflow.
  std::optional<int> error_exponent() const {
    const std::uint64_t bound = error_bits();
    if (bound >= infinity_bits) return std::nullopt;
    return static_cast<int>(bound >> 52) - 1022;
  }

 private:
  using Pair = double __attribute__((vector_size(16)));
  using Bits = std::uint64_t __attribute__((vector_size(16)));
  using Count = std::int64_t;
  static constexpr std::uint64_t sign_bit = std::uint64_t{1} << 63;
  static constexpr std::uint64_t infinity_bits = std::uint64_t{0x7ff} << 52;
  static constexpr Count too_many = 1 << 20;

  Filtered(Pair pair, Count roundings) : pair_(opaque(pair)), roundings_(roundings) {}

  /// Hides where a value came from, at no cost. Whatever the caller's flags, the compiler can then
  /// neither reorder two operations nor fuse them.
  static Pair opaque(Pair pair) {
#if defined(__x86_64__)
    asm("" : "+x"(pair));
#elif defined(__aarch64__)
    asm("" : "+w"(pair));
#else
    asm("" : "+m"(pair));
#endif
    return pair;
  }
  static Pair unrounded(double value) {
    return std::bit_cast<Pair>(std::bit_cast<Bits>(opaque(Pair{value, value})) &
                               Bits{~std::uint64_t{0}, ~sign_bit});
  }
  /// Added to a magnitude that may have underflowed. Even its square is normal, and so quick.
  static Pair floor() { return Pair{0, 0x1p-500}; }
  static Count capped(Count roundings) { return roundings < too_many ? roundings : too_many; }

  /// Below 2^20 roundings, (1 + u)^k - 1 < k u (1 + 2^-32). The rest covers this bound's own.
  std::uint64_t error_bits() const {
    if (roundings_ >= too_many) return infinity_bits;
    const double unit = static_cast<double>(roundings_) * 0x1.00000004p-53;
    return std::bit_cast<Bits>(detail::pinned(opaque(pair_ * unit) + 0x1p-1022))[1] & ~sign_bit;
  }

  Pair pair_{};  // v and m.
  Count roundings_ = 0;
};

}  // namespace exact4::stages
