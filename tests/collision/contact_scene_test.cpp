#include <exact4/collision/contact_scene.hpp>

#include <cmath>
#include <numeric>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/interrupt.hpp>
#include <tests/collision/scene_trial.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/predicates/distance_oracle.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/forced_target.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using Random = std::mt19937_64;

/// Some of its simplices are collapsed or repeated, and some vertices are in none.
SceneTrial draw_soup(Random& random) {
  SceneTrial trial{.vertex_count = static_cast<Id>(draw(random, 2, 14))};
  ContactOptions& options = trial.options;
  options.dimension = draw(random, 0, 2) == 0 ? 2 : 3;
  options.allow_intersections = true;
  trial.triangles.resize(3 * (random() % 5));
  trial.edges.resize(2 * (random() % 4));
  for (Ids* list : {&trial.triangles, &trial.edges}) {
    for (Id& id : *list) id = random() % trial.vertex_count;
  }
  const bool has_static = random() % 2 == 0;
  if (random() % 2 == 0)
    options.collides = {{false, true, false}, {true, true, false}, {false, false, true}};
  for (Id id = 0; id < trial.vertex_count; ++id) {
    if (has_static) options.is_static.push_back(random() % 3 != 0);
    if (!options.collides.empty()) options.groups.push_back(random() % 3);
  }
  return trial;
}

/// Two square sheets, of which the second is static.
SceneTrial two_sheets(Id side) {
  SceneTrial trial{.vertex_count = 2 * side * side};
  for (Id id = 0; id < trial.vertex_count; ++id) {
    trial.options.is_static.push_back(id >= side * side);
    if (id % side == 0 || id / side % side == 0) continue;
    trial.triangles.insert(trial.triangles.end(),
                           {id, id - 1, id - side, id - 1, id - side - 1, id - side});
  }
  return trial;
}

/// The first sheet is rough, and at this height.
Positions sheets_at(Id side, double height, Random& random) {
  Positions x;
  for (Id id = 0; id < 2 * side * side; ++id) {
    const bool is_first = id < side * side;
    for (const double value : std::array<double, 3>{1.0 * (id % side), 1.0 * (id / side % side),
                                                    is_first ? height : 0}) {
      x.push_back(value + (is_first ? 0.2 * uniform(random) : 0));
    }
  }
  return x;
}

ContactPairs pairs_within(const SceneTrial& trial, const std::vector<MeshContact>& pairs,
                          const Positions& x0, const Positions& x1, const Rational& distance) {
  ContactPairs list;
  for (const MeshContact& pair : pairs) {
    if (!trial.moving(pair, x0, x1).collides(distance)) continue;
    list.kinds.push_back(pair.kind);
    list.vertices.insert(list.vertices.end(), pair.vertices.begin(), pair.vertices.end());
  }
  return list;
}

void require_same(const ContactPairs& found, const ContactPairs& expected) {
  REQUIRE(found.vertices == expected.vertices);
  REQUIRE((found.kinds == expected.kinds));
}

/// Returns the time of the step.
double require_answers(const SceneTrial& trial, const std::vector<MeshContact>& pairs,
                       const ContactScene& scene, const Positions& x0, const Positions& x1,
                       const Rational& distance) {
  require_same(scene.near(x0, distance), pairs_within(trial, pairs, x0, x0, distance));
  require_same(scene.candidates(x0, x1, distance), pairs_within(trial, pairs, x0, x1, distance));
  std::optional<double> first;
  Step expected;
  for (const MeshContact& pair : pairs) {
    const MovingPair moving = trial.moving(pair, x0, x1);
    const auto time = moving.time_rounded_down(trial.options.min_distance);
    if (time) first = std::min(*time, first.value_or(1));
    const auto step = moving.safe_step(trial.options.min_distance);
    if (step && *step < expected.time) expected = {*step, pair, *step == 0};
  }
  REQUIRE(scene.first(x0, x1) == first);
  Step step = scene.safe_step(x0, x1);
  if (step.pair) step.pair->time = 0;
  REQUIRE(step.time == expected.time);
  REQUIRE(step.stuck == expected.stuck);
  REQUIRE((step.pair == expected.pair));
  return step.time;
}

