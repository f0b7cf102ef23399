#include <exact4/algebra/roots.hpp>

#include <map>

#include <exact4/algebra/detail/access.hpp>
#include <exact4/kernel/interrupt.hpp>
#include <tests/algebra/sturm.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

const Univariate x{0, 1};

Univariate with_root(const Rational& root) { return {-root, 1}; }

/// Checks all that enclose_roots() promises but the multiplicities, and that real_roots() agrees.
std::vector<RootEnclosure> checked_enclosures(const Univariate& p, int bits) {
  INFO(p << " to " << bits << " bits");
  const Sturm sturm(p);
  std::vector<RootEnclosure> found = enclose_roots(p, bits).list();
  const std::vector<Root> roots = real_roots(p).list();
  REQUIRE(static_cast<int>(found.size()) == sturm.count());
  REQUIRE(roots.size() == found.size());
  for (std::size_t i = 0; i < found.size(); ++i) {
    const auto& [low, high, multiplicity] = found[i];
    REQUIRE(low <= high);
    REQUIRE(high - low <= two_to(-bits));
    REQUIRE(sturm.count(low, high) == 1);
    if (i > 0) REQUIRE(found[i - 1].high < low);
    REQUIRE((low <= roots[i].value && roots[i].value <= high));
    REQUIRE(roots[i].multiplicity == multiplicity);
  }
  return found;
}

void require_roots(const std::map<Rational, int>& known, const Univariate& rootless, int bits) {
  Univariate p = rootless;
  for (const auto& [root, multiplicity] : known) p = p * pow(with_root(root), multiplicity);
  INFO(p);
  const std::vector<RootEnclosure> found = enclose_roots(p, bits).list();
  const std::vector<Root> roots = real_roots(p).list();
  REQUIRE(found.size() == known.size());
  REQUIRE(roots.size() == known.size());
  std::size_t i = 0;
  for (const auto& [root, multiplicity] : known) {
    REQUIRE((found[i].low <= root && root <= found[i].high));
    REQUIRE(found[i].high - found[i].low <= two_to(-bits));
    if ((root * two_to(bits)).denominator() == 1) REQUIRE(found[i].low == found[i].high);
    if (i > 0) REQUIRE(found[i - 1].high < found[i].low);
    REQUIRE(found[i].multiplicity == multiplicity);
    REQUIRE(roots[i].multiplicity == multiplicity);
    REQUIRE(roots[i].value == root);
    ++i;
  }
}

TEST_CASE("the zero polynomial is not one without roots") {
  CHECK(real_roots({}).is_everything());
  CHECK(real_roots({}, 0, 1).is_everything());
  CHECK(enclose_roots({}, 8).is_everything());
  CHECK_THROWS_AS(real_roots({}).list(), ArgumentError);
  CHECK_FALSE(real_roots({3}).is_everything());
  CHECK(real_roots({3}).list().empty());
  CHECK(enclose_roots({1, 0, 1}, 8).list().empty());
}

TEST_CASE("roots refuse senseless requests") {
  CHECK_THROWS_AS(real_roots(x, 1, 0), ArgumentError);
  CHECK_THROWS_AS(enclose_roots(x, -1), ArgumentError);
  CHECK_THROWS_AS(enclose_roots(x, (1 << 24) + 1), LimitError);
}

TEST_CASE("known roots, clustered and multiple, come back") {
  std::mt19937_64 random(1);
  for (int round = 0; round < rounds(400); ++round) {
    std::map<Rational, int> known;
    Univariate rootless{draw(random, 0, 1) == 0 ? -3 : 1};
    const Rational scale = round % 5 == 0 ? two_to(draw(random, -1200, 1200)) : 1;
    for (int cluster = draw(random, 1, 4); cluster > 0; --cluster) {
      const Rational centre = scale * draw_fraction(random);
      const Rational gap = scale * two_to(-draw(random, 0, round % 3 == 0 ? 300 : 60));
      for (int member = draw(random, 1, 3); member > 0; --member) {
        known[centre + gap * draw(random, -3, 3)] = round % 2 == 0 ? 1 : draw(random, 1, 3);
      }
      // A complex pair that all but touches the axis.
      if (draw(random, 0, 3) == 0) {
        rootless = rootless * (pow(with_root(centre), 2) + Univariate{gap * gap});
      }
    }
    require_roots(known, rootless, draw(random, 0, 150));
  }
}

