#include <exact4/exact4.h>

#include <array>
#include <cmath>
#include <memory>
#include <string>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/structures/index.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/scratch.hpp>

namespace exact4::test {
namespace {

using OwnedIndex = std::unique_ptr<exact4_index, void (*)(exact4_index*)>;

exact4_shapes borrowed(const Shapes& shapes) {
  return {shapes.to_doubles().data(), shapes.size(),
          static_cast<std::int32_t>(shapes.points_per_shape()),
          shapes.kind() == ShapeKind::ray ? EXACT4_RAY : EXACT4_SIMPLEX};
}

OwnedIndex index_of(const exact4_shapes& objects) {
  exact4_index* index = nullptr;
  REQUIRE(exact4_index_create(&objects, "bvh", 1, &index) == EXACT4_OK);
  return {index, exact4_index_destroy};
}

TEST_CASE("the C API lists pairs") {
  // A cross, and a segment that shares an end with one of its arms.
  const Shapes segments(2,
                        {0, 0, 0, 0, 2, 2, 0, 0, 0, 2, 0, 0, 2, 0, 0, 0, 2, 2, 0, 0, 5, 2, 0, 0});
  const exact4_shapes all = borrowed(segments);
  const OwnedIndex index = index_of(all);
  const auto pairs_with = [&](const exact4_shapes* queries, std::uint32_t flags) {
    std::uint32_t* ids = nullptr;
    std::uint64_t count = 0, counted = 0;
    REQUIRE(exact4_index_pairs(index.get(), queries, flags, &ids, &count) == EXACT4_OK);
    const std::unique_ptr<std::uint32_t, void (*)(void*)> owned(ids, exact4_free);
    REQUIRE(exact4_index_pairs(index.get(), queries, flags, nullptr, &counted) == EXACT4_OK);
    CHECK(counted == count);
    return std::vector(ids, ids + 2 * count);
  };
  CHECK(pairs_with(nullptr, 0) == std::vector<std::uint32_t>{0, 1, 0, 2});
  CHECK(pairs_with(nullptr, EXACT4_IMPROPER) == std::vector<std::uint32_t>{0, 1});
  const exact4_shapes last{all.coordinates + 16, 1, 2, EXACT4_SIMPLEX};
  CHECK(pairs_with(&last, 0) == std::vector<std::uint32_t>{0, 0, 2, 0});
  std::uint64_t count = 0;
  CHECK(exact4_index_pairs(index.get(), &last, EXACT4_IMPROPER, nullptr, &count) ==
        EXACT4_BAD_ARGUMENT);
}

TEST_CASE("the C API gives the oracle's answers") {
  constexpr std::size_t count = 20;
  Scene scene(Family::grid, 5);
  const Shapes objects = scene.shapes(tetrahedron_form, count);
  const Shapes rays = scene.shapes(ray_form, count);
  const Answers expected = try_every_pair(objects, rays, Judge::oracle);
  const exact4_shapes walls = borrowed(objects);
  const exact4_shapes queries = borrowed(rays);
  const OwnedIndex index = index_of(walls);

  std::array<std::uint8_t, count> detected{};
  std::array<std::uint8_t, count> pairwise{};
  std::array<std::uint64_t, count> counts{};
  std::array<std::uint64_t, count + 1> starts{};
  std::array<std::int64_t, count> firsts{};
  std::array<double, count> parameters{};
  std::uint32_t* ids = nullptr;
  char* exact = nullptr;
  REQUIRE(exact4_intersects(&walls, &queries, pairwise.data()) == EXACT4_OK);
  REQUIRE(exact4_index_detect(index.get(), &queries, detected.data()) == EXACT4_OK);
  REQUIRE(exact4_index_count(index.get(), &queries, counts.data()) == EXACT4_OK);
  REQUIRE(exact4_index_report(index.get(), &queries, starts.data(), &ids) == EXACT4_OK);
  REQUIRE(exact4_index_first_hit(index.get(), &queries, firsts.data(), parameters.data(), &exact) ==
          EXACT4_OK);
  std::string lines;
  for (std::size_t i = 0; i < count; ++i) {
    const std::vector<Id>& met = expected.reports[i];
    const std::optional<Hit>& hit = expected.first_hits[i];
    CHECK(pairwise[i] == std::count(met.begin(), met.end(), i));
    CHECK((detected[i] == 1) == !met.empty());
    CHECK(counts[i] == met.size());
    CHECK(std::vector<Id>(ids + starts[i], ids + starts[i + 1]) == met);
    CHECK(firsts[i] == (hit ? std::int64_t{hit->id} : -1));
    CHECK(parameters[i] == (hit ? hit->parameter.to_double() : HUGE_VAL));
    lines += (hit ? hit->parameter.to_string() : "none") + '\n';
  }
  CHECK(starts.back() > 0);
  CHECK(exact == lines);
  exact4_free(ids);
  exact4_free(exact);

  const std::array<double, 20> corner{0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
  std::int8_t sign = 0;
  CHECK(exact4_orientation(corner.data(), 1, &sign) == EXACT4_OK);
  CHECK(sign == -1);
}

TEST_CASE("the C API has orientation and in-sphere in each dimension") {
  for (const std::int32_t dimension : {2, 3, 4}) {
    // The sphere through the origin and 2 on each axis has the centre (1, 1, ...), and (2, 2, ...)
    // on it.
    std::vector<double> simplex(static_cast<std::size_t>(dimension + 1) * dimension);
    for (int axis = 0; axis < dimension; ++axis) simplex[(axis + 1) * dimension + axis] = 2;
    std::vector<double> rows;
    for (const double along : {std::nextafter(2.0, 0.0), 2.0, std::nextafter(2.0, 3.0)}) {
      rows.insert(rows.end(), simplex.begin(), simplex.end());
      rows.insert(rows.end(), dimension, along);
    }
    std::array<std::int8_t, 3> signs{};
    CHECK(exact4_orientation_nd(dimension, simplex.data(), 1, signs.data()) == EXACT4_OK);
    CHECK(signs[0] == 1);
    CHECK(exact4_in_sphere_nd(dimension, rows.data(), 3, signs.data()) == EXACT4_OK);
    CHECK(signs == std::array<std::int8_t, 3>{1, 0, -1});
    rows.back() = NAN;
    CHECK(exact4_in_sphere_nd(dimension, rows.data(), 3, signs.data()) == EXACT4_BAD_ARGUMENT);
    CHECK_THAT(exact4_last_error(), EXACT4_CONTAINS("shape 2"));
    CHECK(exact4_in_sphere_nd(dimension, nullptr, 0, nullptr) == EXACT4_OK);
  }
  for (const std::int32_t dimension : {-1, 0, 1, 5}) {
    CHECK(exact4_orientation_nd(dimension, nullptr, 0, nullptr) == EXACT4_BAD_ARGUMENT);
  }
}

TEST_CASE("the C API rounds collision times down") {
  // Each contact is at 1/10, whose nearest double is above it.
  const double tenth = std::nextafter(0.1, 0);
  const std::array<double, 24> falling{0, 0, 1,  0, 0, 0, 1, 0, 0, 0, 1, 0,
                                       0, 0, -9, 0, 0, 0, 1, 0, 0, 0, 1, 0};
  double time = 0;
  CHECK(exact4_pair_times(EXACT4_VERTEX_FACE, falling.data(), 1, &time) == EXACT4_OK);
  CHECK(time == tenth);
  CHECK(exact4_pair_times(EXACT4_EDGE_EDGE, falling.data(), 1, &time) == EXACT4_OK);
  CHECK(time == HUGE_VAL);
  const std::array<std::uint32_t, 3> face{1, 2, 3};
  CHECK(exact4_mesh_time(falling.data(), &falling[12], 4, face.data(), 1, 0, &time) == EXACT4_OK);
  CHECK(time == tenth);

  // A rod stands through a face, and a particle falls on its top.
  const std::array<double, 18> start{0, 0, 0, 4, 0, 0, 0, 4, 0, 1, 1, -1, 1, 1, 1, 1, 1, 3};
  std::array<double, 18> end = start;
  end.back() = -1;
  const std::array<std::uint32_t, 5> ids{0, 1, 2, 3, 4};
  const auto scene = [&](std::size_t vertices, std::size_t faces, std::uint32_t flags) {
    return exact4_scene_time(start.data(), end.data(), vertices, ids.data(), faces, &ids[3], 1,
                             flags, 0, &time);
  };
  CHECK((scene(6, 1, 0) == EXACT4_OK && time == 0));
  CHECK((scene(6, 1, EXACT4_IGNORE_PIERCING) == EXACT4_OK && time == 0.5));
  CHECK((scene(6, 0, 0) == EXACT4_OK && time == 0.5));
  CHECK(scene(6, 1, 2) == EXACT4_BAD_ARGUMENT);
  CHECK(scene(4, 1, 0) == EXACT4_BAD_ARGUMENT);

  const std::array<double, 30> bodies{0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 10, 0, 0,
                                      2, 0, 0, 3, 0, 0, 2, 1, 0, 2, 0, 1, 0,  0, 0};
  std::array<std::int64_t, 2> pair{};
  CHECK(exact4_bodies_time(bodies.data(), 2, 0, pair.data(), &time) == EXACT4_OK);
  CHECK((time == tenth && pair[0] == 0 && pair[1] == 1));
  CHECK(exact4_bodies_time(nullptr, 0, 0, pair.data(), &time) == EXACT4_OK);
  CHECK((time == HUGE_VAL && pair[0] == -1));
}

TEST_CASE("the C API turns each failure into a status and a message") {
  const auto fails = [](exact4_status status, exact4_status expected, const std::string& words) {
    CHECK(status == expected);
    CHECK_THAT(exact4_last_error(), EXACT4_CONTAINS(words));
  };
  const std::array<double, 8> numbers{0, 0, 0, 0, 1, 1, 1, NAN};
  exact4_index* index = nullptr;
  const auto create = [&](exact4_shapes shapes, const char* engine = nullptr) {
    return exact4_index_create(&shapes, engine, 0, &index);
  };
  fails(create({numbers.data(), 1, 2, EXACT4_SIMPLEX}), EXACT4_BAD_ARGUMENT, "NaN");
  fails(create({numbers.data(), 1, 1, 7}), EXACT4_BAD_ARGUMENT, "unknown kind");
  fails(create({numbers.data(), 1, -1, EXACT4_SIMPLEX}), EXACT4_BAD_ARGUMENT, "1 to 5");
  fails(create({nullptr, 1, 1, EXACT4_SIMPLEX}), EXACT4_BAD_ARGUMENT, "coordinates is null");
  fails(create({numbers.data(), SIZE_MAX, 1, EXACT4_SIMPLEX}), EXACT4_BAD_ARGUMENT, "longer");
  fails(create({numbers.data(), 1, 1, EXACT4_SIMPLEX}, "warp"), EXACT4_BAD_ARGUMENT, "warp");
  fails(exact4_index_count(nullptr, nullptr, nullptr), EXACT4_BAD_ARGUMENT, "is null");

  const Scratch scratch;
  const auto read = [&](const std::string& text) {
    return exact4_index_read(scratch.write("points", text).c_str(), nullptr, 0, &index);
  };
  fails(read("0 0 0 0\n0 0\n"), EXACT4_BAD_FILE, "points:2:");
  fails(read("0 0 0 " + std::string(2'000'000, '7')), EXACT4_LIMIT_REACHED, "digits");
  CHECK(index == nullptr);
  CHECK(read("0 0 0 1/3\n") == EXACT4_OK);
  exact4_index_destroy(index);
}

TEST_CASE("an index takes spans of doubles, and indexed meshes") {
  const std::vector<double> vertices{0, 0, 0, 0, 0.1, 0, 0, 0, 0, 0, 0, 2, 3, 3, 3, 3};
  const Point a{0, 0, 0, 0};
  const Point b{0.1, 0, 0, 0};
  const Point c{0, 0, 0, 2};
  const Point d{3, 3, 3, 3};
  CHECK(Index(vertices, 2).objects() == Shapes{Simplex{a, b}, Simplex{c, d}});

  const std::vector<std::uint32_t> corners{3, 1, 0, 2, 1, 0};
  const Index mesh(vertices, corners, 3);
  CHECK(mesh.objects() == Shapes{Simplex{d, b, a}, Simplex{c, b, a}});
  CHECK(mesh.report(c) == std::vector<Id>{1});

  CHECK_THROWS_AS(Index(vertices, 3), ArgumentError);
  CHECK_THROWS_AS(Index(vertices, corners, 4), ArgumentError);
  CHECK_THROWS_AS(Index(vertices, corners, 0), ArgumentError);
  CHECK_THROWS_AS(Index(std::span(vertices).first(12), corners, 3), ArgumentError);
  CHECK_THROWS_AS(Index(std::span(vertices).first(15), corners, 3), ArgumentError);
  CHECK_THROWS_AS(Index(std::vector<double>(16, NAN), corners, 3), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
