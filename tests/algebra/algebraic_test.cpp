#include <exact4/algebra/algebraic.hpp>

#include <array>
#include <cmath>
#include <limits>
#include <thread>

#include <exact4/algebra/roots.hpp>
#include <tests/algebra/sturm.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

const Univariate x{0, 1};

Algebraic root_of(const Rational& square) { return sqrt(Algebraic(square)); }

/// The value as a root of a larger polynomial, so that it is not held as a Rational.
Algebraic disguised(const Rational& value) {
  return real_roots(Univariate{-value, 1} * Univariate{3, 1, 1}).list().at(0).value;
}

Algebraic draw_algebraic(std::mt19937_64& random) {
  if (draw(random, 0, 4) == 0) return disguised(draw_fraction(random));
  return real_roots(draw_univariate(random, 3)).list().front().value;
}

TEST_CASE("identities among radicals hold exactly") {
  const Algebraic sum = root_of(2) + root_of(3);
  CHECK(sum == sqrt(5 + 2 * root_of(6)));
  CHECK(sum.minimal_polynomial() == Univariate{1, 0, -10, 0, 1});
  CHECK(1 / sum == root_of(3) - root_of(2));
  CHECK((root_of(8) / root_of(2)).to_rational() == Rational(2));
  CHECK_FALSE(sum.to_rational());
  CHECK(sum + 0 == sum);
  CHECK(sum * 0 == 0);
  CHECK(root_of(0) == 0);
  CHECK(sum + two_to(-3000) > sum);
  CHECK(sum < sum + two_to(-3000) * root_of(2));
  CHECK(root_of(2).to_string() == "root of x^2 - 2 in [1, 2]");
  CHECK(disguised(Rational(-2, 3)).to_string() == "-2/3");
}

TEST_CASE("algebraic numbers refuse what has no value") {
  CHECK_THROWS_AS(root_of(2) / disguised(0), ArgumentError);
  CHECK_THROWS_AS(root_of(-1), ArgumentError);
  CHECK_THROWS_AS(Algebraic(x * x - Univariate{2}, -2, 2), ArgumentError);
  CHECK_THROWS_AS(Algebraic(x * x - Univariate{2}, 2, 3), ArgumentError);
  CHECK_THROWS_AS(Algebraic(Univariate(), 0, 1), ArgumentError);
  const Algebraic high(pow(x, 33) - Univariate{2}, 1, 2);
  CHECK_THROWS_AS(high + high, LimitError);
}

TEST_CASE("algebraic numbers form an ordered field") {
  std::mt19937_64 random(1);
  for (int round = 0; round < rounds(60); ++round) {
    const Algebraic a = draw_algebraic(random);
    const Algebraic b = draw_algebraic(random);
    INFO(a << " and " << b);
    REQUIRE(a + b - b == a);
    REQUIRE((a - a).sign() == Sign::zero);
    REQUIRE((a < b) == ((b - a).sign() == Sign::positive));
    REQUIRE(std::abs((a * b).to_double() - a.to_double() * b.to_double()) < 1e-10);
    if (b != 0) REQUIRE(a * b / b == a);

    const auto [low, high] = a.isolating_interval();
    REQUIRE((low <= a && a <= high));
    REQUIRE(Sturm(a.minimal_polynomial()).count(low, high) == 1);
  }
}

TEST_CASE("the sign of a polynomial at an algebraic number") {
  std::mt19937_64 random(2);
  for (int round = 0; round < rounds(100); ++round) {
    const Algebraic a = draw_algebraic(random);
    const Univariate vanishing = a.minimal_polynomial() * draw_univariate(random, 3);
    const Rational tiny = draw_fraction(random) * two_to(-draw(random, 0, 400));
    REQUIRE(sign_at(vanishing, a) == Sign::zero);
    REQUIRE(sign_at(vanishing + Univariate{tiny}, a) == tiny.sign());
    REQUIRE(sign_at(vanishing + tiny * x, a) == tiny.sign() * a.sign());
  }
  CHECK(sign_at(Univariate(), root_of(2)) == Sign::zero);
}

TEST_CASE("doubles are correctly rounded in every floating-point mode") {
  std::mt19937_64 random(3);
  for (const FloatMode& mode : all_float_modes()) {
    for (int round = 0; round < rounds(20); ++round) {
      const double square =
          std::ldexp(static_cast<double>(random() >> 11), draw(random, -1120, 960));
      std::array<double, 3> found{};
      {
        const FloatModeScope scope(mode);
        const Algebraic root = root_of(square);
        found = {root.to_double_down(), root.to_double(), (-root).to_double_down()};
      }
      const auto [down, nearest, minus_up] = found;
      REQUIRE(nearest == std::sqrt(square));
      REQUIRE(Rational(down) * down <= square);
      REQUIRE(Rational(minus_up) * minus_up >= square);
      REQUIRE(-minus_up <= std::nextafter(down, HUGE_VAL));
    }
  }
}

TEST_CASE("rounding at ties and at the ends of the doubles' range") {
  using Limits = std::numeric_limits<double>;
  CHECK(disguised(1 + two_to(-53)).to_double() == 1);
  CHECK(disguised(1 + 3 * two_to(-53)).to_double() == 1 + 0x1p-51);
  CHECK(disguised(1 + two_to(-53) + two_to(-500) / 3).to_double() == 1 + 0x1p-52);
  CHECK(disguised(0.1).to_double_down() == 0.1);
  CHECK(disguised(0.1).to_double_up() == 0.1);
  CHECK(disguised(0).to_double_up() == 0);

  const Algebraic tiny = root_of(two_to(-5001));
  CHECK((tiny.to_double() == 0 && tiny.to_double_down() == 0));
  CHECK(tiny.to_double_up() == Limits::denorm_min());
  CHECK((-tiny).to_double_down() == -Limits::denorm_min());
  CHECK(root_of(two_to(-2149)).to_double() == Limits::denorm_min());
  const Algebraic huge = root_of(two_to(5001));
  CHECK((huge.to_double() == Limits::infinity() && huge.to_double_up() == Limits::infinity()));
  CHECK(huge.to_double_down() == Limits::max());
  CHECK((-huge).to_double_up() == Limits::lowest());
}

TEST_CASE("threads that share a number get the answers that one would alone") {
  const Univariate p = pow(x, 7) - Univariate{1, 1};
  const Algebraic shared(p, 1, 2);
  const auto bits_for = [](int thread, int step) { return (step * 37 + thread * 501) % 2000; };
  std::array<std::vector<RationalInterval>, 4> answers;
  std::vector<std::thread> threads;
  threads.reserve(answers.size());
  for (int t = 0; t < 4; ++t) {
    threads.emplace_back([&, t] {
      for (int step = 0; step < 30; ++step) {
        if (shared == Algebraic(shared.minimal_polynomial(), 1, 2)) {
          answers[t].push_back(shared.enclosure(bits_for(t, step)));
        }
      }
    });
  }
  for (std::thread& thread : threads) thread.join();
  for (int t = 0; t < 4; ++t) {
    for (int step = 0; step < 30; ++step) {
      REQUIRE(answers[t].at(step) == Algebraic(p, 1, 2).enclosure(bits_for(t, step)));
    }
  }
}

}  // namespace
}  // namespace exact4::test
