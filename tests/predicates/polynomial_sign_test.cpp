#include <exact4/predicates/polynomial_sign.hpp>

#include <algorithm>
#include <string>

#include <exact4/kernel/error.hpp>
#include <exact4/predicates/detail/polynomial_filter.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/support/bernstein.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/polynomials.hpp>

namespace exact4::test {
namespace {

using Box = std::vector<RationalInterval>;

const Polynomial x = Polynomial::variable(0);
const Polynomial y = Polynomial::variable(1);
const Polynomial circle = x * x + y * y - 1;

Point at(const Rational& a, const Rational& b) { return {a, b, 0, 0}; }

std::string text_of(const SignSequence& sequence) {
  std::string text;
  for (const Sign sign : sequence.signs) text += "-0+"[static_cast<int>(sign) + 1];
  return text;
}

std::optional<Sign> common_sign(const std::vector<BernsteinTerm>& terms) {
  const Sign first = terms.front().coefficient.sign();
  const auto has_it = [&](const BernsteinTerm& term) { return term.coefficient.sign() == first; };
  return std::ranges::all_of(terms, has_it) ? std::optional(first) : std::nullopt;
}

TEST_CASE("signs at and beside a zero, at any scale and in every floating-point mode") {
  std::mt19937_64 random(1);
  for (const FloatMode& mode : all_float_modes()) {
    for (int round = 0; round < rounds(150); ++round) {
      const int dimension = draw(random, 1, 6);
      std::vector<Rational> point = draw_coordinates(random, dimension);
      if (round % 3 == 0) point[0] *= two_to(draw(random, -1100, 1100));
      const Polynomial p = draw_polynomial(random, dimension, 5);
      const Rational offset = draw(random, -1, 1) * two_to(-draw(random, 20, 70));
      const Polynomial near =
          two_to(round % 2 * draw(random, -1100, 1100)) * (p - p(point) + offset);
      const FloatModeScope scope(mode);
      REQUIRE(sign_at(near, point) == offset.sign());
      REQUIRE(scope.is_intact());
    }
  }
}

TEST_CASE("the polynomial filters decide nearly all plain input, and no exact zero") {
  std::mt19937_64 random(2);
  const int count = rounds(500);
  int undecided = 0;
  for (int round = 0; round < count; ++round) {
    const Polynomial p = draw_polynomial(random, 4, 4) + Rational(1, 1009);
    const std::vector<std::vector<Rational>> ends{draw_coordinates(random, 4),
                                                  draw_coordinates(random, 4)};
    Box box;
    for (const Rational& low : ends[0]) box.push_back({low, low + 0.125});
    const auto all_decide = [&](const Polynomial& q) {
      return detail::filter_sign_at(q, ends[0]) &&
             detail::filter_signs_along(q, ends[0], ends[1]) &&
             detail::filter_box(q, box) != detail::Coefficients::undecided &&
             detail::filter_simplex(q, ends) != detail::Coefficients::undecided;
    };
    undecided += static_cast<int>(!all_decide(p));
    REQUIRE_FALSE(detail::filter_sign_at(p - p(ends[0]), ends[0]));
    REQUIRE_FALSE(detail::filter_signs_along(p - p(ends[1]), ends[0], ends[1]));
  }
  CHECK(undecided <= count / 250);
}

TEST_CASE("sign sequences of segments against a circle") {
  CHECK(text_of(signs_along(circle, at(-2, 0), at(2, 0))) == "+0-0+");
  CHECK(text_of(signs_along(circle, at(-2, 1), at(2, 1))) == "+0+");
  CHECK(text_of(signs_along(circle, at(-1, 0), at(1, 0))) == "0-0");
  CHECK(text_of(signs_along(circle, at(0, 1), at(2, 1))) == "0+");
  CHECK(text_of(signs_along(circle, at(2, 1), at(0, 1))) == "+0");
  CHECK(text_of(signs_along(circle, at(0, 0), at(0, 0))) == "-");
  CHECK(text_of(signs_along(circle, at(-2, 1 - two_to(-900)), at(2, 1))) == "+0-0+");
  CHECK(text_of(signs_along(pow(circle, 5), at(0, 0), at(2, 0))) == "-0+");
  CHECK(signs_along(circle, at(0, 0), at(1, 1)).zeros.at(0) == sqrt(Algebraic(0.5)));

  const SignSequence inside = signs_along(circle * (x - y), at(0, 0), at(3, 3));
  CHECK((inside.lies_in_zero_set() && inside.zeros.empty()));
  CHECK(signs_along(circle, at(1, 0), at(1, 0)).lies_in_zero_set());
  CHECK(signs_along(Polynomial(), at(0, 0), at(1, 0)).lies_in_zero_set());
  CHECK_FALSE(signs_along(circle, at(1, 0), at(2, 0)).lies_in_zero_set());
}

TEST_CASE("a sign sequence has Sturm's zeros, and the signs found between them") {
  std::mt19937_64 random(3);
  const std::vector<FloatMode> modes = all_float_modes();
  for (int round = 0; round < rounds(300); ++round) {
    const Point from{draw_fraction(random), 0, draw_fraction(random), 1};
    const Point to{draw_fraction(random), draw_fraction(random), 1, draw_fraction(random)};
    Polynomial p = draw_polynomial(random, 4, 3);
    if (round % 2 == 0) p -= p(from + Rational(draw(random, 0, 3), 3) * (to - from));
    if (round % 3 == 0) p = p * p * draw_polynomial(random, 4, 1);
    const FloatModeScope scope(modes[random() % modes.size()]);
    const SignSequence sequence = signs_along(p, from, to);
    const Univariate in_t = p.on_segment(from, to);
    REQUIRE(sequence.lies_in_zero_set() == in_t.is_zero());
    if (in_t.is_zero()) continue;
    REQUIRE(static_cast<int>(sequence.zeros.size()) == Sturm(in_t).count(0, 1));
    std::vector<Sign> expected{in_t(0).sign()};
    for (const Algebraic& zero : sequence.zeros) {
      REQUIRE(sign_at(in_t, zero) == Sign::zero);
      if (zero != 0) expected.push_back(Sign::zero);
      if (zero != 1) expected.push_back(in_t(zero.enclosure(200).high + two_to(-200)).sign());
    }
    REQUIRE(sequence.signs == expected);
  }
}

TEST_CASE("the sign over a region is that of its exact Bernstein coefficients") {
  std::mt19937_64 random(4);
  const std::vector<FloatMode> modes = all_float_modes();
  int with_sign = 0;
  for (int round = 0; round < rounds(300); ++round) {
    const std::vector<Rational> corner = draw_coordinates(random, 3);
    const Rational size = two_to(-draw(random, 0, 60));
    Box box;
    std::vector<std::vector<Rational>> simplex(4, corner);
    for (int axis = 0; axis < 3; ++axis) {
      simplex[axis][axis] += size;
      box.push_back({corner[axis], simplex[axis][axis]});
    }
    Polynomial p = draw_polynomial(random, 3, 4);
    p += 16 * draw_fraction(random) * size - p(corner);
    const FloatModeScope scope(modes[random() % modes.size()]);
    REQUIRE(sign_over_box(p, box) == common_sign(bernstein_on_box(p, box)));
    REQUIRE(sign_over_simplex(p, simplex) == common_sign(bernstein_on_simplex(p, simplex)));
    if (const auto sign = sign_over_box(p, box, 3)) {
      ++with_sign;
      for (const auto& vertex : simplex) REQUIRE(p(vertex).sign() == sign);
    }
  }
  CHECK(with_sign > rounds(300) / 5);
}

TEST_CASE("halving finds signs that one form misses, and never a false one") {
  const Box square{{-1, 1}, {-1, 1}};
  const Simplex triangle{at(-2, -1), at(2, -1), at(0, 2)};
  const Polynomial bowl = x * x + y * y;
  CHECK_FALSE(sign_over_box(bowl + 0.25, square));
  CHECK(sign_over_box(bowl + 0.25, square, 2) == Sign::positive);
  CHECK_FALSE(sign_over_simplex(-bowl - 0.25, triangle));
  CHECK(sign_over_simplex(-bowl - 0.25, triangle, 8) == Sign::negative);
  CHECK_FALSE(sign_over_box(bowl, square, 12));
  CHECK_FALSE(sign_over_simplex(bowl, triangle, 12));
  CHECK(sign_over_simplex(Polynomial::variable(2) * bowl, triangle) == Sign::zero);
  CHECK(sign_over_box(x - 1, Box{{1, 1}, {0, 5}}) == Sign::zero);
}

TEST_CASE("polynomial signs refuse arguments that do not fit") {
  const std::vector<Rational> one{1};
  const std::vector<Rational> two{1, 2};
  CHECK_THROWS_AS(sign_at(Polynomial::variable(4), Point()), ArgumentError);
  CHECK_THROWS_AS(signs_along(y, one, one), ArgumentError);
  CHECK_THROWS_AS(signs_along(x, one, two), ArgumentError);
  CHECK_THROWS_AS(sign_over_box(x, Box{{0, 1}}, -1), ArgumentError);
  CHECK(sign_at(pow(x, 5001), at(-0.5, 0)) == Sign::negative);
}

}  // namespace
}  // namespace exact4::test
