#include <exact4/exact4.h>

#include <array>
#include <cmath>
#include <string>

#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

constexpr std::array<double, 8> kite{0, 0, 3, 0, 0, 3, 2, 2};
constexpr std::array<std::uint32_t, 6> kite_corners{0, 1, 2, 1, 2, 3};

std::string taken(char* text) {
  std::string copy = text;
  exact4_free(text);
  return copy;
}

TEST_CASE("the C API validates a mesh") {
  exact4_validation found{};
  const auto judge = [&](std::uint32_t flags, const double* weights) {
    return exact4_validate(2, kite.data(), 4, kite_corners.data(), 2, 3, flags, weights, 1, &found);
  };
  REQUIRE(judge(0, nullptr) == EXACT4_OK);
  CHECK((found.is_valid == 1 && found.parts == 1 && found.counts[EXACT4_ENCROACHED] == -1));
  CHECK((found.counts[EXACT4_REVERSED] == 1 && found.witnesses[EXACT4_REVERSED][0] == 1));
  REQUIRE(judge(EXACT4_DELAUNAY, nullptr) == EXACT4_OK);
  CHECK((found.is_valid == 0 && found.witnesses[EXACT4_ENCROACHED][1] == 3));
  std::array<double, 4> weights{0, 0, 0, -4};
  CHECK((judge(EXACT4_DELAUNAY, weights.data()) == EXACT4_OK && found.is_valid == 1));
  weights[0] = NAN;
  CHECK(judge(EXACT4_DELAUNAY, weights.data()) == EXACT4_BAD_ARGUMENT);
}

TEST_CASE("the C API locates points") {
  exact4_mesh_locator* locator = nullptr;
  REQUIRE(exact4_mesh_locator_create(2, kite.data(), 4, kite_corners.data(), 2, 3, 1, &locator) ==
          EXACT4_OK);
  const std::array<double, 4> points{2, 1, 3, 3};
  std::array<std::int64_t, 2> ids{};
  std::array<double, 6> weights{};
  char* exact = nullptr;
  REQUIRE(exact4_mesh_locate(locator, points.data(), 2, ids.data(), nullptr, nullptr) == EXACT4_OK);
  CHECK((ids[0] == 0 && ids[1] == -1));
  REQUIRE(exact4_mesh_locate(locator, points.data(), 2, ids.data(), weights.data(), &exact) ==
          EXACT4_OK);
  CHECK((weights[1] == 2.0 / 3 && std::isnan(weights[3])));
  CHECK(taken(exact) == "0 2/3 1/3\nnone\n");
  exact4_mesh_locator_destroy(locator);
}

TEST_CASE("the C API gives distances and closest points") {
  const std::array<double, 8> ends{0, 0, 0, 0, 3, 3, 3, 0};
  const std::array<double, 4> place{1, 0, 0, 0};
  const exact4_shapes edge{ends.data(), 1, 2, EXACT4_SIMPLEX};
  const exact4_shapes point{place.data(), 1, 1, EXACT4_SIMPLEX};
  double square = 0;
  std::array<double, 8> closest{};
  char* exact = nullptr;
  REQUIRE(exact4_closest_points(&point, &edge, &square, closest.data(), &exact) == EXACT4_OK);
  CHECK((square == 2.0 / 3 && closest[4] == 1.0 / 3));
  CHECK(taken(exact) == "2/3 1 0 0 0 1/3 1/3 1/3 0\n");

  exact4_index* index = nullptr;
  std::int64_t id = -1;
  REQUIRE(exact4_index_create(&edge, nullptr, 1, &index) == EXACT4_OK);
  REQUIRE(exact4_index_nearest(index, &point, &id, &square, nullptr, &exact) == EXACT4_OK);
  CHECK((id == 0 && taken(exact) == "2/3 1/3 1/3 1/3 0\n"));
  CHECK(exact4_index_nearest(index, &edge, &id, &square, nullptr, nullptr) == EXACT4_BAD_ARGUMENT);
  exact4_index_destroy(index);
}

}  // namespace
}  // namespace exact4::test
