#include <tests/support/catch.hpp>

#include <algorithm>
#include <array>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/solids/volume.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/solids.hpp>

using namespace exact4;
using namespace exact4::test;

namespace {

bool faces_away_from(const Mesh& tetrahedra, const Point& inside) {
  const Shapes shapes = to_shapes(tetrahedra);
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    oracle::Matrix points = oracle::to_matrix(detail::view(shapes, id));
    points.push_back(oracle::to_vector(inside));
    if (oracle::orientation(points) != Sign::negative) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("the boundary of pentatopes faces outward, however their corners are ordered") {
  for (int seed = 0; seed < test::rounds(10); ++seed) {
    const Mesh cube = scrambled(to_mesh(to_shapes(kuhn_cube())), seed);
    const Mesh skin = boundary(cube);
    CHECK(skin.size() == 48);
    CHECK(faces_away_from(skin, {0.5, 0.5, 0.5, 0.5}));
    CHECK((is_closed(skin) && is_oriented(skin) && boundary(skin).size() == 0));
    CHECK((is_solid(cube) && !is_oriented(cube) && is_oriented(orient(cube))));
    CHECK(volume(cube) == Rational(1));
    CHECK(faces_away_from(orient(scrambled(skin, seed)), {0.5, 0.5, 0.5, 0.5}));
  }
}

TEST_CASE("flat pentatopes leave no inner wall in the boundary") {
  Mesh cube = kuhn_cube();
  cube.vertices[1] = {0.5, 0.5, 0.5, 0.5};
  const Mesh skin = boundary(scrambled(cube, 1));
  CHECK((skin.size() == 48 && is_oriented(skin)));
  CHECK(winding_volume(skin) == Rational(18, 24));
}

TEST_CASE("the winding volume of pentatopes is the sum of their determinants") {
  for (const test::Family family : test::all_families()) {
    CAPTURE(family);
    const Shapes shapes = test::Scene(family, 5, {.rank = 4}).shapes(test::pentatope_form, 12);
    mpq_class expected;
    for (std::size_t id = 0; id < shapes.size(); ++id) {
      expected +=
          abs(oracle::determinant(oracle::edges(oracle::to_matrix(detail::view(shapes, id)))));
    }
    CHECK(winding_volume(to_mesh(shapes)) == oracle::to_rational(expected / 24));
  }
}

TEST_CASE("a skeleton has each face once") {
  const Mesh mesh = regular_polytope("600-cell");
  const std::array<std::size_t, 4> counts{120, 720, 1200, 600};
  for (std::size_t k = 0; k < 4; ++k) {
    CHECK(skeleton(mesh, k).size() == counts[k]);
    CHECK(skeleton(mesh, k).corners_per_simplex == k + 1);
  }
  CHECK(skeleton(joined(mesh, mesh), 1).size() == 720);
  CHECK_THROWS_AS(skeleton(mesh, 4), ArgumentError);
}

TEST_CASE("an open mesh has a closed rim and no volume") {
  Mesh open = box(1, {});
  open.corners.resize(open.corners.size() - 4);
  CHECK_FALSE((is_closed(open) || is_oriented(open) || is_solid(open)));
  CHECK_THROWS_AS(volume(open), ArgumentError);
  const Mesh rim = boundary(open);
  CHECK((rim.size() == 4 && is_oriented(rim) && !is_solid(rim)));
  CHECK(boundary(Mesh{open.vertices, 2, {0, 1, 1, 2}}).vertices ==
        std::vector{open.vertices[0], open.vertices[2]});
  CHECK_THROWS_AS(boundary(skeleton(open, 0)), ArgumentError);
  CHECK(volume(Mesh{}) == Rational(0));
}

TEST_CASE("the winding volume counts each point with its winding number") {
  const Mesh outer = box(4, {});
  const Mesh inner = box(1, {1, 1, 1, 1});
  CHECK(winding_volume(inside_out(outer)) == Rational(256));
  CHECK(winding_volume(joined(outer, inner)) == Rational(257));
  CHECK(winding_volume(joined(outer, inside_out(inner))) == Rational(255));
  CHECK(winding_volume(joined(inner, inner)) == Rational(2));
  CHECK(winding_volume(scrambled(joined(outer, inner), 1)) == Rational(255));
  CHECK(winding_volume(Mesh{}) == Rational(0));
}

TEST_CASE("unoriented tetrahedra are filled even-odd") {
  const Transform turn = Transform::rotation(0, 3, 30).then(Transform::rotation(1, 3, 50));
  for (int seed = 0; seed < test::rounds(3); ++seed) {
    const auto filled = [&](const Mesh& mesh) {
      return volume(scrambled(seed % 2 == 0 ? mesh : turn(mesh), seed));
    };
    const Mesh hollow = joined(box(5, {}), box(3, {1, 1, 1, 1}));
    CHECK(filled(hollow) == Rational(625 - 81));
    CHECK(filled(joined(box(1, {2, 2, 2, 2}), hollow)) == Rational(625 - 81 + 1));
    // Boxes that share a cube, a square, a vertex and everything.
    CHECK(filled(joined(box(1, {}), box(1, {1, 0, 0, 0}))) == Rational(2));
    CHECK(filled(joined(box(1, {}), box(1, {1, 1, 0, 0}))) == Rational(2));
    CHECK(filled(joined(box(1, {}), box(1, {1, 1, 1, 1}))) == Rational(2));
    CHECK(filled(joined(box(1, {}), box(1, {}))) == Rational(0));
    CHECK(filled(joined(box(2, {}), box(2, {1, 1, 1, 1}))) == Rational(30));
  }
}

TEST_CASE("an open boundary is refused with a triangle of its rim", "[boolean]") {
  const Mesh open = to_mesh({Simplex{{0, 0, 0, 0}, {1, 0, 0, 0}, {0, 0.5, 0, 0}, {0, 0, 1, 0}}});
  CHECK_THROWS_WITH(Solid(open, Fill::nonzero, 4),
                    EXACT4_CONTAINS("(0 0 0 0) (1 0 0 0) (0 0.5 0 0)"));
  CHECK_THROWS_AS(Solid(skeleton(open, 2), Fill::nonzero, 4), ArgumentError);
}

TEST_CASE("points are located exactly on vertices, edges and inner walls", "[boolean]") {
  // Boxes that overlap, share a wall and cancel: the tetrahedra say little about the boundary.
  const std::array<std::pair<int, Point>, 4> boxes{
      {{2, {0, 0, 0, 0}}, {2, {1, 1, 0, 0}}, {2, {0, 0, 2, 0}}, {1, {0, 0, 0, 1}}}};
  Mesh mesh;
  for (const auto& [side, corner] : boxes) mesh = joined(mesh, box(side, corner));
  const int variant = GENERATE(0, 1, 2);
  const Solid solid(variant == 0   ? inside_out(mesh)
                    : variant == 1 ? mesh
                                   : scrambled(mesh, 1),
                    variant == 1 ? Fill::even_odd : Fill::nonzero);
  const auto holds = [&](const Point& p) {
    const auto count = std::ranges::count_if(boxes, [&](const auto& entry) {
      return std::ranges::all_of((p - entry.second).to_doubles(),
                                 [&](double x) { return x > 0 && x < entry.first; });
    });
    return (variant == 0 ? count : count % 2) != 0;
  };
  Random random(variant);
  Shapes points;
  std::vector<Location> expected;
  while (std::ssize(expected) < rounds(100)) {
    const auto next = [&] { return Rational(random.between(0, 5), 2); };
    const Point point{next(), next(), next(), next()};
    int held = 0;
    for (int v = 0; v < 16; ++v) {
      const auto nudge = [&](int bit) { return (v & bit) != 0 ? 0.25 : -0.25; };
      held += holds(point + Point{nudge(1), nudge(2), nudge(4), nudge(8)}) ? 1 : 0;
    }
    points.push_back(point);
    expected.push_back(held == 16  ? Location::inside
                       : held == 0 ? Location::outside
                                   : Location::boundary);
  }
  CHECK(Locator(solid).locate(points) == expected);
  CHECK(Locator(Solid()).locate(Point{}) == Location::outside);
  CHECK(Locator(Solid(box(1, {}))).locate(Point{5e-324, 0.5, 0.5, 0.5}) == Location::inside);
  CHECK_THROWS_AS(Locator(solid).locate(to_shapes(mesh)), ArgumentError);
}
