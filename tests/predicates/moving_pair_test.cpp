#include <exact4/predicates/moving_pair.hpp>

#include <cmath>
#include <random>

#include <exact4/predicates/detail/ccd/exact_motion.hpp>
#include <tests/algebra/sturm.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/predicates/motion_cases.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using detail::MotionStage;
using detail::MotionView;
using detail::Wanted;
using Random = std::mt19937_64;

constexpr PairKind vertex_face = PairKind::vertex_face;
constexpr PairKind edge_edge = PairKind::edge_edge;

std::optional<Algebraic> time_of(PairKind kind, const std::string& text) {
  return MovingPair(kind, parse(text)).time();
}

constexpr std::array families{on_grid, nudged, rounded, fractional, extreme, generic};

template <class Check>
void for_each_pair(int count, const Check& check) {
  for (std::size_t family = 0; family < families.size(); ++family) {
    Random random(family);
    Tally outcomes;
    for (int round = 0; round < rounds(count); ++round) {
      const PairKind kind = round % 2 == 0 ? vertex_face : edge_edge;
      const Coordinates at = families[family](random);
      CAPTURE(family, round, text_of(at));
      outcomes.add(MovingPair(kind, at).collides());
      check(kind, at);
    }
    CHECK_VARIETY(outcomes.rarer_share() > 0.04);
  }
}

TEST_CASE("moving pairs that touch only at an end of time collide then") {
  CHECK(time_of(vertex_face, "1 1 0  0 0 0 3 0 0 0 3 0   1 1 5  0 0 0 3 0 0 0 3 0") == 0);
  CHECK(time_of(vertex_face, "1 1 5  0 0 0 3 0 0 0 3 0   3 0 0  0 0 0 3 0 0 0 3 0") == 1);
  CHECK(time_of(edge_edge, "0 0 0 2 0 0  2 0 0 2 1 0   0 0 0 2 0 0  3 0 0 3 1 0") == 0);
  CHECK(time_of(edge_edge, "0 0 0 2 0 0  1 -1 4 1 1 4   0 0 0 2 0 0  1 -1 0 1 1 0") == 1);
}

TEST_CASE("coplanar, parallel and collapsed pairs have their exact times") {
  const Rational third(1, 3);
  CHECK(time_of(vertex_face, "-1 1 0  0 0 0 3 0 0 0 3 0   2 1 0  0 0 0 3 0 0 0 3 0") == third);
  CHECK(time_of(vertex_face, "-1 0 0  0 0 0 0 0 0 0 0 0   2 0 0  0 0 0 0 0 0 0 0 0") == third);
  CHECK(time_of(edge_edge, "0 0 0 2 0 0  1 0 1 3 0 1   0 0 0 2 0 0  1 0 -2 3 0 -2") == third);
  CHECK(time_of(edge_edge, "0 0 0 2 0 0  3 0 0 4 0 0   0 0 0 2 0 0  0 0 0 1 0 0") == third);
  CHECK(!time_of(edge_edge, "0 0 0 2 0 0  3 0 1 4 0 1   0 0 0 2 0 0  3 0 -2 4 0 -2"));
}

TEST_CASE("a tangent is a contact, and the first of two contacts counts") {
  // Where it passes the other edge, the first is at height (t - 1/2)^2 + lift.
  const auto lifted_by = [](const Rational& lift) {
    Coordinates at =
        parse("-1 0 1/2 1 0 -1/2  -1/2 -1 0 -1/2 1 0  -1 0 -1/2 1 0 1/2  1/2 -1 0 1/2 1 0");
    for (int i = 2; i < 18; i += i % 12 == 2 ? 3 : 9) at[i] += lift;
    return MovingPair(edge_edge, at);
  };
  const Rational half(1, 2);
  CHECK(lifted_by(0).time() == half);
  for (const int bits : {10, 26, 40, 300}) {
    CHECK(!lifted_by(two_to(-2 * bits)).collides());
    CHECK(lifted_by(-two_to(-2 * bits)).time() == half - two_to(-bits));
  }
  const Algebraic irrational = half - sqrt(Algebraic(0.125));
  CHECK(lifted_by(-0.125).time() == irrational);
  CHECK(lifted_by(-0.125).time_rounded_down() == irrational.to_double_down());
}

TEST_CASE("a time below the least double rounds down to zero") {
  Coordinates at = parse("1 1 0  0 0 0 3 0 0 0 3 0   1 1 -4  0 0 0 3 0 0 0 3 0");
  at[2] = 5e-324;
  CHECK(MovingPair(vertex_face, at).time_rounded_down() == 0.0);
  CHECK(MovingPair(vertex_face, at).time() > Algebraic(0));
}

