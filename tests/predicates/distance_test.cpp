#include <exact4/predicates/moving_pair.hpp>

#include <cmath>
#include <random>

#include <exact4/kernel/error.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/predicates/distance_oracle.hpp>
#include <tests/predicates/motion_cases.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using Random = std::mt19937_64;

constexpr std::array kinds{PairKind::vertex_face, PairKind::edge_edge};

/// Returns whether there is a contact after the start.
bool require_time(const MovingPair& pair, const Rational& distance,
                  const std::optional<Algebraic>& expected) {
  REQUIRE(pair.collides(distance) == expected.has_value());
  REQUIRE((pair.time(distance) == expected));
  REQUIRE(pair.time_rounded_down(distance).value_or(2) ==
          (expected ? expected->to_double_down() : 2));
  return expected && *expected > 0;
}

TEST_CASE("the first time within a distance is that of worked examples") {
  const auto time_of = [](PairKind kind, const Rational& distance, const std::string& text) {
    return MovingPair(kind, parse(text)).time(distance).value_or(2);
  };
  const std::string face = " 0 0 0  8 0 0  0 8 0 ";
  const PairKind vertex_face = PairKind::vertex_face;
  CHECK(time_of(vertex_face, 1, "1 1 4" + face + "1 1 -4" + face) == Rational(3, 8));
  // Toward a side and toward a corner. In the maximum norm both would be sooner.
  CHECK(time_of(vertex_face, 5, "1 -3 8" + face + "1 -3 0" + face) == Rational(1, 2));
  CHECK(time_of(vertex_face, 3, "-1 -2 8" + face + "-1 -2 0" + face) == Rational(3, 4));
  // A double root, and a miss by less than doubles can tell.
  CHECK(time_of(vertex_face, 1, "-1 -1 0" + face + "-1 2 0" + face) == Rational(1, 3));
  CHECK(time_of(vertex_face, 1 - two_to(-200), "-1 -1 0" + face + "-1 2 0" + face) == 2);
  // Parallel edges, side by side and end to end; and an edge that slides at just the distance.
  const std::string edge = " 0 0 0  2 0 0 ";
  const PairKind edges = PairKind::edge_edge;
  CHECK(time_of(edges, 1, "1 4 0  3 4 0" + edge + "1 0 0  3 0 0" + edge) == Rational(3, 4));
  CHECK(time_of(edges, 1, "7 0 0  9 0 0" + edge + "2 0 0  4 0 0" + edge) == Rational(4, 5));
  CHECK(time_of(edges, 1, "5 -1 1  5 1 1" + edge + "0 -1 1  0 1 1" + edge) == Rational(3, 5));
}

TEST_CASE("the first time within a distance is the oracle's") {
  const auto family =
      GENERATE(as<Coordinates (*)(Random&)>(), on_grid, nudged, rounded, fractional, generic);
  const std::array<Rational, 7> distances{1, 0.5, 0.25, 0.1, Rational(1, 3), 1e-9, 1e-30};
  Random random(1);
  Tally tally;
  for (int round = 0; round < rounds(300); ++round) {
    const Coordinates at = family(random);
    const PairKind kind = kinds[round % 2];
    const Rational& distance = distances[round % 7];
    CAPTURE(round, text_of(at));
    tally.add(require_time({kind, at}, distance, first_within(kind, at, distance)));
  }
  CHECK_VARIETY(tally.rarer_share() > 0.1);
}

TEST_CASE("the first time within a distance depends on neither scale nor mode") {
  const std::array exponents{-1200, -1072, -530, -160, -140, 140, 160, 520, 1016, 1200};
  Random random(2);
  for (int round = 0; round < rounds(200); ++round) {
    Coordinates at = on_grid(random);
    const PairKind kind = kinds[random() % 2];
    const auto expected = first_within(kind, at, 0.5);
    const Rational scale = two_to(exponents[round % exponents.size()]);
    for (Rational& value : at) value *= scale;
    const FloatMode mode = all_float_modes()[random() % 8];
    CAPTURE(round, mode.name);
    const FloatModeScope scope(mode);
    const std::optional<Algebraic> time = MovingPair(kind, at).time(scale / 2);
    REQUIRE((time == expected));
    REQUIRE(MovingPair(kind, at).collides(scale / 2) == expected.has_value());
    REQUIRE(scope.is_intact());
  }
}

TEST_CASE("a vertex comes within a distance of an edge or a vertex as of a collapsed face") {
  Random random(3);
  for (int round = 0; round < rounds(200); ++round) {
    const PairKind kind = round % 2 == 0 ? PairKind::vertex_edge : PairKind::vertex_vertex;
    Coordinates at = on_grid(random);
    std::vector<Rational> numbers;
    for (std::size_t i = 0; i < 24; ++i) {
      if (i % 12 < 3 * point_count(kind)) {
        numbers.push_back(at[i]);
      } else {
        at[i] = at[i - 3];
      }
    }
    const Rational distance(round % 3, 2);
    CAPTURE(round, text_of(at));
    require_time({kind, numbers}, distance, first_within(PairKind::vertex_face, at, distance));
  }
}

TEST_CASE("a contact's weights name two points that are as near as the primitives") {
  const auto family = GENERATE(as<Coordinates (*)(Random&)>(), on_grid, nudged, rounded, generic);
  Random random(4);
  for (int round = 0; round < rounds(150); ++round) {
    const Coordinates at = family(random);
    const PairKind kind = kinds[round % 2];
    const MovingPair pair(kind, at);
    const double time = pair.time_rounded_down(round % 3 / 4.0).value_or(0.3);
    const ContactPoint point = pair.point_at(time);
    Rational size = 0;
    for (const Rational& value : at) size = std::max(size, 2 * abs(value));
    const double allowed = 0x1p-42 * size.to_double();
    CAPTURE(round, text_of(at));
    Rational square = 0;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      std::array<Rational, 2> ends;
      for (std::size_t i = 0; i < 4; ++i) {
        const Rational& start = at[3 * i + axis];
        REQUIRE(point.weights[i] >= 0);
        ends[i <= round % 2U ? 0 : 1] +=
            point.weights[i] * (start + time * (at[12 + 3 * i + axis] - start));
      }
      square += (ends[0] - ends[1]) * (ends[0] - ends[1]);
      REQUIRE(abs((ends[0] + ends[1]) / 2 - point.place[axis]) <= allowed);
    }
    const double distance = std::sqrt(squared_distance(kind, at, time).to_double());
    REQUIRE(std::abs(std::sqrt(square.to_double()) - distance) <= allowed);
  }
}

TEST_CASE("a moving pair refuses a bad distance, fraction, time or count") {
  const std::array<double, 12> numbers{0, 0, 0, 4, 0, 0, 4, 0, 0, 4, 0, 0};
  const MovingPair pair(PairKind::vertex_vertex, numbers);
  CHECK(pair.time_rounded_down(1) == 0.75);
  CHECK_THROWS_AS(pair.collides(-1), ArgumentError);
  CHECK_THROWS_AS(pair.point_at(1.5), ArgumentError);
  for (const double fraction : {0.0, 1.01, std::nan("")}) {
    CHECK_THROWS_AS(pair.safe_step(1, fraction), ArgumentError);
  }
  CHECK_THROWS_AS(MovingPair(PairKind::vertex_edge, numbers), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
