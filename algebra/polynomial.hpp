#pragma once

#include <concepts>
#include <cstddef>
#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include <exact4/algebra/univariate.hpp>
#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/owning_span.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4 {

/// A polynomial with rational coefficients in the variables 0, 1, 2, ..., of which the first four
/// are x, y, z and w. parse_polynomial() reads one. Copies are cheap, and safe to use from
/// different threads. Any operation throws LimitError rather than pass the limits below.
class Polynomial {
 public:
  static constexpr std::size_t max_variables = 256;
  static constexpr int max_degree = 1 << 16;
  /// For all terms together, as estimated before they are computed.
  static constexpr std::size_t max_bytes = std::size_t{1} << 28;

  struct Term {
    Rational coefficient;
    /// Of variable 0, 1, ...; those left out are 0.
    std::vector<int> exponents;

    friend bool operator==(const Term&, const Term&) = default;
  };

  /// The zero polynomial.
  Polynomial() noexcept = default;
  Polynomial(const Rational& constant);
  template <class Number>
  requires std::integral<Number> || std::same_as<Number, double> Polynomial(Number constant)
      : Polynomial(Rational(constant)) {}
  /// The sum of the terms. Throws ArgumentError for a negative exponent.
  explicit Polynomial(std::vector<Term> terms);
  explicit Polynomial(const Univariate& polynomial, std::size_t variable = 0);
  static Polynomial variable(std::size_t index);

  /// None is zero, and each has variable_count() exponents. They descend by total degree, and then
  /// lexicographically. The span lasts as long as this value or a copy of it.
  std::span<const Term> terms() const& noexcept;
  OwningSpan<Term> terms() const&& noexcept { return {terms(), terms_}; }
  /// One more than the last variable that occurs; 0 for a constant.
  std::size_t variable_count() const noexcept;
  bool is_zero() const noexcept { return terms_ == nullptr; }
  /// The total degree; -1 for the zero polynomial.
  int degree() const noexcept;
  int degree(std::size_t variable) const noexcept;

  // These throw ArgumentError if a variable that occurs gets no value.
  Rational operator()(std::span<const Rational> point) const;
  Rational operator()(const Point& point) const;
  /// Puts values[i] for variable i.
  Polynomial substitute(std::span<const Polynomial> values) const;
  /// The polynomial in t at from + t (to - from).
  Univariate on_segment(const Point& from, const Point& to) const;
  /// The polynomial in t0, t1, ... at p0 + t0 (p1 - p0) + t1 (p2 - p0) + ...
  /// Throws ArgumentError for no points.
  Polynomial on_flat(std::span<const Point> points) const;

  Polynomial derivative(std::size_t variable) const;
  /// Throws ArgumentError if more than one variable occurs.
  Univariate to_univariate() const;

  /// Such as "x^2*y - 3/2*z", which reads back unchanged. Without names the variables are x y z w,
  /// or x1 x2 ... if there are more than four. Throws ArgumentError for too few names.
  std::string to_string(std::span<const std::string> names = {}) const;

  Polynomial operator-() const;
  Polynomial& operator+=(const Polynomial& other) { return *this = *this + other; }
  Polynomial& operator-=(const Polynomial& other) { return *this = *this - other; }
  Polynomial& operator*=(const Polynomial& other) { return *this = *this * other; }

  friend Polynomial operator+(const Polynomial& left, const Polynomial& right);
  friend Polynomial operator-(const Polynomial& left, const Polynomial& right);
  friend Polynomial operator*(const Polynomial& left, const Polynomial& right);
  friend bool operator==(const Polynomial& left, const Polynomial& right);
  friend std::ostream& operator<<(std::ostream& stream, const Polynomial& polynomial);

 private:
  template <std::same_as<Polynomial> Base>
  friend Polynomial pow(const Base& base, int exponent);
  Polynomial raised_to(int exponent) const;

  std::shared_ptr<const std::vector<Term>> terms_;
};

/// Throws ArgumentError for a negative exponent. pow(p, 0) is 1 for every p.
/// No number converts to `base`, so pow(2.5, 2) stays the C library's.
template <std::same_as<Polynomial> Base>
Polynomial pow(const Base& base, int exponent) {
  return base.raised_to(exponent);
}

/// The determinant of Sylvester's matrix in this variable; zero if either polynomial is.
Polynomial resultant(const Polynomial& left, const Polynomial& right, std::size_t variable);

/// Such as b^2 - 4ac for a x^2 + b x + c. Throws ArgumentError if the variable does not occur.
Polynomial discriminant(const Polynomial& polynomial, std::size_t variable);

// The results below are primitive: coprime integer coefficients, the first one positive.

/// The product of the irreducible factors, each once. Zero stays zero.
Polynomial square_free_part(const Polynomial& polynomial);

struct PolynomialFactor {
  Polynomial base;
  int multiplicity = 1;
};

/// Irreducible over the rationals, by ascending degree. Their powers multiply to the polynomial up
/// to a constant, so a constant has none. Throws ArgumentError for zero.
std::vector<PolynomialFactor> factors(const Polynomial& polynomial);

}  // namespace exact4