TEST_CASE("moving pairs agree with the oracle") {
  for_each_pair(300, [](PairKind kind, const Coordinates& at) {
    const MovingPair pair(kind, at);
    const std::optional<Algebraic> expected = MotionOracle(kind, at).first_contact();
    REQUIRE(pair.collides() == expected.has_value());
    REQUIRE(pair.time() == expected);
    REQUIRE(pair.time_rounded_down() ==
            (expected ? std::optional(expected->to_double_down()) : std::nullopt));
  });
}

TEST_CASE("the filters agree with the exact stage, up to any limit") {
  for_each_pair(1500, [](PairKind kind, const Coordinates& at) {
    const MovingPair pair(kind, at);
    const std::optional<double> exact =
        detail::ExactMotion(MotionView::of(pair)).time_rounded_down();
    REQUIRE(pair.time_rounded_down() == exact);
    const double limit = exact ? std::nextafter(*exact, 1.0) : 0.5;
    const auto limited = detail::decide(MotionView::of(pair), Wanted::time, limit);
    REQUIRE((limited.collides ? std::optional(limited.time) : std::nullopt) == exact);
  });
}

TEST_CASE("the weights of an impact name one point of both primitives") {
  for_each_pair(60, [](PairKind kind, const Coordinates& at) {
    const std::optional<Impact> impact = MovingPair(kind, at).impact();
    if (!impact) return;
    const std::size_t split = kind == vertex_face ? 1 : 2;
    std::array<std::array<Algebraic, 4>, 2> sums;  // x, y, z and the weights, of each primitive.
    for (std::size_t i = 0; i < 4; ++i) {
      const Algebraic& weight = impact->weights[i];
      REQUIRE(weight >= 0);
      auto& sum = sums[i < split ? 0 : 1];
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const Rational& start = at[3 * i + axis];
        sum[axis] = sum[axis] + weight * (start + impact->time * (at[12 + 3 * i + axis] - start));
      }
      sum[3] = sum[3] + weight;
    }
    REQUIRE(sums[0] == sums[1]);
    REQUIRE(sums[0][3] == 1);
  });
}

TEST_CASE("moving pairs ignore the order of their points and the floating-point mode") {
  for_each_pair(100, [](PairKind kind, const Coordinates& at) {
    const MovingPair pair(kind, at);
    const std::optional<double> time = pair.time_rounded_down();
    const auto order = kind == vertex_face ? std::array{0, 3, 2, 1} : std::array{3, 2, 0, 1};
    Coordinates moved;
    for (int i = 0; i < 24; ++i) moved[i] = at[i / 12 * 12 + 3 * order[i / 3 % 4] + i % 3];
    REQUIRE(MovingPair(kind, moved).time_rounded_down() == time);
    for (const FloatMode& mode : all_float_modes()) {
      std::optional<double> in_mode;
      {
        const FloatModeScope scope(mode);
        in_mode = MovingPair(kind, at).time_rounded_down();
      }
      REQUIRE(in_mode == time);
    }
  });
}

TEST_CASE("generic moving pairs hardly ever need integers") {
  Random random(1);
  std::array<int, 4> stages{};
  for (int round = 0; round < 10'000; ++round) {
    const MovingPair pair(round % 2 == 0 ? vertex_face : edge_edge, generic(random));
    ++stages[static_cast<int>(detail::decide(MotionView::of(pair), Wanted::time).stage)];
  }
  CHECK(stages[static_cast<int>(MotionStage::boxes)] > 1000);
  CHECK(stages[static_cast<int>(MotionStage::bernstein)] > 1000);
  CHECK(stages[static_cast<int>(MotionStage::rounding)] > 500);
  CHECK(stages[static_cast<int>(MotionStage::integers)] <= 2);
}

TEST_CASE("a moving pair takes finite doubles, or points at w = 0") {
  std::array<double, 24> doubles{};
  CHECK(MovingPair(edge_edge, doubles).time_rounded_down() == 0.0);
  for (const double bad : {std::nan(""), -HUGE_VAL}) {
    doubles[23] = bad;
    CHECK_THROWS_AS(MovingPair(edge_edge, doubles), ArgumentError);
  }
  const std::array start{Point{1, 1, 1, 0}, Point{}, Point{3, 0, 0, 0}, Point{0, 3, 0, 0}};
  std::array end = start;
  end[0] = {1, 1, -3, 0};
  CHECK(MovingPair(vertex_face, start, end).time_rounded_down() == 0.25);
  end[0] = {1, 1, -3, 1};
  CHECK_THROWS_AS(MovingPair(vertex_face, start, end), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
