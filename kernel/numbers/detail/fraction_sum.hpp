#pragma once

#include <gmpxx.h>

#include <map>

namespace exact4::detail {

/// A sum of many fractions. Few denominators occur in most meshes, so nearly all additions are of
/// integers.
class FractionSum {
 public:
  /// The denominator must not be 0.
  void add(const mpz_class& numerator, const mpz_class& denominator) {
    by_denominator_[denominator] += numerator;
  }
  void add(const FractionSum& other);
  /// The sum so far, which then starts again from zero.
  mpq_class take();

 private:
  std::map<mpz_class, mpz_class> by_denominator_;
};

}  // namespace exact4::detail
