#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include <exact4/algebra/detail/budget.hpp>
#include <exact4/algebra/detail/integer_polynomial.hpp>
#include <exact4/kernel/numbers/sign.hpp>

namespace exact4::detail {

/// An immutable polynomial over the integers in a fixed number of variables, from 1 to 256, which
/// the operands of an operation share. Costly operations are paid for first, and throw LimitError
/// rather than ask FLINT for a result beyond max_degree or max_polynomial_bits.
class Multivariate {
 public:
  struct Term {
    mpz_class coefficient;
    std::vector<int> exponents;
  };
  struct Factor;

  /// Holds nothing, and may only be assigned to.
  Multivariate() = default;
  Multivariate(int variable_count, std::span<const Term> terms);
  Multivariate(int variable_count, const IntegerPolynomial& polynomial, int variable);

  int variable_count() const;
  std::size_t term_count() const;
  bool is_zero() const { return term_count() == 0; }
  /// The last variable that occurs; -1 for a constant.
  int main_variable() const;
  /// Whether no other variable occurs.
  bool is_only_in(int variable) const;
  /// -1 for zero.
  int degree(int variable) const;
  int total_degree() const;
  long height_bits() const;
  /// Later variables lead.
  Sign leading_sign() const;
  std::vector<Term> terms() const;
  /// No other variable may occur.
  IntegerPolynomial to_univariate(int variable) const;

  /// Of the powers 0 to degree(variable).
  std::vector<Multivariate> coefficients(int variable) const;
  /// The inverse of coefficients(). The list must not be empty.
  static Multivariate from_coefficients(std::span<const Multivariate> coefficients, int variable);

  Multivariate derivative(int variable) const;
  /// With coprime coefficients, the leading one positive.
  Multivariate primitive_part() const;

  Multivariate operator-() const;
  friend Multivariate operator-(const Multivariate& left, const Multivariate& right);
  friend bool operator==(const Multivariate& left, const Multivariate& right);
  /// Some total order.
  friend bool operator<(const Multivariate& left, const Multivariate& right);

  Multivariate times(const Multivariate& other, Budget& budget) const;
  Multivariate power(int exponent, Budget& budget) const;
  /// The divisor must divide this.
  Multivariate over(const Multivariate& divisor, Budget& budget) const;
  /// The remainder, up to a constant, by a divisor whose leading term is a power of one variable.
  Multivariate modulo(const Multivariate& divisor, Budget& budget) const;
  /// Irreducible and primitive, ascending. A constant has none.
  std::vector<Factor> factors(Budget& budget) const;

 private:
  struct Data;
  explicit Multivariate(std::shared_ptr<const Data> data) : data_(std::move(data)) {}
  template <class Fill>
  static Multivariate make(int variable_count, const Fill& fill);

  std::shared_ptr<const Data> data_;
};

struct Multivariate::Factor {
  Multivariate base;
  int multiplicity;
};

}  // namespace exact4::detail
