#include <exact4/algebra/detail/root_filter.hpp>

#include <tests/algebra/sturm.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

using detail::Ball;

std::vector<Ball> balls_of(const Univariate& p) {
  std::vector<Ball> balls;
  for (int k = 0; k <= p.degree(); ++k) {
    balls.push_back(
        detail::ball_around(p.coefficient(k).to_double(), p.coefficient(k).is_double()));
  }
  return balls;
}

/// Whether the filter decides on [0, 1]. What it says must be true.
bool decides(const Univariate& p) {
  INFO(p);
  const std::vector<Ball> balls = balls_of(p);
  const auto roots = detail::filter_roots(balls, 0, 1);
  if (!roots) return false;
  REQUIRE(roots->count == Sturm(p).count(0, 1));
  REQUIRE(roots->first_sign == p(0).sign());
  double last = 0;
  for (int i = 0; i < roots->count; ++i) {
    const detail::Bracket narrow = detail::narrow_bracket(balls, roots->brackets[i]);
    REQUIRE((last <= narrow.low && narrow.low < narrow.high && narrow.high <= 1));
    REQUIRE(p(narrow.low).sign() == narrow.sign_at_low);
    REQUIRE(p(narrow.high).sign() == -narrow.sign_at_low);
    last = narrow.high;
  }
  return true;
}

TEST_CASE("the root filter decides nearly all plain input") {
  std::mt19937_64 random(1);
  const int count = rounds(1000);
  int undecided = 0;
  for (int round = 0; round < count; ++round) {
    const Univariate p = draw_univariate(random, draw(random, 0, detail::max_filtered_degree));
    undecided += static_cast<int>(!decides(p + Univariate{Rational(1, 1009)}));
  }
  CHECK(undecided <= count / 500);
  CHECK(decides(Univariate{-1, 2} * Univariate{-1, 4} * Univariate{-3, 4}));
}

TEST_CASE("the root filter is right or silent near multiple roots and the ends of the range") {
  std::mt19937_64 random(2);
  int decided = 0;
  for (int round = 0; round < rounds(1000); ++round) {
    const Univariate line{-Rational(draw(random, 0, 21), 21), 1};
    const Univariate p = pow(line, draw(random, 1, 4)) * draw_univariate(random, 2) +
                         Univariate{draw_fraction(random) * two_to(-draw(random, 30, 70))};
    decided += static_cast<int>(decides(two_to(round % 2 * draw(random, -1100, 1100)) * p));
  }
  CHECK(decided > rounds(1000) / 4);
}

TEST_CASE("the root filter leaves the degenerate cases alone") {
  CHECK_FALSE(decides({}));
  CHECK_FALSE(detail::filter_roots(std::vector<Ball>(4), 0, 1));
  CHECK_FALSE(decides({0, 1}));
  CHECK_FALSE(decides({-1, 1}));
  CHECK_FALSE(decides(pow(Univariate{-1, 3}, 2)));
  CHECK_FALSE(decides(pow(Univariate{1, 1}, detail::max_filtered_degree + 1)));
}

TEST_CASE("a bracket narrows to a few dozen units in the last place") {
  const std::vector<Ball> cubic{{-1, 0}, {0, 0}, {0, 0}, {3, 0}, {0, 0}};
  const auto roots = detail::filter_roots(cubic, 0, 1);
  REQUIRE((roots && roots->count == 1));
  const detail::Bracket narrow = detail::narrow_bracket(cubic, roots->brackets[0]);
  CHECK(narrow.high - narrow.low < 0x1p-47);
}

}  // namespace
}  // namespace exact4::test
