#include <exact4/exact4.h>

#include <array>
#include <cmath>
#include <memory>
#include <vector>

#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

using OwnedScene = std::unique_ptr<exact4_scene, void (*)(exact4_scene*)>;
using OwnedContacts = std::unique_ptr<exact4_contacts, void (*)(exact4_contacts*)>;

constexpr std::array<std::uint32_t, 3> face{0, 1, 2};

/// A face, and a particle at this height above it.
std::array<double, 12> positions(double height) {
  return {0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 2, height};
}

OwnedScene scene_with(const exact4_scene_options& options) {
  exact4_scene* scene = nullptr;
  REQUIRE(exact4_scene_create(positions(2).data(), 4, face.data(), 1, nullptr, 0, &options,
                              &scene) == EXACT4_OK);
  return {scene, exact4_scene_destroy};
}

TEST_CASE("a C scene gives steps, times and lists of pairs") {
  exact4_scene_options options{};
  options.min_distance = 1;
  const OwnedScene scene = scene_with(options);
  const auto high = positions(2);
  const auto low = positions(-2);
  exact4_step step{};
  REQUIRE(exact4_scene_safe_step(scene.get(), high.data(), low.data(), 0.5, &step) == EXACT4_OK);
  CHECK((step.time > 0.124 && step.time < 0.125 && step.stuck == 0));
  CHECK(step.kind == EXACT4_VERTEX_FACE);
  CHECK(std::to_array(step.vertices) == std::array<std::uint32_t, 5>{3, 0, 1, 2, 2});
  double time = 0;
  REQUIRE(exact4_scene_first(scene.get(), high.data(), low.data(), &time) == EXACT4_OK);
  CHECK(time == 0.25);

  exact4_contacts* found = nullptr;
  REQUIRE(exact4_scene_near(scene.get(), high.data(), 2, &found) == EXACT4_OK);
  OwnedContacts list(found, exact4_contacts_destroy);
  REQUIRE(list->count == 1);
  CHECK(list->distances[0] == 2);
  CHECK(std::vector(list->normals, list->normals + 3) == std::vector{0.0, 0.0, 1.0});
  CHECK(std::vector(list->weights, list->weights + 4) == std::vector{1.0, -0.25, -0.25, -0.5});
  REQUIRE(exact4_scene_candidates(scene.get(), high.data(), low.data(), 0, &found) == EXACT4_OK);
  list.reset(found);
  CHECK((list->count == 1 && list->distances == nullptr));
  REQUIRE(exact4_scene_intersections(scene.get(), positions(0).data(), &found) == EXACT4_OK);
  list.reset(found);
  REQUIRE(list->count == 1);
  CHECK(std::vector(list->vertices, list->vertices + 5) ==
        std::vector<std::uint32_t>{3, 0, 1, 2, 2});
}

TEST_CASE("a C scene skips groups that do not collide, and outlives a bad call") {
  const std::array<std::uint32_t, 4> groups{0, 0, 0, 1};
  const std::array<std::uint8_t, 4> collides{1, 0, 0, 1};
  exact4_scene_options options{};
  options.groups = groups.data();
  options.collides = collides.data();
  options.group_count = 2;
  const OwnedScene scene = scene_with(options);
  const auto high = positions(2);
  exact4_step step{};
  CHECK(exact4_scene_safe_step(scene.get(), high.data(), positions(NAN).data(), 0.9, &step) !=
        EXACT4_OK);
  CHECK(exact4_scene_safe_step(scene.get(), high.data(), nullptr, 0.9, &step) != EXACT4_OK);
  REQUIRE(exact4_scene_safe_step(scene.get(), high.data(), positions(-2).data(), 0.9, &step) ==
          EXACT4_OK);
  CHECK((step.time == 1 && step.kind == -1));

  exact4_scene* touching = nullptr;
  CHECK(exact4_scene_create(positions(0).data(), 4, face.data(), 1, nullptr, 0, nullptr,
                            &touching) != EXACT4_OK);
  CHECK_THAT(exact4_last_error(), EXACT4_CONTAINS("vertex 3 touches face 0 1 2"));
}

TEST_CASE("C gives the times of pairs within a distance") {
  const std::array<double, 12> pair{0, 3, 0, 8, 0, 0, 8, 3, 0, 8, 0, 0};
  double time = 0;
  REQUIRE(exact4_pair_times_within(EXACT4_VERTEX_VERTEX, pair.data(), 1, 5, &time) == EXACT4_OK);
  CHECK(time == 0.5);
  CHECK(exact4_pair_times_within(EXACT4_EDGE_FACE, pair.data(), 1, 5, &time) != EXACT4_OK);
}

}  // namespace
}  // namespace exact4::test
