#include <exact4/mpfr.hpp>

#include <array>
#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include <exact4/algebra/roots.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

Rational power_of_two(int exponent) {
  const Rational power(mpz_class(mpz_class(1) << std::abs(exponent)).get_str());
  return exponent < 0 ? 1 / power : power;
}

struct Mpfr {
  explicit Mpfr(long precision) { mpfr_init2(x, precision); }
  Mpfr(const Mpfr&) = delete;
  Mpfr& operator=(const Mpfr&) = delete;
  ~Mpfr() { mpfr_clear(x); }
  mpfr_t x;
};

TEMPLATE_TEST_CASE("built-in reals go both ways to the ends of their range", "", float, double,
                   long double) {
  using Limits = std::numeric_limits<TestType>;
  const Rational unit = power_of_two(1 - Limits::digits);
  const Rational least = power_of_two(Limits::min_exponent - Limits::digits);
  const Rational greatest = (2 - unit) * power_of_two(Limits::max_exponent - 1);
  const std::array<std::pair<TestType, Rational>, 5> cases{{{0, 0},
                                                            {-1 - Limits::epsilon(), -1 - unit},
                                                            {Limits::denorm_min(), least},
                                                            {-3 * Limits::denorm_min(), -3 * least},
                                                            {Limits::max(), greatest}}};
  for (const auto& [real, exact] : cases) {
    CHECK(to_rational(real) == exact);
    CHECK(from_rational<TestType>(exact) == real);
  }
  for (const Rational& beyond : {Rational(1, 3), 1 + unit / 2, least / 2, 2 * greatest}) {
    CHECK_THROWS_AS(from_rational<TestType>(beyond), ArgumentError);
  }
  CHECK_THROWS_AS(to_rational(Limits::quiet_NaN()), ArgumentError);
  CHECK_THROWS_AS(to_rational(-Limits::infinity()), ArgumentError);
}

TEMPLATE_TEST_CASE("built-in integers go both ways to the ends of their range", "", std::int8_t,
                   unsigned, std::int64_t, std::uint64_t) {
  using Limits = std::numeric_limits<TestType>;
  for (const TestType integer : {Limits::min(), TestType{0}, TestType{12}, Limits::max()}) {
    CHECK(to_rational(integer).to_string() == std::to_string(integer));
    CHECK(from_rational<TestType>(integer) == integer);
  }
  CHECK_THROWS_AS(from_rational<TestType>(Rational(Limits::max()) + 1), ArgumentError);
  CHECK_THROWS_AS(from_rational<TestType>(Rational(Limits::min()) - 1), ArgumentError);
  CHECK_THROWS_AS(from_rational<TestType>(0.5), ArgumentError);
}

TEST_CASE("GMP's integers and fractions go both ways") {
  gmp_randclass random(gmp_randinit_mt);
  for (int round = 0; round < rounds(300); ++round) {
    const mpz_class top = (random.get_z_bits(round % 200) << round % 131) * (round % 2 * 2 - 1);
    const mpz_class bottom = (random.get_z_bits(round % 150) + 1) << round % 67;
    const mpq_class quotient = mpq_class(top) / bottom;
    const Rational expected(quotient.get_str());
    REQUIRE(to_rational(top.get_mpz_t()) == Rational(top.get_str()));
    REQUIRE(to_rational(mpq_class(-6 * top, -6 * bottom)) == expected);
    REQUIRE(to_rational(2 * quotient - quotient) == expected);
    REQUIRE(from_rational<mpz_class>(Rational(top.get_str())) == top);
    REQUIRE(from_rational<mpq_class>(expected).get_str() == quotient.get_str());
  }
  mpz_t integer;
  mpz_init_set_si(integer, 7);
  CHECK_THROWS_AS(from_rational(0.5, integer), ArgumentError);
  CHECK(to_rational(integer) == 7);
  mpz_clear(integer);
  CHECK_THROWS_AS(to_rational(mpq_class(1, 0)), ArgumentError);
}

