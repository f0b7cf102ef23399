#pragma once

#include <gmpxx.h>

#include <mutex>
#include <set>
#include <vector>

#include <exact4/kernel/numbers/rational.hpp>

// Exact sums of very many fractions whose denominators are products of a few numbers.
namespace exact4::detail::arrangement {

/// Keeps one copy of each number, so that equal ones have one address. Any thread may use it.
class Denominators {
 public:
  const mpz_class* keep(const mpz_class& value) {
    const std::lock_guard lock(mutex_);
    return &*values_.insert(value).first;
  }

 private:
  std::mutex mutex_;
  std::set<mpz_class> values_;
};

/// A fraction whose denominator stays a list of kept factors. The terms of a volume share their
/// vertices' denominators, so a sum finds a common one without any greatest common divisor.
struct Fraction {
  mpz_class numerator;
  /// Ascending by address.
  std::vector<const mpz_class*> factors;
};

Fraction sum_of(std::vector<Fraction> terms);

/// The fraction, divided by `divisor`.
Rational quotient(const Fraction& fraction, int divisor);

}  // namespace exact4::detail::arrangement
