#pragma once

#include <random>
#include <vector>

#include <exact4/algebra/polynomial.hpp>
#include <tests/algebra/sturm.hpp>

namespace exact4::test {

/// Of at most this degree, with up to a dozen terms.
inline Polynomial draw_polynomial(std::mt19937_64& random, int variables, int degree) {
  std::vector<Polynomial::Term> terms(draw(random, 1, 12));
  for (Polynomial::Term& term : terms) {
    term = {draw_fraction(random), std::vector<int>(variables)};
    for (int k = draw(random, 0, degree); k > 0; --k) ++term.exponents[random() % variables];
  }
  return Polynomial(std::move(terms));
}

inline std::vector<Rational> draw_coordinates(std::mt19937_64& random, int dimension) {
  std::vector<Rational> point(dimension);
  for (Rational& coordinate : point) coordinate = draw_fraction(random);
  return point;
}

}  // namespace exact4::test