TEST_CASE("random polynomials have the roots that Sturm counts") {
  std::mt19937_64 random(2);
  for (int round = 0; round < rounds(400); ++round) {
    Univariate p = draw_univariate(random, draw(random, 1, 12));
    if (round % 4 == 0) p = p * pow(draw_univariate(random, 2), 2);
    if (round % 7 == 0) p = compose(draw_univariate(random, 5), x * x) * pow(x, round % 2);
    checked_enclosures(p, draw(random, 0, 200));

    const Rational low = draw_fraction(random);
    const Rational high = low + Rational(draw(random, 0, 12), 4);
    if (round % 3 == 0) p = p * with_root(round % 2 == 0 ? low : high);
    const std::vector<Root> inside = real_roots(p, low, high).list();
    REQUIRE(static_cast<int>(inside.size()) == Sturm(p).count(low, high));
    for (const Root& root : inside) REQUIRE(sign_at(p, root.value) == Sign::zero);
  }
}

TEST_CASE("the classic hard polynomials") {
  std::map<Rational, int> integers;
  std::map<Rational, int> thirds;
  for (int k = 1; k <= 100; ++k) integers[k] = thirds[Rational(k - 40, 3)] = 1;
  require_roots(integers, {1}, 64);
  require_roots(thirds, {1}, 64);

  Univariate before{1};
  Univariate chebyshev = x;
  for (int n = 1; n < 90; ++n) before = std::exchange(chebyshev, 2 * x * chebyshev - before);
  CHECK(checked_enclosures(chebyshev, 64).size() == 90);

  const auto mignotte = checked_enclosures(pow(x, 64) - 2 * pow(Univariate{-1, 101}, 2), 64);
  REQUIRE(mignotte.size() == 4);
  CHECK(mignotte[2].high - mignotte[1].low < two_to(-200));
}

TEST_CASE("a cluster far too tight to bisect") {
  const Rational third(1, 3);
  const Rational gap = two_to(-40000);
  require_roots({{third - gap, 1}, {third, 1}, {third + 2 * gap, 1}, {5, 1}}, {1, 1, 1}, 64);
  require_roots({{1, 1}, {1 + gap * third, 1}}, {1}, 64);
}

TEST_CASE("a degree beyond the range of doubles") {
  const std::vector<RootEnclosure> found =
      enclose_roots(pow(x, 1101) - Univariate{1, 3}, 30).list();
  REQUIRE(found.size() == 3);
  CHECK((found[1].low < Rational(-1, 3) && Rational(-1, 3) < found[1].high));
}

TEST_CASE("refinement reaches any width") {
  const RootEnclosure root = enclose_roots({-2, 0, 1}, 100000).list().at(1);
  CHECK(root.high - root.low == two_to(-100000));
  CHECK((root.low * root.low < 2 && root.high * root.high > 2));
}

TEST_CASE("isolating intervals have no root at an end") {
  std::mt19937_64 random(3);
  for (int round = 0; round < rounds(200); ++round) {
    Univariate p = draw_univariate(random, 3);
    for (int k = 0; k < 4; ++k) p = p * with_root(Rational(draw(random, -8, 8), 4));
    p = square_free_part(p);
    const Sturm sturm(p);
    const auto intervals = detail::isolate_roots(detail::numerator_of(p));
    REQUIRE(static_cast<int>(intervals.size()) == sturm.count());
    for (const detail::DyadicInterval& interval : intervals) {
      const Rational low = detail::to_rational(interval.lower());
      const Rational high = detail::to_rational(interval.upper());
      REQUIRE(sturm.count(low, high) == 1);
      REQUIRE((p(low) * p(high)).sign() == (low == high ? Sign::zero : Sign::negative));
    }
  }
}

TEST_CASE("isolating and refining roots can be cancelled") {
  const Univariate p = pow(x, 20) - 2 * pow(Univariate{-1, 100}, 2);
  const Algebraic root = real_roots(p).list().back().value;
  const RationalInterval expected = real_roots(p).list().back().value.enclosure(2000);
  int polls_left = 3;
  {
    const InterruptScope scope([&] {
      if (--polls_left < 0) throw std::logic_error("cancelled");
    });
    CHECK_THROWS_WITH(root.enclosure(2000), "cancelled");
    CHECK_THROWS_WITH(real_roots(p), "cancelled");
    CHECK_THROWS_WITH(enclose_roots(Univariate{-2, 0, 1}, 1000), "cancelled");
  }
  // A number that was stopped in the middle of refinement is still itself.
  CHECK(root.enclosure(2000).low == expected.low);
}

}  // namespace
}  // namespace exact4::test
