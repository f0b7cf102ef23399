#pragma once

#include <optional>

#include <exact4/algebra/detail/isolation.hpp>

// Polynomials at dyadic points, in fixed point. The exact value has the degree times as many bits
// as the point, and few of them matter.
namespace exact4::detail {

/// About digits / 2^scale. The sign is exact, zero included.
struct PointValue {
  mpz_class digits;
  long scale = 0;
};

/// Remembers how much cancellation it met, since the next point is usually near the last.
class PointEvaluator {
 public:
  explicit PointEvaluator(const IntegerPolynomial& p) : p_(p) {}

  /// p(numerator / 2^scale), with a relative error below 2^-accuracy.
  void evaluate(const mpz_class& numerator, long scale, long accuracy, PointValue& value);

  int sign(const mpz_class& numerator, long scale);

 private:
  const IntegerPolynomial& p_;
  long spare_bits_ = 16;
  // Kept only for their memory.
  mpz_class x_;
  mpz_class term_;
  PointValue value_;
};

/// The sign that p has all over the interval, if interval arithmetic shows it. Never zero.
std::optional<int> sign_throughout(const IntegerPolynomial& p, const DyadicInterval& interval);

}  // namespace exact4::detail
