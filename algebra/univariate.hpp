#pragma once

#include <initializer_list>
#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <exact4/kernel/numbers/rational.hpp>

namespace exact4 {
namespace detail {
struct UnivariateData;
struct AlgebraAccess;
}  // namespace detail

/// A polynomial in one variable with rational coefficients. Copies are cheap, and safe to use from
/// different threads. Any operation throws LimitError rather than pass degree 2^16 or 2^31 bits.
class Univariate {
 public:
  /// The zero polynomial.
  Univariate() noexcept = default;
  /// The constant term comes first: {-2, 0, 1} is x^2 - 2, and {5} is the constant 5.
  Univariate(std::initializer_list<Rational> coefficients);
  explicit Univariate(std::span<const Rational> coefficients);

  /// -1 for the zero polynomial.
  int degree() const noexcept;
  bool is_zero() const noexcept { return data_ == nullptr; }
  /// Zero for a power that is negative or above the degree.
  Rational coefficient(int power) const;

  Rational operator()(const Rational& x) const;
  Univariate derivative() const;
  /// Such as "x^2 - 3/2*x + 1".
  std::string to_string(std::string_view variable = "x") const;

  Univariate operator-() const;
  friend Univariate operator+(const Univariate& left, const Univariate& right);
  friend Univariate operator-(const Univariate& left, const Univariate& right);
  friend Univariate operator*(const Univariate& left, const Univariate& right);
  friend Univariate operator*(const Rational& factor, const Univariate& polynomial);
  /// Division with remainder. Both throw ArgumentError if `right` is zero.
  friend Univariate operator/(const Univariate& left, const Univariate& right);
  friend Univariate operator%(const Univariate& left, const Univariate& right);
  friend bool operator==(const Univariate& left, const Univariate& right);
  friend std::ostream& operator<<(std::ostream& stream, const Univariate& polynomial);

 private:
  friend struct detail::AlgebraAccess;
  std::shared_ptr<const detail::UnivariateData> data_;
};

/// Throws ArgumentError for a negative exponent. pow(p, 0) is 1 for every p.
Univariate pow(const Univariate& base, int exponent);

/// outer(inner(x)).
Univariate compose(const Univariate& outer, const Univariate& inner);

/// Zero if and only if either is zero or they share a complex root.
Rational resultant(const Univariate& left, const Univariate& right);

// The results below are primitive: coprime integer coefficients, the leading one positive.

/// Zero only if both are zero.
Univariate gcd(const Univariate& left, const Univariate& right);

/// The same roots, each once. Zero stays zero.
Univariate square_free_part(const Univariate& polynomial);

struct UnivariateFactor {
  Univariate base;
  int multiplicity = 1;
};

/// Coprime square-free factors, one for each multiplicity, ascending. Their powers multiply to the
/// polynomial up to a constant, so a constant has none. Throws ArgumentError for zero.
std::vector<UnivariateFactor> square_free_factors(const Univariate& polynomial);

/// The same with factors that are irreducible over the rationals, by degree and then coefficients.
std::vector<UnivariateFactor> factors(const Univariate& polynomial);

}  // namespace exact4
