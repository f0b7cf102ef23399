#include <exact4/algebra/univariate.hpp>

#include <exact4/kernel/error.hpp>
#include <tests/algebra/sturm.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

const Univariate x{0, 1};

TEST_CASE("a univariate polynomial prints as it is typed") {
  CHECK(Univariate{1, Rational(-3, 2), 1}.to_string() == "x^2 - 3/2*x + 1");
  CHECK(Univariate{-1, 0, 0, -1, 0}.to_string("t") == "-t^3 - 1");
  CHECK(Univariate{0, 0}.to_string() == "0");
  CHECK(Univariate{0, 0}.degree() == -1);
  CHECK(x.coefficient(-1) == 0);
  CHECK(x.coefficient(2) == 0);
}

TEST_CASE("univariate arithmetic agrees with that of the values") {
  std::mt19937_64 random(1);
  for (int round = 0; round < rounds(200); ++round) {
    const Univariate p =
        round % 9 == 0 ? Univariate() : draw_univariate(random, draw(random, 0, 6));
    const Univariate q = draw_univariate(random, draw(random, 0, 4));
    const Rational t = draw_fraction(random);
    Rational value;
    for (int k = p.degree(); k >= 0; --k) value = value * t + p.coefficient(k);
    REQUIRE(p(t) == value);
    REQUIRE((p + q)(t) == value + q(t));
    REQUIRE((q - p)(t) == q(t) - value);
    REQUIRE((p * q)(t) == value * q(t));
    REQUIRE(pow(x * p, 3)(t) == t * t * t * value * value * value);
    REQUIRE(compose(p, q)(t) == p(q(t)));
    REQUIRE(compose(q, p)(t) == q(value));
    REQUIRE((p * q).derivative() == p.derivative() * q + p * q.derivative());
    REQUIRE(p / q * q + p % q == p);
    REQUIRE((p % q).degree() < q.degree());
    // The resultant is the product of q over the roots of a monic polynomial.
    REQUIRE(resultant(Univariate{-t, 1} * Univariate{-2, 1}, q) == q(t) * q(2));
  }
}

TEST_CASE("univariate factors and divisors") {
  const Univariate line{-1, 2};
  const Univariate conic{-2, 0, 1};
  const Univariate p = Rational(-3, 7) * x * pow(line, 3) * conic;
  CHECK(square_free_part(p) == x * line * conic);
  CHECK(gcd(p, p.derivative()) == line * line);
  CHECK(gcd({}, -line) == line);
  CHECK(gcd({}, {}).is_zero());
  CHECK(gcd({6}, {4}) == Univariate{1});

  const auto square_free = square_free_factors(p);
  REQUIRE(square_free.size() == 2);
  CHECK((square_free[0].base == x * conic && square_free[0].multiplicity == 1));
  CHECK((square_free[1].base == line && square_free[1].multiplicity == 3));
  const auto irreducible = factors(p);
  REQUIRE(irreducible.size() == 3);
  CHECK((irreducible[0].base == x && irreducible[2].base == conic));
  CHECK((irreducible[1].base == line && irreducible[1].multiplicity == 3));
  CHECK(factors({5}).empty());
}

TEST_CASE("univariate operations refuse what would abort FLINT") {
  CHECK_THROWS_AS(x / Univariate(), ArgumentError);
  CHECK_THROWS_AS(factors({}), ArgumentError);
  CHECK_THROWS_AS(pow(x, -1), ArgumentError);
  CHECK(pow(x, 1 << 16).degree() == 1 << 16);
  CHECK(pow(Univariate{-1}, 2'000'000'001) == Univariate{-1});
  CHECK_THROWS_AS(pow(x, 1 << 16) * x, LimitError);
  CHECK_THROWS_AS(pow(Univariate{1, 1}, 60000), LimitError);
  CHECK_THROWS_AS(pow(Univariate{1e300}, 2'000'000'000), LimitError);
  CHECK_THROWS_AS(pow(Univariate{1e-300}, 2'000'000'000), LimitError);
  CHECK_THROWS_AS(compose(pow(x, 300), pow(x, 300)), LimitError);
  CHECK_THROWS_AS(factors(pow(x, 5000) + Univariate{1}), LimitError);
}

}  // namespace
}  // namespace exact4::test