TEST_CASE("a scene has the answers of all its pairs, call after call and at any scale") {
  const Device device = GENERATE(Device::cpu, Device::gpu);
  const std::array<double, 7> scales{1, 1, 0.1, 1, 0x1p-1060, 0x1p-140, 0x1p1000};
  Random random(1);
  Tally limited;
  for (int round = 0; round < rounds(140); ++round) {
    SceneTrial trial = draw_soup(random);
    const double scale = scales[round % 7];
    const double shift = round % 7 == 3 ? 0x1p30 : 0;
    const auto positions = [&] {
      Positions x(trial.vertex_count * trial.options.dimension);
      for (double& value : x) value = scale * draw(random, -4, 4) + shift;
      return x;
    };
    trial.options.min_distance = scale * draw(random, 0, 2) / 4;
    trial.options.device = device;
    const ContactScene scene = trial.scene(positions());
    const std::vector<MeshContact> pairs = trial.pairs();
    for (const double share : {1.0, 1 / 32.0}) {
      CAPTURE(round, share);
      const Positions x0 = positions();
      const double time = require_answers(trial, pairs, scene, x0, advanced(x0, positions(), share),
                                          scale * draw(random, 0, 2));
      limited.add(time > 0 && time < 1);
    }
  }
  CHECK_VARIETY(limited.rarer_share() > 0.15);
}

TEST_CASE("a scene of sheets has those answers with any threads, instruction set and mode") {
  Random random(2);
  SceneTrial trial = two_sheets(5);
  trial.options.min_distance = 0.01;
  const std::vector<MeshContact> pairs = trial.pairs();
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    const ForcedTarget forced(target);
    trial.options.threads = 1 + random() % 3;
    const ContactScene scene = trial.scene(sheets_at(5, 1, random));
    for (const double fall : {0.4, 40.0}) {
      const Positions x0 = sheets_at(5, 0.3, random);
      Positions x1 = sheets_at(5, 0.3 - fall, random);
      // What is static may still move.
      for (std::size_t i = x1.size() / 2; i < x1.size() && random() % 40 != 0; ++i) x1[i] += 0.1;
      const FloatMode mode = all_float_modes()[random() % 8];
      CAPTURE(hwy::TargetName(target), fall, mode.name);
      const FloatModeScope scope(mode);
      REQUIRE(require_answers(trial, pairs, scene, x0, x1, 0.25) < 1);
      REQUIRE(scope.is_intact());
    }
  }
}

void require_measures(const SceneTrial& trial, const Positions& x, const NearPairs& near,
                      std::size_t row) {
  const std::size_t dimension = trial.options.dimension;
  MeshContact pair{near.kinds[row], {}, 0};
  std::copy_n(&near.vertices[4 * row], 4, pair.vertices.begin());
  const Coordinates at = trial.coordinates(pair, x, x);
  const double distance =
      std::sqrt(squared_distance(SceneTrial::tested_as(pair), at, 0).to_double());
  const std::size_t own = pair.kind == PairKind::edge_edge ? 2 : 1;
  double size = 0;
  for (std::size_t i = 0; i < 3 * own; ++i) {
    for (std::size_t j = 3 * own + i % 3; j < 12; j += 3)
      size = std::max(size, abs(at[i] - at[j]).to_double());
  }
  REQUIRE(std::abs(near.distances[row] - distance) <= std::min(0x1p-44 * size, 0x1p-10 * distance));

  const std::span weights(&near.weights[4 * row], 4);
  const std::span normal(&near.normals[dimension * row], dimension);
  REQUIRE(std::ranges::min(weights.first(own)) >= 0);
  REQUIRE(std::ranges::max(weights.subspan(own)) <= 0);
  REQUIRE(std::abs(std::reduce(weights.begin(), weights.begin() + own) - 1) <= 0x1p-50);
  REQUIRE(std::abs(std::reduce(weights.begin(), weights.end())) <= 0x1p-50);
  const double square = std::inner_product(normal.begin(), normal.end(), normal.begin(), 0.0);
  REQUIRE(std::abs(square - (distance > 0 ? 1 : 0)) <= 0x1p-48);
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    Rational sum = 0;
    for (std::size_t i = 0; i < 4; ++i) sum += weights[i] * (at[3 * i + axis] - at[axis]);
    REQUIRE(std::abs(sum.to_double() - distance * normal[axis]) <= 0x1p-44 * size);
  }
}