TEST_CASE("GMP's floats go both ways, within their precision") {
  mpf_class real(0, 256);
  for (const int exponent : {-5000, -64, -1, 0, 63, 5000}) {
    const Rational value = (-1 - power_of_two(-250)) * power_of_two(exponent);
    from_rational(value, real);
    CHECK(mpq_class(real).get_str() == value.to_string());
    CHECK(to_rational(-real) == -value);
  }
  CHECK(to_rational(from_rational<mpf_class>(0)) == 0);
  CHECK_THROWS_AS(from_rational(Rational(1, 3), real), ArgumentError);
  CHECK_THROWS_AS(from_rational(1 + power_of_two(-500), real), ArgumentError);
  CHECK_THROWS_AS(to_rational(real << (1UL << 40)), LimitError);
}

TEST_CASE("containers of numbers are points") {
  const Point point{Rational(1, 3), -2, 0.5, 0};
  CHECK(to_point(std::array<mpq_class, 3>{mpq_class(1, 3), -2, 0.5}) == point);
  CHECK(to_point(from_point<std::vector<mpq_class>>(point)) == point);
  CHECK(from_point<std::array<int, 2>>({1, 2, 0, 0}) == std::array{1, 2});
  CHECK_THROWS_AS((from_point<std::array<mpq_class, 2>>(point)), ArgumentError);
  CHECK_THROWS_AS(to_point(std::vector<double>(5)), ArgumentError);
}

TEST_CASE("MPFR's numbers go both ways, within their precision") {
  Mpfr real(100);
  for (const Rational& value :
       {Rational(), (-1 - power_of_two(-99)) * power_of_two(-5000), 3 * power_of_two(5000)}) {
    from_rational(value, real.x);
    CHECK(mpfr_cmp_q(real.x, mpq_class(value.to_string()).get_mpq_t()) == 0);
    CHECK_THROWS_AS(from_rational(1 + power_of_two(-100), real.x), ArgumentError);
    CHECK_THROWS_AS(from_rational(Rational(1, 3), real.x), ArgumentError);
    CHECK(to_rational(real.x) == value);
  }
  mpfr_set_inf(real.x, -1);
  CHECK_THROWS_AS(to_rational(real.x), ArgumentError);
  mpfr_set_nan(real.x);
  CHECK_THROWS_AS(to_rational(real.x), ArgumentError);
}

TEST_CASE("square roots round as MPFR's own do") {
  const Rational tie = 1 + power_of_two(-53);
  for (const Rational& square :
       {Rational(), Rational(2), Rational(9, 4), power_of_two(-4001), 3 * power_of_two(4000),
        tie * tie, tie * tie + power_of_two(-900), 1 - power_of_two(-900)}) {
    const Algebraic root = sqrt(Algebraic(square));
    Mpfr exact(1000);
    from_rational(square, exact.x);
    for (const long precision : {2, 53, 64, 3000}) {
      Mpfr ours(precision), theirs(precision);
      for (const mpfr_rnd_t rounding : {MPFR_RNDN, MPFR_RNDD, MPFR_RNDU, MPFR_RNDZ, MPFR_RNDA}) {
        round_to_mpfr(root, ours.x, rounding);
        mpfr_sqrt(theirs.x, exact.x, rounding);
        REQUIRE(mpfr_equal_p(ours.x, theirs.x));
      }
    }
  }
}

TEST_CASE("an enclosure is one number, or two neighbours") {
  Mpfr low(80), high(80);
  // (3x - 1)(x^2 - 2)(4x + 1), whose rational roots may be held as roots.
  const Univariate product = Univariate{-1, 3} * Univariate{-2, 0, 1} * Univariate{1, 4};
  for (const Root& root : real_roots(product).list()) {
    enclose(root.value, low.x, high.x);
    CHECK((to_rational(low.x) <= root.value && root.value <= to_rational(high.x)));
    if (root.value != -0.25) mpfr_nextabove(low.x);
    CHECK(mpfr_equal_p(low.x, high.x));
  }
  enclose(Rational(-1, 3), low.x, high.x);
  CHECK(to_rational(high.x) - to_rational(low.x) == power_of_two(-81));
}

}  // namespace
}  // namespace exact4::test
