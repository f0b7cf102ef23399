#include <exact4/solids.h>

#include <array>
#include <memory>
#include <string>
#include <vector>

#include <tests/support/catch.hpp>
#include <tests/support/scratch.hpp>

namespace exact4::test {
namespace {

using OwnedSolid = std::unique_ptr<exact4_solid, void (*)(exact4_solid*)>;

/// The corner of the unit cube that is cut off at this distance.
OwnedSolid corner_simplex(int dimension, double side) {
  std::vector<double> vertices(std::size_t{1} * (dimension + 1) * dimension);
  for (int axis = 0; axis < dimension; ++axis) vertices[(axis + 1) * dimension + axis] = side;
  const std::array<std::uint32_t, 5> corners{0, 1, 2, 3, 4};
  const exact4_mesh mesh{vertices.data(), vertices.size() / dimension, corners.data(), 1, dimension,
                         dimension + 1};
  exact4_solid* solid = nullptr;
  REQUIRE(exact4_solid_create(&mesh, 0, &solid) == EXACT4_OK);
  return {solid, exact4_solid_destroy};
}

std::string exact_volume(const exact4_solid* solid) {
  double nearest = 0;
  char* text = nullptr;
  REQUIRE(exact4_solid_volume(solid, 1, &nearest, &text) == EXACT4_OK);
  const std::unique_ptr<char, void (*)(void*)> owner(text, exact4_free);
  return text;
}

TEST_CASE("C combines solids, and arranges the result") {
  const int dimension = GENERATE(2, 3, 4);
  const std::string expected = std::array{"3/2", "7/6", "5/8"}[dimension - 2];
  const OwnedSolid large = corner_simplex(dimension, 2), small = corner_simplex(dimension, 1);
  const std::array<const exact4_solid*, 2> operands{large.get(), small.get()};
  exact4_solid* made = nullptr;
  REQUIRE(exact4_boolean(EXACT4_DIFFERENCE, operands.data(), 2, 1, &made) == EXACT4_OK);
  const OwnedSolid rest(made, exact4_solid_destroy);
  CHECK(exact_volume(rest.get()) == expected);
  std::int8_t side = 0;
  REQUIRE(exact4_solid_locate(rest.get(), std::array{1.1, 0.1, 0.1, 0.1}.data(), 1, 1, &side) ==
          EXACT4_OK);
  CHECK(side == 1);

  const Scratch scratch;
  REQUIRE(exact4_solid_write(rest.get(), scratch.path("rest.txt").c_str()) == EXACT4_OK);
  REQUIRE(exact4_solid_read(scratch.path("rest.txt").c_str(), 0, &made) == EXACT4_OK);
  CHECK(exact_volume(OwnedSolid(made, exact4_solid_destroy).get()) == expected);

  exact4_mesh* mesh = nullptr;
  REQUIRE(exact4_solid_mesh(rest.get(), 1, &mesh) == EXACT4_OK);
  exact4_arrangement* arrangement = nullptr;
  REQUIRE(exact4_arrangement_create(mesh, 1, &arrangement) == EXACT4_OK);
  std::array<std::uint64_t, 5> counts{};
  REQUIRE(exact4_arrangement_f_vector(arrangement, counts.data()) == EXACT4_OK);
  CHECK((counts[dimension] == 2 && counts[dimension - 1] == mesh->simplex_count));
  double volume = 0;
  REQUIRE(exact4_arrangement_volume(arrangement, 1, &volume, nullptr) == EXACT4_OK);
  CHECK(volume == std::array{1.5, 7.0 / 6, 0.625}[dimension - 2]);
  REQUIRE(exact4_arrangement_cell(arrangement, 1, &made) == EXACT4_OK);
  CHECK(exact_volume(OwnedSolid(made, exact4_solid_destroy).get()) == expected);
  CHECK(exact4_arrangement_cell(arrangement, 0, &made) == EXACT4_BAD_ARGUMENT);
  exact4_mesh* cut = nullptr;
  REQUIRE(exact4_arrangement_cut(arrangement, 1, &cut) == EXACT4_OK);
  CHECK(cut->simplex_count == mesh->simplex_count);

  const std::string proof = scratch.path("proof");
  REQUIRE(exact4_arrangement_save(arrangement, proof.c_str()) == EXACT4_OK);
  char* fault = nullptr;
  REQUIRE(exact4_verify(mesh, proof.c_str(), 1, &fault) == EXACT4_OK);
  CHECK(fault == nullptr);
  --mesh->simplex_count;
  REQUIRE(exact4_verify(mesh, proof.c_str(), 1, &fault) == EXACT4_OK);
  CHECK_THAT(fault, EXACT4_CONTAINS("other input"));
  CHECK(exact4_solid_create(mesh, 0, &made) == EXACT4_BAD_ARGUMENT);
  CHECK_THAT(exact4_last_error(), EXACT4_CONTAINS("open"));
  CHECK(exact4_boolean(4, operands.data(), 2, 1, &made) == EXACT4_BAD_ARGUMENT);
  CHECK(exact4_solid_create(nullptr, 0, &made) == EXACT4_BAD_ARGUMENT);
  exact4_free(fault);
  exact4_free(cut);
  exact4_free(mesh);
  exact4_arrangement_destroy(arrangement);
}

}  // namespace
}  // namespace exact4::test
