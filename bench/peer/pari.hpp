#pragma once

#include <span>
#include <vector>

#include <exact4/algebra/univariate.hpp>

namespace exact4::bench::peer {

/// Polynomials with integer coefficients, converted for PARI beforehand.
class PariPolynomials {
 public:
  explicit PariPolynomials(std::span<const Univariate> polynomials);
  PariPolynomials(const PariPolynomials&) = delete;
  PariPolynomials& operator=(const PariPolynomials&) = delete;
  ~PariPolynomials();

  /// Runs polrootsreal on each at 64 bits, and drops the results.
  void solve_all() const;

  /// The exact values of the floating-point numbers that it returns for one of them.
  std::vector<Rational> roots(std::size_t index) const;

 private:
  std::vector<long*> polynomials_;
};

}  // namespace exact4::bench::peer
