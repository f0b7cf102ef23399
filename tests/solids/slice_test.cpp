#include <tests/support/catch.hpp>

#include <algorithm>
#include <set>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/slice.hpp>
#include <exact4/solids/volume.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/support/boxes.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/solids.hpp>

namespace exact4::test {
namespace {

const Point along_w{0, 0, 0, 1};

/// The signed volume in x, y and z of tetrahedra, or of the cones from the origin over triangles.
Rational signed_volume(const Mesh& mesh) {
  mpq_class sum;
  const Shapes simplices = to_shapes(mesh);
  for (std::size_t id = 0; id < simplices.size(); ++id) {
    oracle::Matrix rows = oracle::to_matrix(detail::view(simplices, id));
    for (oracle::Vector& row : rows) row.pop_back();
    sum += oracle::determinant(rows.size() == 4 ? oracle::edges(rows) : rows);
  }
  return oracle::to_rational(sum / 6);
}

Rational enclosed_volume(const Slice& slice) {
  REQUIRE(is_oriented(slice.surface));
  return signed_volume(to_3d(slice.surface, slice.hyperplane));
}

/// The volume of a slice, which must be free of crossings, inner faces and flat pieces.
Rational sound_volume(const Slice& slice) {
  const Rational enclosed = enclosed_volume(slice);
  for (const Mesh& mesh : {slice.surface, slice.interior}) {
    CHECK_FALSE(Pairs::improper(Index(to_shapes(mesh))).detect());
  }
  if (slice.interior.size() > 0) {
    CHECK(signed_volume(to_3d(slice.interior, slice.hyperplane)) == enclosed);
    CHECK(boundary(slice.interior).size() == slice.surface.size());
  }
  return enclosed;
}

/// Unit tesseracts with these least corners, each cut into 24 pentatopes.
Mesh blocks(const std::set<Point>& origins) {
  Mesh mesh;
  for (const Point& origin : origins) {
    mesh = joined(std::move(mesh), Transform::translation(origin)(kuhn_cube()));
  }
  return mesh;
}

TEST_CASE("the tesseract's slices are an octahedron and a cube", "[slice]") {
  const Mesh tesseract = regular_polytope("tesseract");
  const Slice middle = slice(tesseract, {{1, 1, 1, 1}, 0});
  CHECK(enclosed_volume(middle) == Rational(4, 3));
  oracle::Matrix corners;
  for (const Point& vertex : tesseract.vertices) {
    if (vertex[0] + vertex[1] + vertex[2] + vertex[3] != 0) continue;
    corners.push_back(oracle::to_vector(vertex));
    CHECK(std::ranges::count(middle.surface.vertices, vertex) == 1);
  }
  REQUIRE(corners.size() == 6);
  for (const Point& vertex : middle.surface.vertices) CHECK(oracle::meet(Shape(vertex), corners));

  for (int axis = 0; axis < 4; ++axis) {
    for (const double offset : {-0.5, 0.5}) {
      const Slice cube = slice(tesseract, {{axis == 0, axis == 1, axis == 2, axis == 3}, offset});
      CHECK(enclosed_volume(cube) == 1);
      CHECK(cube.surface.vertices.size() == 8);
      CHECK(cube.surface.size() == 12);
    }
  }
  for (const Point& normal : {along_w, {0, 0, 1, 1}, {0, 1, 1, 1}, {1, 1, 1, 1}}) {
    const Rational touching = normal == along_w ? 1 : (normal[0] + normal[1] + 2) / 2;
    CHECK(slice(tesseract, {normal, touching}).surface.size() == 0);
  }
}

TEST_CASE("a slice along the walls of blocks holds the cubes on both sides", "[slice]") {
  Random random(8);
  for (int round = 0; round < rounds(12); ++round) {
    std::set<Point> origins;
    const auto coordinate = [&] { return random.between(0, 1); };
    for (int k = 0; k < 6; ++k)
      origins.insert({coordinate(), coordinate(), coordinate(), coordinate()});
    const Mesh filled = blocks(origins), shell = boundary(filled);
    const int axis = round % 4, sense = random.one_in(2) ? 3 : -1;
    const Point unit{axis == 0, axis == 1, axis == 2, axis == 3};
    for (const Mesh& solid : {filled, shell, inside_out(shell), scrambled(shell, round)}) {
      const Slicer slicer(solid);
      for (const double level : {0.0, 0.25, 1.0, 2.0}) {
        std::set<Point> cubes;
        for (const Point& origin : origins) {
          if (origin[axis] <= level && level <= origin[axis] + 1)
            cubes.insert(origin - origin[axis] * unit);
        }
        const Slice cut = slicer({sense * unit, sense * level});
        CAPTURE(round, level, solid.corners_per_simplex);
        CHECK(enclosed_volume(cut) == cubes.size());
        if (solid.corners_per_simplex == 5)
          CHECK(signed_volume(to_3d(cut.interior, cut.hyperplane)) == cubes.size());
      }
    }
  }
}

TEST_CASE("the volumes of slices integrate to the 4-volume", "[slice]") {
  Random random(9);
  // Their lengths are whole, so to_3d is exact.
  const std::vector<std::pair<Point, int>> normals{{{1, 1, 1, 1}, 2},
                                                   {{-1, 1, -1, -1}, 2},
                                                   {{2, -1, 2, 0}, 3},
                                                   {{-4, 0, 0, 3}, 5},
                                                   {{1, 4, 2, 2}, 5}};
  for (int round = 0; round < rounds(15); ++round) {
    std::vector<Point> corners;
    const auto coordinate = [&] { return random.between(-1, 1); };
    while (corners.size() < 5)
      corners.push_back({coordinate(), coordinate(), coordinate(), coordinate()});
    const Mesh pentatope =
        round % 5 == 0 ? blocks({Point(), along_w}) : to_mesh({Simplex(corners)});
    const auto& [normal, length] = random.pick(normals);
    std::set<Rational> levels;
    for (const Point& vertex : pentatope.vertices) {
      levels.insert(
          oracle::to_rational(oracle::dot(oracle::to_vector(normal), oracle::to_vector(vertex))));
    }
    for (const Mesh& solid : {pentatope, boundary(pentatope)}) {
      const Slicer slicer(solid);
      // Between vertices the volume is a cubic, which Milne's rule integrates exactly.
      Rational integral;
      for (auto low = levels.begin(), high = std::next(low); high != levels.end(); ++low, ++high) {
        const auto at = [&, &n = normal](double part) {
          return enclosed_volume(slicer({n, *low + part * (*high - *low)}));
        };
        integral += (*high - *low) * (2 * at(0.25) - at(0.5) + 2 * at(0.75)) / 3;
      }
      CHECK(integral / length == volume(pentatope));
    }
    if (volume(pentatope) == 0) continue;
    for (const Rational& level : levels) {
      CHECK(enclosed_volume(slice(pentatope, {normal, level})) ==
            enclosed_volume(slice(boundary(pentatope), {normal, level})));
    }
  }
}

TEST_CASE("a boundary that crosses itself gives the slice of its solid", "[slice]") {
  const Mesh first = box(1, {}), second = box(1, {0.5, 0.25, 0, 0.5});
  const Mesh both = joined(first, second);
  for (const double level : {0.5, 0.75, 1.0}) {
    CHECK(enclosed_volume(slice(both, {along_w, level})) == 1.625);
  }
  const Hyperplane middle{along_w, 0.75};
  CHECK(enclosed_volume(slice(both, middle, {.fill = Fill::even_odd})) == 1.25);
  CHECK(enclosed_volume(slice(scrambled(both, 1), middle)) == 1.25);
  const auto cancel = [](std::size_t, std::size_t) { throw std::runtime_error("stop"); };
  CHECK_THROWS_WITH(slice(both, middle, {}, cancel), "stop");
  CHECK_THROWS_AS(slice(both, middle, {.max_crossings = 0}), CrossingLimitError);
  CHECK(slice(both, middle, {.max_crossings = 0, .raw = true}).surface.size() ==
        slice(first, middle).surface.size() + slice(second, middle).surface.size());
  // Crossings away from the hyperplane are never looked at.
  CHECK(enclosed_volume(slice(both, {along_w, 0.25}, {.max_crossings = 0, .max_bytes = 0})) == 1);
  const Mesh mirrored = inside_out(box(1, {3, 0, 0, 0}));
  CHECK(enclosed_volume(slice(joined(first, mirrored), middle)) == 2);
}

TEST_CASE("a wall that its two sides cut differently counts once", "[slice]") {
  const std::vector<Point> vertices{{0, 0, 0, 0},  {3, 0, 0, 0}, {0, 3, 0, 0}, {1, 1, 1, 0},
                                    {1, 1, -1, 0}, {1, 1, 0, 1}, {1, 1, 0, -1}};
  Mesh mesh{
      vertices, 5, {0, 1, 2, 3, 5, 0, 1, 2, 4, 5, 0, 1, 3, 4, 6, 1, 2, 3, 4, 6, 2, 0, 3, 4, 6}};
  // A flat pentatope between the two, as Qhull makes it.
  if (GENERATE(false, true)) mesh.corners.insert(mesh.corners.end(), {0, 1, 2, 3, 4});
  for (const Mesh& solid : {mesh, boundary(mesh)}) {
    const Slice wall = slice(solid, {along_w, 0}, {.max_crossings = 0});
    CHECK(wall.surface.size() == 6);
    CHECK(sound_volume(wall) == 3);
    // Across the wall, no triangle may lie in it.
    const Mesh across = slice(solid, {{1, 0, 0, 0}, 0.5}, {.max_crossings = 0}).surface;
    for (std::size_t at = 0; at < across.corners.size(); at += 3) {
      CHECK(std::ranges::any_of(std::span(across.corners).subspan(at, 3),
                                [&](std::uint32_t id) { return across.vertices[id][3] != 0; }));
    }
  }
}

TEST_CASE("a slice of boxes has the unit cubes that they fill, and just their outer squares",
          "[slice]") {
  Random random(10);
  for (int round = 0; round < rounds(12); ++round) {
    const Boxes boxes(random, 3);
    const Fill fill = round % 2 == 0 ? Fill::nonzero : Fill::even_odd;
    const double level = round % 3 == 0 ? 1.5 : 1;
    for (const Mesh& mesh : {boxes.pentatopes, boxes.shells}) {
      const auto holds = [&](const Point& point) {
        return boxes.holds(mesh, fill, point + 0.25 * along_w) ||
               boxes.holds(mesh, fill, point - 0.25 * along_w);
      };
      const auto cubes = std::ranges::count_if(Boxes::middles(level), holds);
      const Slice cut =
          slice(mesh, {along_w, level}, {.fill = fill, .surface_only = round % 4 < 2});
      CAPTURE(round, mesh.corners_per_simplex);
      CHECK(sound_volume(cut) == cubes);
      for (std::size_t at = 0; at < cut.surface.corners.size(); at += 3) {
        const auto corner = [&](int k) {
          return cut.surface.vertices[cut.surface.corners[at + k]];
        };
        const Point middle = Rational(1, 3) * (corner(0) + corner(1) + corner(2));
        const Point aside{0x1p-20, 0x1p-20, 0x1p-20, 0};
        REQUIRE(holds(middle + aside) != holds(middle - aside));
      }
    }
  }
}

TEST_CASE("overlapping pentatopes have the slices of their union", "[slice]") {
  Random random(11);
  const std::vector<Point> normals{along_w, {-1, 0, 0, 0}, {1, 1, 1, 1}, {2, -1, 2, 0}};
  for (int round = 0; round < rounds(20); ++round) {
    const Mesh mesh = lattice_pentatopes(random, 3);
    const Fill fill = round % 2 == 0 ? Fill::nonzero : Fill::even_odd;
    const Hyperplane hyperplane{random.pick(normals), Rational(random.between(0, 2), 2)};
    const Mesh united = boolean(Operation::unite, {Solid(mesh, fill)}).mesh;
    const Rational expected = enclosed_volume(slice(united, hyperplane));
    CAPTURE(round);
    CHECK(sound_volume(slice(mesh, hyperplane, {.fill = fill})) == expected);
    CHECK(sound_volume(slice(mesh, hyperplane, {.fill = fill, .surface_only = true})) == expected);
    CHECK(sound_volume(slice(boundary(mesh), hyperplane, {.fill = fill})) == expected);
  }
}

TEST_CASE("each piece of a slice lies in its source", "[slice]") {
  const Mesh filled = kuhn_cube();
  for (const Mesh& solid :
       {filled, boundary(filled), joined(boundary(filled), box(1, {0.5, 0.25, 0, 0.5})),
        blocks({Point(), {0.5, 0.25, 0, 0.5}})}) {
    const Slice cut = slice(solid, {{1, 2, 0, -1}, 1});
    const Shapes sources = to_shapes(solid);
    const auto check = [&](const Mesh& mesh, const std::vector<std::uint32_t>& ids) {
      for (std::size_t k = 0; k < mesh.corners.size(); ++k) {
        const Point& point = mesh.vertices[mesh.corners[k]];
        CHECK(point[0] + 2 * point[1] - point[3] == 1);
        CHECK(oracle::meet(Shape(point), sources[ids.at(k / mesh.corners_per_simplex)]));
      }
    };
    REQUIRE(cut.surface.size() > 0);
    check(cut.surface, cut.surface_sources);
    check(cut.interior, cut.interior_sources);
  }
}

TEST_CASE("open tetrahedra give their sections, and lower simplices are refused", "[slice]") {
  const Slicer open(to_mesh({Simplex{{0, 0, 0, 0}, {1, 0, 0, 0}, {0, 1, 0, 0}, along_w}}));
  CHECK(open({along_w, 0}).surface.size() == 1);
  CHECK(open({along_w, 0.5}).surface.size() == 1);
  CHECK(open({along_w, 1}).surface.size() == 0);
  CHECK(open({{0, 0, 1, 0}, 0}).surface.size() == 4);
  CHECK(open.steps(along_w, 2)[1].offset == 0.75);
  CHECK(slice(Mesh(), {along_w, 0}).surface.size() == 0);
  CHECK_THROWS_AS(open({Point(), 0}), ArgumentError);
  CHECK_THROWS_AS(Slicer(skeleton(regular_polytope("5-cell"), 2)), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
