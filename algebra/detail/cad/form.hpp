#pragma once

#include <cstdint>
#include <vector>

#include <exact4/algebra/detail/flint/multivariate.hpp>
#include <exact4/kernel/numbers/detail/interval.hpp>

namespace exact4::detail::cad {

/// A polynomial laid out for evaluation in intervals.
struct Expression {
  struct Power {
    int variable;
    int exponent;
  };
  struct Term {
    CoarseInterval coarse;
    mpz_class coefficient;
    /// Its powers run from the end of the previous term's up to here.
    std::size_t powers_end;
  };

  explicit Expression(Multivariate polynomial);

  Multivariate exact;
  long height_bits;
  std::vector<Term> terms;
  std::vector<Power> powers;
};

/// A polynomial in one variable, whose coefficients are polynomials in those before it.
struct Form {
  Form(Multivariate polynomial, int variable);

  int degree() const { return static_cast<int>(coefficients.size()) - 1; }

  Multivariate exact;
  std::vector<Expression> coefficients;
  /// The cost of finding its roots over a point in doubles.
  double coarse_ticks;
};

}  // namespace exact4::detail::cad
