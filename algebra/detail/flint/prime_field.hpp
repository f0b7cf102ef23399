#pragma once

#include <cstdint>

namespace exact4::detail::flint {

/// Arithmetic modulo an odd prime below 2^63, in Montgomery's form: x is held as x 2^64.
class PrimeField {
 public:
  using Residue = std::uint64_t;

  explicit PrimeField(std::uint64_t prime) : prime_(prime), inverse_(prime), one_(-prime % prime) {
    // Newton's step doubles the correct bits, of which there are three at first.
    for (int step = 0; step < 5; ++step) inverse_ *= 2 - prime * inverse_;
    one_squared_ = static_cast<Residue>(Wide{one_} * one_ % prime);
  }

  std::uint64_t prime() const { return prime_; }
  Residue one() const { return one_; }
  Residue from(std::uint64_t value) const { return times(value, one_squared_); }
  std::uint64_t value_of(Residue a) const { return reduce(a); }

  Residue minus(Residue a, Residue b) const { return a - b + (prime_ & -Residue{a < b}); }
  Residue plus(Residue a, Residue b) const { return minus(a, prime_ - b); }
  Residue times(Residue a, Residue b) const { return reduce(Wide{a} * b); }
  /// a b + c d.
  Residue dot(Residue a, Residue b, Residue c, Residue d) const {
    return reduce(Wide{a} * b + Wide{c} * d);
  }
  Residue power(Residue base, std::uint64_t exponent) const {
    Residue result = one_;
    for (; exponent > 0; exponent /= 2, base = times(base, base)) {
      if (exponent % 2 == 1) result = times(result, base);
    }
    return result;
  }
  Residue inverse(Residue a) const { return power(a, prime_ - 2); }

 private:
  using Wide = __uint128_t;

  /// Divides by 2^64. The argument is below prime 2^64.
  Residue reduce(Wide a) const {
    const std::uint64_t multiple = static_cast<std::uint64_t>(a) * inverse_;
    return minus(static_cast<Residue>(a >> 64),
                 static_cast<Residue>(Wide{multiple} * prime_ >> 64));
  }

  std::uint64_t prime_;
  std::uint64_t inverse_;  // Modulo 2^64.
  Residue one_;
  Residue one_squared_;
};

}  // namespace exact4::detail::flint
