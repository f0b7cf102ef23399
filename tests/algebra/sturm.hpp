#pragma once

#include <gmpxx.h>

#include <random>
#include <vector>

#include <exact4/algebra/univariate.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4::test {

/// Counts distinct roots by Sturm's theorem in schoolbook rationals, sharing no method with the
/// library.
class Sturm {
 public:
  explicit Sturm(const Univariate& polynomial) {
    Coefficients p;
    for (int k = 0; k <= polynomial.degree(); ++k) {
      p.push_back(detail::to_mpq(polynomial.coefficient(k)));
    }
    build(p);
    // Dividing by the gcd lets the count work at multiple roots too.
    if (chain_.back().size() > 1) build(divide(p, chain_.back()));
  }

  /// In the closed interval.
  int count(const Rational& low, const Rational& high) const {
    const mpq_class a = detail::to_mpq(low);
    const mpq_class b = detail::to_mpq(high);
    return changes([&](const Coefficients& p) { return sign(p, a); }) -
           changes([&](const Coefficients& p) { return sign(p, b); }) +
           static_cast<int>(sign(chain_.front(), a) == 0);
  }

  int count() const {
    return changes([](const Coefficients& p) { return sgn(p.back()) * (p.size() % 2 ? 1 : -1); }) -
           changes([](const Coefficients& p) { return sgn(p.back()); });
  }

 private:
  using Coefficients = std::vector<mpq_class>;

  /// Returns the quotient and leaves the remainder.
  static Coefficients divide(Coefficients& p, const Coefficients& divisor) {
    Coefficients quotient(p.size() - divisor.size() + 1);
    for (std::size_t k = quotient.size(); k-- > 0; p.pop_back()) {
      quotient[k] = p.back() / divisor.back();
      for (std::size_t i = 0; i < divisor.size(); ++i) p[k + i] -= quotient[k] * divisor[i];
    }
    while (!p.empty() && p.back() == 0) p.pop_back();
    return quotient;
  }

  static int sign(const Coefficients& p, const mpq_class& x) {
    mpq_class value = 0;
    for (std::size_t k = p.size(); k-- > 0;) value = value * x + p[k];
    return sgn(value);
  }

  void build(const Coefficients& p) {
    chain_ = {p};
    Coefficients next;
    for (std::size_t k = 1; k < p.size(); ++k) next.emplace_back(p[k] * k);
    while (!next.empty()) {
      chain_.push_back(next);
      next = chain_[chain_.size() - 2];
      divide(next, chain_.back());
      for (mpq_class& c : next) c /= -abs(next.back());
    }
  }

  template <class SignOf>
  int changes(const SignOf& sign_of) const {
    int found = 0;
    int last = 0;
    for (const Coefficients& p : chain_) {
      const int now = sign_of(p);
      found += static_cast<int>(now * last < 0);
      if (now != 0) last = now;
    }
    return found;
  }

  std::vector<Coefficients> chain_;
};

inline Rational two_to(long exponent) {
  const mpq_class one = 1;
  return detail::to_rational(exponent < 0 ? mpq_class(one >> -exponent) : one << exponent);
}

inline int draw(std::mt19937_64& random, int least, int most) {
  return least + static_cast<int>(random() % (most - least + 1));
}

inline Rational draw_fraction(std::mt19937_64& random) {
  const int numerator = draw(random, -24, 24);
  return {numerator, draw(random, 1, 8)};
}

/// Of exactly this degree, with small fractions for coefficients.
inline Univariate draw_univariate(std::mt19937_64& random, int degree) {
  std::vector<Rational> coefficients(degree + 1);
  for (Rational& c : coefficients) c = draw_fraction(random);
  if (coefficients.back() == 0) coefficients.back() = 1;
  return Univariate(coefficients);
}

}  // namespace exact4::test
