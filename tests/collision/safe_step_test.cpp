#include <exact4/collision/contact_scene.hpp>

#include <cmath>

#include <tests/collision/scene_trial.hpp>
#include <tests/predicates/distance_oracle.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using Random = std::mt19937_64;

/// A face and a particle, two rods, or in a plane a rod and a particle: one pair each.
SceneTrial one_pair(int round, double thickness) {
  SceneTrial trial = std::array<SceneTrial, 3>{
      {{4, {1, 2, 3}}, {4, {}, {0, 1, 2, 3}}, {3, {}, {1, 2}, {.dimension = 2}}}}[round % 3];
  trial.options.min_distance = thickness;
  trial.options.threads = 1;
  return trial;
}

Positions draw_positions(Random& random, const SceneTrial& trial, double shift) {
  Positions x(trial.vertex_count * trial.options.dimension);
  for (double& value : x) value = uniform(random) + shift;
  return x;
}

TEST_CASE("a safe step is the fraction of the first time within the margin") {
  Random random(1);
  Tally limited;
  for (int round = 0; round < rounds(300); ++round) {
    const SceneTrial trial = one_pair(round, round % 2 * 0.125);
    const double shift = round % 5 == 0 ? 0x1p42 : 0;
    const std::array x{draw_positions(random, trial, shift), draw_positions(random, trial, shift)};
    const MeshContact pair = trial.pairs().at(0);
    const Coordinates at = trial.coordinates(pair, x[0], x[1]);
    const Rational size =
        abs(std::ranges::max(at, {}, [](const Rational& value) { return abs(value); }));
    const auto time =
        first_within(SceneTrial::tested_as(pair), at, trial.options.min_distance + size * 0x1p-48);
    const Step step = trial.scene(x[0]).safe_step(x[0], x[1], 0.8);
    CAPTURE(round);
    limited.add(step.time < 1);
    REQUIRE(step.pair.has_value() == time.has_value());
    REQUIRE((step.stuck || !time || *time > 0));
    REQUIRE(step.time <= (time ? 0.8 * time->to_double() : 1));
    REQUIRE(step.time >= (time ? 0.99 * 0.8 * time->to_double() : 1));
  }
  CHECK_VARIETY(limited.rarer_share() > 0.2);
}

TEST_CASE("steps toward a floor end stuck, before they cease to move") {
  Random random(3);
  for (int round = 0; round < rounds(20); ++round) {
    const double z = 1 + uniform(random);
    Positions x{1, 2, z + 0.5, 0, 0, z, 4, 0, z, 0, 4, z};
    Positions aim = x;
    aim[2] -= 1;
    const ContactScene scene = one_pair(0, 1e-3).scene(x);
    for (Step step = scene.safe_step(x, aim); !step.stuck; step = scene.safe_step(x, aim)) {
      const Positions before = std::exchange(x, advanced(x, aim, step.time));
      REQUIRE(x[2] < before[2]);
    }
    REQUIRE(x[2] - z < 1e-3 + 3 * 4 * 0x1p-48);
  }
}

// A pair is driven together with the fraction 1, again and again, so most steps end at the margin.
TEST_CASE("rounded safe steps never come within the distance") {
  Random random(2);
  int stuck = 0;
  for (int round = 0, steps = 0; steps < rounds(3000); ++round) {
    const double thickness = std::array{0.0, 1e-12, 1e-3, 0.1}[random() % 4];
    const double shift = std::array{0.0, 1e3, -1e6, 1e11}[random() % 4];
    SceneTrial trial = one_pair(round, thickness);
    if (round % 5 == 0) trial.options.device = Device::gpu;
    const MeshContact pair = trial.pairs().at(0);
    Positions x = draw_positions(random, trial, shift);
    const Positions aim = draw_positions(random, trial, shift);
    const ContactScene scene = trial.scene(x);
    Step step = scene.safe_step(x, aim, 1);
    for (int turn = 0; turn < 6 && step.pair && step.time > 0; ++turn, ++steps) {
      const double share = random() % 4 == 0 ? step.time * 0.999 : step.time;
      const Positions reached = advanced(x, aim, share, round / 3 % 2 == 0);
      CAPTURE(round, turn);
      REQUIRE(!trial.moving(pair, x, reached).collides(thickness));
      REQUIRE(squared_distance(SceneTrial::tested_as(pair), trial.coordinates(pair, x, reached),
                               1) > Rational(thickness) * thickness);
      x = reached;
      step = scene.safe_step(x, aim, 1);
    }
    stuck += step.stuck ? 1 : 0;
  }
  CHECK_VARIETY(stuck > 300);
}

}  // namespace
}  // namespace exact4::test
