#pragma once

#include <memory>
#include <span>

#include <exact4/algebra/algebraic.hpp>
#include <exact4/algebra/detail/integer_polynomial.hpp>
#include <exact4/algebra/detail/isolation.hpp>
#include <exact4/algebra/univariate.hpp>

// The way between the public types and the integers inside them.
namespace exact4::detail {

/// In lowest terms, with a positive denominator.
struct UnivariateData {
  IntegerPolynomial numerator;
  mpz_class denominator;
};

/// The denominator must not be zero. Leading zeros are dropped.
Univariate to_univariate(IntegerPolynomial numerator, mpz_class denominator = 1);
Univariate to_univariate(std::span<const mpq_class> coefficients);

/// A positive multiple of the polynomial. The reference lives as long as the polynomial.
const IntegerPolynomial& numerator_of(const Univariate& polynomial);

/// Checks nothing and copies no coefficient: `interval` must isolate a root of `polynomial`.
Algebraic to_algebraic(const Univariate& polynomial, DyadicInterval interval);
/// The same for an interval between two doubles.
Algebraic to_algebraic(const Univariate& polynomial, double low, double high);

/// A polynomial with the number as a simple root. Cheap, and not always the minimal one.
Univariate defining_polynomial(const Algebraic& value);

/// An interval round the number, at most 2^-bits wide. It may be much narrower, depending on
/// earlier calls; Algebraic::enclosure() is the one to print.
DyadicInterval interval_of(const Algebraic& value, long bits);

struct AlgebraAccess {
  static const UnivariateData* data(const Univariate& p) { return p.data_.get(); }
  static Univariate make(std::shared_ptr<const UnivariateData> data) {
    Univariate p;
    p.data_ = std::move(data);
    return p;
  }
  /// Null if the number is held as a Rational.
  static const IsolatedRoot* root(const Algebraic& value) { return value.root_.get(); }
  static const Rational& rational(const Algebraic& value) { return value.rational_; }
  static Algebraic make(std::shared_ptr<const IsolatedRoot> root) {
    Algebraic value;
    value.root_ = std::move(root);
    return value;
  }
};

}  // namespace exact4::detail
