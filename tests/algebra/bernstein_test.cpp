#include <tests/support/bernstein.hpp>

#include <algorithm>

#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/polynomials.hpp>

namespace exact4::test {
namespace {

/// The multinomial coefficient of the exponents, times the monomial at these weights.
Rational basis_value(const std::vector<int>& exponents, const std::vector<Rational>& weights) {
  Rational value = 1;
  int factors = 0;
  for (std::size_t i = 0; i < exponents.size(); ++i) {
    for (int k = 1; k <= exponents[i]; ++k) value *= weights[i] * ++factors / k;
  }
  return value;
}

TEST_CASE("the Bernstein form on a box is the same function") {
  std::mt19937_64 random(1);
  for (int round = 0; round < rounds(100); ++round) {
    const int dimension = draw(random, 1, 5);
    const Polynomial p = round == 0 ? Polynomial() : draw_polynomial(random, dimension, 4);
    const std::vector<Rational> s = draw_coordinates(random, dimension);
    std::vector<RationalInterval> box;
    std::vector<Rational> point;
    for (const Rational& low : draw_coordinates(random, dimension)) {
      const Rational width(draw(random, 0, 4), 3);
      point.push_back(low + s[box.size()] * width);
      box.push_back({low, low + width});
    }
    const std::vector<BernsteinTerm> terms = bernstein_on_box(p, box);
    REQUIRE(std::ranges::is_sorted(terms, {}, &BernsteinTerm::index));
    Rational sum;
    for (auto [value, index] : terms) {
      for (int axis = 0; axis < dimension; ++axis) {
        const int n = std::max(p.degree(axis), 0);
        value *= basis_value({index[axis], n - index[axis]}, {s[axis], 1 - s[axis]});
      }
      sum += value;
    }
    REQUIRE(sum == p(point));
  }
}

TEST_CASE("the Bernstein form on a simplex is the same function") {
  std::mt19937_64 random(2);
  for (int round = 0; round < rounds(200); ++round) {
    const int dimension = draw(random, 1, 6);
    const Polynomial p = round == 0 ? Polynomial() : draw_polynomial(random, dimension, 5);
    std::vector<Rational> weights = draw_coordinates(random, draw(random, 0, 4));
    Rational rest = 1;
    for (const Rational& weight : weights) rest -= weight;
    weights.push_back(rest);
    std::vector<std::vector<Rational>> vertices;
    std::vector<Rational> point(dimension);
    for (const Rational& weight : weights) {
      vertices.push_back(draw_coordinates(random, dimension));
      for (int axis = 0; axis < dimension; ++axis) point[axis] += weight * vertices.back()[axis];
    }
    const std::vector<BernsteinTerm> terms = bernstein_on_simplex(p, vertices);
    REQUIRE(std::ranges::is_sorted(terms, std::greater(), &BernsteinTerm::index));
    Rational sum;
    for (const auto& [value, index] : terms) sum += value * basis_value(index, weights);
    REQUIRE(sum == p(point));
  }
}

TEST_CASE("Bernstein forms refuse a bad region or a vast result") {
  const Polynomial x = Polynomial::variable(0);
  const Polynomial y = Polynomial::variable(1);
  using Box = std::vector<RationalInterval>;
  using Vertices = std::vector<std::vector<Rational>>;
  CHECK_THROWS_AS(bernstein_on_box(y, Box{{0, 1}}), ArgumentError);
  CHECK_THROWS_AS(bernstein_on_box(x, Box{{1, 0}}), ArgumentError);
  CHECK_THROWS_AS(bernstein_on_simplex(x, Vertices()), ArgumentError);
  CHECK_THROWS_AS(bernstein_on_simplex(x, Vertices{{0}, {0, 1}}), ArgumentError);
  CHECK_THROWS_AS(bernstein_on_simplex(x, Ray(Point(), Point{1, 0, 0, 0})), ArgumentError);
  CHECK_THROWS_AS(bernstein_on_box(pow(x, 2000), Box{{0, 1}}), LimitError);
  CHECK_THROWS_AS(bernstein_on_simplex(pow(x, 500), Vertices(5, {1})), LimitError);
}

}  // namespace
}  // namespace exact4::test
