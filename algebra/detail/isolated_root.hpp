#pragma once

#include <mutex>

#include <exact4/algebra/detail/access.hpp>

namespace exact4::detail {

/// A simple root of a polynomial. It remembers the narrowest interval found so far, under a lock.
class IsolatedRoot {
 public:
  IsolatedRoot(Univariate polynomial, DyadicInterval interval, bool is_minimal = false);

  const Univariate& polynomial() const { return polynomial_; }
  const IntegerPolynomial& integers() const { return numerator_of(polynomial_); }
  Univariate minimal_polynomial() const;

  /// Isolating, as it stands.
  DyadicInterval interval() const;
  /// Isolating, and at most 2^-bits wide.
  DyadicInterval interval(long bits) const;
  /// As grid_cell() gives it.
  DyadicInterval cell(long bits) const;

  /// The sign of this number minus the other.
  int compare(const mpq_class& other) const;
  int compare(const IsolatedRoot& other) const;
  int sign_of(const IntegerPolynomial& p) const;

 private:
  Univariate polynomial_;
  mutable std::mutex mutex_;
  mutable DyadicInterval interval_;
  mutable Univariate minimal_;  // Zero until it is known.
};

}  // namespace exact4::detail