TEST_CASE("near pairs have distances, normals and weights within the stated error") {
  Random random(3);
  std::size_t found = 0;
  for (int round = 0; round < rounds(120); ++round) {
    const SceneTrial trial = draw_soup(random);
    // A grid, missed by nothing, by a few last bits, or by much.
    const double noise = std::array{0.0, 0x1p-50, 0x1p-44, 0x1p-30, 0.3}[round % 5];
    Positions x(trial.vertex_count * trial.options.dimension);
    for (double& value : x)
      value = draw(random, -1, 1) + noise * uniform(random) + (round % 3 == 0 ? 100 : 0);
    const NearPairs near = trial.scene(x).near(x, 1);
    for (std::size_t row = 0; row < near.size(); ++row, ++found) {
      CAPTURE(round, row);
      require_measures(trial, x, near, row);
    }
  }
  CHECK_VARIETY(found > 1000);
}

TEST_CASE("a scene's intersections are a resting mesh's contacts, and it refuses to start so") {
  Random random(4);
  Tally refused;
  for (int round = 0; round < rounds(300); ++round) {
    SceneTrial trial = draw_soup(random);
    trial.options.device = round % 2 == 0 ? Device::cpu : Device::gpu;
    const std::size_t dimension = trial.options.dimension;
    Positions x(trial.vertex_count * dimension);
    for (double& value : x) value = draw(random, -2, 2);
    Mesh mesh{{}, 3, trial.triangles};
    for (std::size_t i = 0; i < x.size(); i += dimension) {
      mesh.vertices.push_back({x[i], x[i + 1], dimension == 3 ? x[i + 2] : 0, 0});
    }
    for (std::size_t i = 0; i < trial.edges.size(); ++i) {
      mesh.corners.insert(mesh.corners.end(), 1 + i % 2, trial.edges[i]);
    }
    std::vector<MeshContact> expected = MovingMesh(mesh, mesh).report();
    std::erase_if(expected, [&](const MeshContact& pair) {
      const Ids ids = pair.ids();
      const auto split =
          ids.begin() +
          (pair.kind == PairKind::edge_edge || pair.kind == PairKind::edge_face ? 2 : 1);
      return !trial.counts({ids.begin(), split}, {split, ids.end()});
    });
    CAPTURE(round);
    REQUIRE((trial.scene(x).intersections(x) == expected));
    trial.options.allow_intersections = false;
    refused.add(!expected.empty());
    if (expected.empty()) {
      REQUIRE_NOTHROW(trial.scene(x));
    } else {
      REQUIRE_THROWS_WITH(trial.scene(x), EXACT4_CONTAINS("the start intersects"));
    }
  }
  CHECK_VARIETY(refused.rarer_share() > 0.2);
}

TEST_CASE("a step from positions that have crossed is stuck, unless intersections are allowed") {
  SceneTrial trial{5, {0, 1, 2}, {3, 4}, {.device = GENERATE(Device::cpu, Device::gpu)}};
  const auto rod_from = [](double z) {
    return Positions{0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, z, 1, 1, z + 2};
  };
  CHECK_THROWS_WITH(trial.scene(rod_from(-1)),
                    EXACT4_CONTAINS("edge 3 4 passes through face 0 1 2"));
  const ContactScene scene = trial.scene(rod_from(1));
  for (int round = 0; round < 2; ++round) {
    CHECK(scene.safe_step(rod_from(1), rod_from(-1)).time < 0.45);
    // The caller has ignored that, and taken the whole step.
    const Step step = scene.safe_step(rod_from(-1), rod_from(-1.5));
    CHECK(step.stuck);
    CHECK(step.pair.value().ids() == Ids{3, 4, 0, 1, 2});
    CHECK(scene.first(rod_from(-1), rod_from(-1.5)) == 0);
  }
  trial.options.allow_intersections = true;
  CHECK(trial.scene(rod_from(-1)).safe_step(rod_from(-1), rod_from(-1.5)).time == 1);
}

