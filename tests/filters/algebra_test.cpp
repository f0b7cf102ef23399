#include <algorithm>
#include <optional>

#include <exact4/algebra/detail/expansion.hpp>
#include <exact4/algebra/detail/root_filter.hpp>
#include <exact4/algebra/detail/roots/bernstein_balls.hpp>
#include <exact4/algebra/detail/roots/fixed_point.hpp>
#include <exact4/algebra/detail/roots/scaled_double.hpp>
#include <tests/filters/inputs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

using detail::Ball;
using oracle::to_number;

mpz_class binomial(unsigned n, unsigned k) {
  mpz_class value;
  mpz_bin_uiui(value.get_mpz_t(), n, k);
  return value;
}

/// Whether one positive factor puts each value in its ball. No value may be zero.
bool hold_a_multiple(std::span<const Ball> balls, const oracle::Vector& values) {
  mpq_class least = 0;
  std::optional<mpq_class> most;
  for (std::size_t k = 0; k < values.size(); ++k) {
    const mpq_class middle = balls[k].centre / values[k];
    const mpq_class reach = balls[k].radius / abs(values[k]);
    least = std::max<mpq_class>(least, middle - reach);
    most = std::min<mpq_class>(most.value_or(middle + reach), middle + reach);
  }
  return least <= *most;
}

TEST_CASE("a ball holds the value of a polynomial") {
  Random random(1);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(40); ++round) {
      const int degree = round % 4;
      const Point point = place(draw_point(random));
      std::vector<Polynomial::Term> terms;
      mpq_class truth;
      for (int k = 0; k <= degree; ++k) {
        const Rational coefficient(draw_double(random), round % 8 < 4 ? 1 : 3);
        terms.push_back({coefficient, {k, degree - k}});
        mpq_class term = to_number(coefficient);
        for (int factor = 0; factor < degree; ++factor)
          term *= to_number(point[factor < k ? 0 : 1]);
        truth += term;
      }
      const auto ball = [&](int axis) {
        return detail::ball_around(point[axis].to_double(), point[axis].is_double());
      };
      const std::array<Ball, 3> forms{Ball{1, 0}, ball(0), ball(1)};
      Ball value;
      detail::substitute_forms<Ball>(Polynomial(terms), forms, 1, {&value, 1});
      CAPTURE(place.name, round);
      REQUIRE(holds(value, truth));
    }
  }
}

TEST_CASE("the root filter gives no false sign beside a multiple root") {
  Random random(2);
  for (int round = 0; round < rounds(200); ++round) {
    const int degree = 2 + round % 7;
    const double root = draw_double(random);
    const double x = root + draw_double(random) * 0x1p-30;
    std::vector<Ball> p(degree + 1);
    mpq_class truth;
    for (int k = degree; k >= 0; --k) {
      p[k].centre = binomial(degree, k).get_d() * std::pow(-root, degree - k);
      truth = truth * x + p[k].centre;
    }
    CAPTURE(round);
    REQUIRE(holds(detail::evaluate(p, x), truth));
    const auto roots = detail::filter_roots(p, x, x);
    REQUIRE((!roots || static_cast<int>(roots->first_sign) == sgn(truth)));
  }
}

TEST_CASE("balls hold the Bernstein coefficients of an integer polynomial") {
  Random random(3);
  for (int round = 0; round < rounds(40); ++round) {
    const int degree = 2 + round;
    detail::IntegerPolynomial p(degree + 1);
    for (mpz_class& c : p)
      c = mpz_class(draw_double(random) * 0x1p53) * random.between(1, 1L << 60);
    oracle::Vector truth(degree + 1);
    for (int k = 0; k <= degree; ++k) {
      for (int i = 0; i <= k; ++i)
        truth[k] += mpq_class(p[i] * binomial(k, i)) / binomial(degree, i);
    }
    CAPTURE(round);
    REQUIRE(hold_a_multiple(detail::exact_bernstein(p, 0, 0).balls, truth));
    REQUIRE(hold_a_multiple(detail::estimate_bernstein(p, 0), truth));
  }
}

TEST_CASE("a ball holds a coefficient that is too small for a double") {
  const Ball ball = detail::to_ball(3, -1100);
  REQUIRE(holds(ball, oracle::to_number(3 * two_to(-1100))));
}

TEST_CASE("halving a Bernstein form keeps the coefficients in their balls") {
  Random random(4);
  for (int round = 0; round < rounds(40); ++round) {
    detail::BernsteinBalls whole(2 + round % 20);
    for (Ball& ball : whole) ball.centre = draw_double(random);
    detail::BernsteinBalls upper = whole;
    const detail::BernsteinBalls lower = detail::split_off_lower_half(upper);
    const std::size_t last = whole.size() - 1;
    for (std::size_t k = 0; k <= last; ++k) {
      mpq_class from_start;
      mpq_class from_end;
      for (std::size_t i = 0; i <= k; ++i) {
        from_start += mpq_class(whole[i].centre) * binomial(k, i);
        from_end += mpq_class(whole[last - i].centre) * binomial(k, i);
      }
      CAPTURE(round, k);
      REQUIRE(holds(lower[k], from_start >> k));
      REQUIRE(holds(upper[last - k], from_end >> k));
    }
  }
}

TEST_CASE("fixed point gives no false sign beside a root") {
  const detail::IntegerPolynomial fourth_power{1, -12, 54, -108, 81};  // Of 3 x - 1.
  for (long scale = 60; scale < 300; scale += 7) {
    const mpz_class below_root = (mpz_class(1) << scale) / 3;
    CAPTURE(scale);
    REQUIRE(detail::PointEvaluator(fourth_power).sign(below_root, scale) == 1);
    REQUIRE_FALSE(detail::sign_throughout({-1, 3}, {below_root, below_root + 1, scale}));
  }
}

}  // namespace
}  // namespace exact4::test
