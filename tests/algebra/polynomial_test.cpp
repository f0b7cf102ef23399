#include <exact4/algebra/polynomial.hpp>

#include <array>
#include <random>

#include <exact4/io/polynomial_text.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/tally.hpp>

namespace exact4 {
namespace {

Polynomial parsed(std::string_view text) { return parse_polynomial(text); }

class Dice {
 public:
  int between(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
  Rational number() { return {between(-9, 9), between(1, 4)}; }
  Point point() { return {number(), number(), number(), number()}; }

  Polynomial polynomial(int variables, int degree, int term_count) {
    std::vector<Polynomial::Term> terms;
    for (int i = 0; i < term_count; ++i) {
      terms.push_back({number(), std::vector<int>(variables)});
      for (int j = between(0, degree); j > 0; --j)
        ++terms.back().exponents[between(0, variables - 1)];
    }
    return Polynomial(terms);
  }

 private:
  std::mt19937 engine_{7};
};

/// Sylvester's determinant, by Gaussian elimination.
Rational sylvester(const Univariate& a, const Univariate& b) {
  const int size = a.degree() + b.degree();
  std::vector<std::vector<Rational>> rows(size, std::vector<Rational>(size));
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      rows[i][j] = i < b.degree() ? a.coefficient(a.degree() + i - j) : b.coefficient(i - j);
    }
  }
  Rational determinant = 1;
  for (int k = 0; k < size; ++k) {
    int pivot = k;
    while (pivot < size && rows[pivot][k] == 0) ++pivot;
    if (pivot == size) return 0;
    std::swap(rows[k], rows[pivot]);
    determinant *= pivot == k ? rows[k][k] : -rows[k][k];
    for (int i = k + 1; i < size; ++i) {
      const Rational ratio = rows[i][k] / rows[k][k];
      for (int j = k; j < size; ++j) rows[i][j] -= ratio * rows[k][j];
    }
  }
  return determinant;
}

TEST_CASE("A polynomial keeps its terms merged and in order") {
  const Polynomial p({{2, {0, 1}}, {3, {2}}, {1, {0, 0, 5}}, {-1, {0, 0, 5}}, {4, {0, 1, 0}}});
  CHECK(p.to_string() == "3*x^2 + 6*y");
  CHECK(p.variable_count() == 2);
  CHECK(p.degree() == 2);
  CHECK(p.degree(1) == 1);
  CHECK(p.degree(7) == 0);
  CHECK((p - p).degree() == -1);
  CHECK(Polynomial::variable(4).to_string() == "x5");
  CHECK(Polynomial(Univariate{-2, 0, 1}, 2) == parsed("z^2-2"));
  CHECK(parsed("z^2-2").to_univariate() == Univariate{-2, 0, 1});
  CHECK_THROWS_AS(p.to_univariate(), ArgumentError);
  CHECK_THROWS_AS(p(std::array<Rational, 1>{1}), ArgumentError);
  CHECK_THROWS_AS(pow(p, -1), ArgumentError);
}

TEST_CASE("Polynomial arithmetic and restriction agree with evaluation") {
  Dice dice;
  for (int round = 0; round < test::rounds(60); ++round) {
    const Polynomial a = dice.polynomial(4, 4, dice.between(0, 6));
    const Polynomial b = dice.polynomial(dice.between(1, 4), 3, dice.between(0, 6));
    const std::array points{dice.point(), dice.point(), dice.point()};
    const Point& p = points[0];
    CHECK((a * b - b)(p) == a(p) * b(p) - b(p));
    CHECK(pow(a, 3)(p) == a(p) * a(p) * a(p));
    CHECK((a * b).derivative(1) == a.derivative(1) * b + a * b.derivative(1));
    const std::array t{dice.number(), dice.number()};
    const Point on_line = p + t[0] * (points[1] - p);
    CHECK(a.on_segment(p, points[1])(t[0]) == a(on_line));
    CHECK(a.on_flat(points)(t) == a(on_line + t[1] * (points[2] - p)));
    CHECK(parsed(a.to_string()) == a);
    const Polynomial wide = dice.polynomial(12, 3, 5);
    CHECK(parsed(wide.to_string()) == wide);
  }
}

TEST_CASE("Resultants of polynomials are Sylvester's determinants") {
  Dice dice;
  int compared = 0;
  for (int round = 0; round < test::rounds(200); ++round) {
    // Few terms leave gaps in the degrees of the remainders.
    const Polynomial a = dice.polynomial(2, 8, dice.between(1, 5));
    const Polynomial b = dice.polynomial(2, 6, dice.between(1, 5));
    const std::array<Polynomial, 2> values{Polynomial::variable(0), dice.number()};
    const Univariate a_there = a.substitute(values).to_univariate();
    const Univariate b_there = b.substitute(values).to_univariate();
    if (a.is_zero() || b.is_zero()) continue;
    if (a_there.degree() != a.degree(0) || b_there.degree() != b.degree(0)) continue;
    CHECK(resultant(a, b, 0).substitute(values) == sylvester(a_there, b_there));
    ++compared;
  }
  CHECK_VARIETY(compared > 100);
  CHECK(resultant(parsed("(x-y)*(x+1)"), parsed("(x-y)*z"), 0).is_zero());
  CHECK(discriminant(parsed("y*x^2 + z/2*x + w"), 0) == parsed("z^2/4 - 4*y*w"));
  CHECK(discriminant(parsed("x^3 + y*x + z"), 0) == parsed("-4*y^3 - 27*z^2"));
  CHECK(discriminant(parsed("x*y + 1"), 0) == 1);
  CHECK_THROWS_AS(discriminant(parsed("x"), 1), ArgumentError);
}

TEST_CASE("Resultants by evaluation survive vanishing leading coefficients") {
  Dice dice;
  const std::array leads{parsed("1"), parsed("y"), parsed("y*(y - 1)*(z - 2)"),
                         parsed("2^200*z - y")};
  for (int round = 0; round < test::rounds(40); ++round) {
    const auto draw = [&](int degree) {
      return leads.at(dice.between(0, 3)) * pow(parsed("x"), degree) +
             dice.polynomial(3, degree - 1, 8);
    };
    const Polynomial a = draw(dice.between(3, 7));
    const Polynomial b = draw(dice.between(5, 6));
    const std::array<Polynomial, 3> values{parsed("x"), Rational(dice.between(1, 10), 11),
                                           Rational(-5, 7)};
    CHECK(resultant(a, b, 0).substitute(values) ==
          sylvester(a.substitute(values).to_univariate(), b.substitute(values).to_univariate()));
  }
}

TEST_CASE("Polynomials factor over the rationals") {
  const Polynomial p = parsed("-3/2 * (y-x)^2 * (x*y-z*w) * (x^2-2)^3");
  const auto list = factors(p);
  REQUIRE(list.size() == 3);
  CHECK((list[0].base == parsed("x-y") && list[0].multiplicity == 2));
  CHECK((list[1].base == parsed("x^2-2") && list[1].multiplicity == 3));
  CHECK((list[2].base == parsed("x*y-z*w") && list[2].multiplicity == 1));
  CHECK(square_free_part(p) == parsed("(x-y) * (x*y-z*w) * (x^2-2)"));
  CHECK(factors(Polynomial(5)).empty());
  CHECK_THROWS_AS(factors(Polynomial()), ArgumentError);
}

template <class Base>
concept HasPower = requires(Base base) {
  exact4::pow(base, 2);
};

// Or else pow(2.5, 2) would be ambiguous after `using namespace exact4`.
static_assert(HasPower<Polynomial> && !HasPower<double> && !HasPower<Rational>);

TEST_CASE("Polynomials stop at their limits") {
  CHECK_THROWS_AS(Polynomial::variable(Polynomial::max_variables), LimitError);
  CHECK_THROWS_AS(parsed("x^40000") * parsed("y^40000"), LimitError);
  CHECK_THROWS_AS(pow(parsed("x+y+z+w+1"), 60000), LimitError);
  CHECK_THROWS_AS(pow(parsed("3^60000"), 60000), LimitError);
  CHECK_THROWS_AS(factors(parsed("x^60000 + y^60000 + 1")), LimitError);
  CHECK_THROWS_AS(parsed("x^60000")(std::array{parsed("3^60000")(Point())}), LimitError);
}

}  // namespace
}  // namespace exact4
