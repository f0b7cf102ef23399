#include <exact4/exact4.h>

#include <array>
#include <memory>
#include <string>
#include <vector>

#include <tests/support/catch.hpp>

namespace exact4::test {
namespace {

std::string taken(char* text) {
  const std::unique_ptr<char, void (*)(void*)> owned(text, exact4_free);
  return text;
}

TEST_CASE("C meshes points, with and without weights") {
  constexpr std::array<double, 10> points{0, 0, 2, 0, 0, 2, 2, 2, 1, 1};
  constexpr std::array<double, 5> weights{0, 0, 0, 0, -2};
  const auto corners_with = [&](const double* loads) {
    std::uint32_t* corners = nullptr;
    std::size_t count = 0;
    REQUIRE(exact4_delaunay(2, points.data(), 5, loads, 0, 0, &corners, &count) == EXACT4_OK);
    const std::unique_ptr<std::uint32_t, void (*)(void*)> owned(corners, exact4_free);
    return std::vector(corners, corners + 3 * count);
  };
  CHECK(corners_with(nullptr) == std::vector<std::uint32_t>{0, 1, 4, 0, 4, 2, 1, 3, 4, 2, 4, 3});
  CHECK(corners_with(weights.data()) == std::vector<std::uint32_t>{0, 1, 3, 0, 3, 2});
  std::uint32_t* corners = nullptr;
  std::size_t count = 0;
  CHECK(exact4_delaunay(2, points.data(), 2, nullptr, 0, 0, &corners, &count) ==
        EXACT4_BAD_ARGUMENT);
  CHECK(exact4_delaunay(2, points.data(), 5, nullptr, 0, 1, &corners, &count) ==
        EXACT4_LIMIT_REACHED);
}

TEST_CASE("a C hull has exact vertices and an exact volume") {
  constexpr std::array<double, 12> rows{0, 1, 0, 9, 1, 1, 0, 0, 1, 1, -3, -1};
  exact4_hull* hull = nullptr;
  REQUIRE(exact4_hull_create(2, rows.data(), 4, EXACT4_HALFSPACES, 0, 0, &hull) == EXACT4_OK);
  const std::unique_ptr<exact4_hull, void (*)(exact4_hull*)> owned(hull, exact4_hull_destroy);
  CHECK((hull->dimension == 2 && hull->vertex_count == 3 && hull->facet_count == 3 &&
         hull->simplex_count == 3));
  CHECK(std::vector(hull->ids, hull->ids + 3) == std::vector<std::uint32_t>{0, 2, 3});
  CHECK(std::vector(hull->corners, hull->corners + 6) ==
        std::vector<std::uint32_t>{1, 0, 0, 2, 2, 1});
  CHECK(hull->vertices[4] == 1.0 / 3);
  char* text = nullptr;
  REQUIRE(exact4_hull_vertices(hull, &text) == EXACT4_OK);
  CHECK(taken(text) == "0 0\n0 1\n1/3 0\n");
  double volume = 0;
  REQUIRE(exact4_hull_volume(hull, &volume, &text) == EXACT4_OK);
  CHECK((taken(text) == "1/6" && volume == 1.0 / 6));

  exact4_hull* none = nullptr;
  CHECK(exact4_hull_create(2, rows.data(), 3, EXACT4_HALFSPACES, 0, 0, &none) ==
        EXACT4_BAD_ARGUMENT);
  CHECK_THAT(exact4_last_error(), EXACT4_CONTAINS("unbounded"));
  CHECK(exact4_hull_create(7, rows.data(), 1, 0, 0, 0, &none) == EXACT4_BAD_ARGUMENT);
  CHECK(exact4_hull_volume(none, &volume, nullptr) == EXACT4_BAD_ARGUMENT);
}

}  // namespace
}  // namespace exact4::test