TEST_CASE("a scene whose particles have mixed costs no more work than a new one") {
  Random random(5);
  const auto positions = [&] {
    Positions x(30'000);
    for (double& value : x) value = uniform(random);
    return x;
  };
  const auto work_of = [](const ContactScene& scene, const Positions& x) {
    const std::uint64_t before = scene.statistics().nodes_visited;
    CHECK(scene.near(x, 0.02).size() > 100);
    return scene.statistics().nodes_visited - before;
  };
  const Positions mixed = positions();
  const ContactOptions options{.device = GENERATE(Device::cpu, Device::gpu)};
  CHECK(work_of({positions(), {}, {}, options}, mixed) <
        1.2 * work_of({mixed, {}, {}, options}, mixed));
}

TEST_CASE("a group that does not collide with itself is not searched") {
  Random random(6);
  Positions x(30'000);
  for (double& value : x) value = uniform(random);
  ContactOptions options{.groups = Ids(10'000), .collides = {{false, true}, {true, false}}};
  options.groups[77] = 1;
  const ContactScene scene(x, {}, {}, options);
  CHECK(scene.near(x, 4).size() == 9'999);
  CHECK(scene.statistics().nodes_visited < 10'000);
}

TEST_CASE("a scene polls for interrupts while one block meets all the others") {
  Random random(7);
  Positions x(3 * 200);
  for (double& value : x) value = uniform(random);
  const ContactScene scene(x, {}, {}, {.threads = 1});
  int polls = 0;
  const InterruptScope scope([&] { ++polls; });
  CHECK(scene.near(x, 4).size() == 19'900);
  CHECK(polls > 19'900 / 64);
}

TEST_CASE("a scene names what is wrong with its arguments, and stays usable") {
  const Positions x{0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, 1};
  const auto make = [&](const Ids& triangles, const ContactOptions& options) {
    return ContactScene(x, triangles, {}, options);
  };
  CHECK_THROWS_WITH(make({0, 1, 4}, {}), EXACT4_CONTAINS("triangle 0 names vertex 4"));
  CHECK_THROWS_AS(make({0, 1}, {}), ArgumentError);
  for (const ContactOptions& options : std::vector<ContactOptions>{
           {.dimension = 4},
           {.min_distance = -1},
           {.groups = {0, 0, 0, 0}},
           {.groups = {0, 0, 0, 1}, .collides = {{true}}},
           {.groups = {0, 0, 0, 1}, .collides = {{true, true}, {false, true}}},
           {.is_static = {true}}}) {
    CHECK_THROWS_AS(make({0, 1, 2}, options), ArgumentError);
  }
  CHECK_THROWS_AS(make({0, 1, 2}, {.max_bytes = 10}).near(x, 2), MemoryLimitError);

  const ContactScene scene = make({0, 1, 2}, {.min_distance = 0.5});
  Positions other = x;
  other.back() = std::nan("");
  CHECK_THROWS_WITH(scene.safe_step(x, other), EXACT4_CONTAINS("x1[3] has NaN"));
  CHECK_THROWS_AS(scene.intersections(other), ArgumentError);
  CHECK_THROWS_AS(scene.near(std::span(x).first(9), 1), ArgumentError);
  CHECK_THROWS_AS(scene.candidates(x, x, -1), ArgumentError);
  CHECK_THROWS_AS(scene.safe_step(x, x, 0), ArgumentError);
  other.back() = -0x1p1023;
  CHECK_THROWS_AS(scene.safe_step(x, other), LimitError);
  other.back() = -1;
  CHECK(scene.first(x, other) == 0.25);
  CHECK(ContactScene({}, {}).safe_step({}, {}).time == 1);
}

}  // namespace
}  // namespace exact4::test
