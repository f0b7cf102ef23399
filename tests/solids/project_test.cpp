#include <tests/support/catch.hpp>

#include <algorithm>
#include <cmath>
#include <set>

#include <exact4/collision/frames.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/extrude.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/solids/project.hpp>
#include <exact4/solids/volume.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/grid_solids.hpp>
#include <tests/support/solids.hpp>

namespace exact4::test {
namespace {

bool is_clean(const Mesh& mesh) {
  return is_oriented(mesh) &&
         !Pairs::improper(Index(mesh, {.engine = Engine::bvh, .threads = 1})).detect();
}

Mesh unit_cube() { return GridBox{{0, 0, 0}, {1, 1, 1}}.boundary(); }

TEST_CASE("boxes that move along the grid sweep the cubes that they visit") {
  Random random(1);
  for (int round = 0; round < rounds(20); ++round) {
    CAPTURE(round);
    const std::array boxes{GridBox::draw(random), GridBox::draw(random), GridBox::draw(random)};
    Mesh surface;
    for (const GridBox& box : boxes) surface = joined(surface, box.boundary(3, random.bits()));
    std::vector<GridPoint> cubes = grid_points(4);
    std::erase_if(cubes, [&](const GridPoint& cube) {
      return std::ranges::count_if(boxes, [&](const GridBox& box) { return box.holds(cube); }) %
                 2 ==
             0;
    });

    std::vector<Point> path{{}};
    std::set<GridPoint> visited(cubes.begin(), cubes.end());
    std::vector<std::size_t> counts{visited.size()};
    for (int step = 0; step < 3; ++step) {
      GridPoint move{};
      move[random.between(0, 2)] = static_cast<int>(random.between(-1, 1));
      path.push_back(path.back() + Point{move[0], move[1], move[2], 0});
      for (GridPoint& cube : cubes)
        visited.insert(cube = {cube[0] + move[0], cube[1] + move[1], cube[2] + move[2]});
      counts.push_back(visited.size());
    }

    const Mesh swept = sweep(Solid(surface, Fill::even_odd), path);
    REQUIRE(is_clean(swept));
    REQUIRE(volume(swept) == 3 * cubes.size());
    const Mesh shadow = project(Solid(swept));
    REQUIRE(is_clean(shadow));
    REQUIRE(winding_volume(shadow) == counts.back());
    REQUIRE(winding_volume(project(Solid(scrambled(swept, round)))) == counts.back());
    for (int time = 0; time < 4; ++time)
      REQUIRE(winding_volume(project(Solid(swept), {.until = time})) == counts[time]);
    REQUIRE(project(Solid(swept), {.until = -1}).size() == 0);
  }
}

TEST_CASE("a cube that moves any way sweeps its volume and three prisms") {
  Random random(2);
  for (int round = 0; round < rounds(10); ++round) {
    const auto draw = [&] { return Rational(random.between(-9, 9), 7); };
    const Point move{draw(), draw(), draw(), 0};
    const Rational gain = abs(move[0]) + abs(move[1]) + abs(move[2]);
    const std::array path{Point(), move, Rational(1, 2) * move};
    const Solid swept(sweep(Solid(unit_cube()), path));
    CHECK(winding_volume(project(swept)) == 1 + gain);
    CHECK(winding_volume(project(swept, {.until = Rational(2, 5)})) == 1 + Rational(2, 5) * gain);
    CHECK(sweep(unit_cube(), path).size() == 2 * 3 * 12);
  }
}

TEST_CASE("the shadow of a solid is the union of those of its pentatopes") {
  Random random(3);
  for (int round = 0; round < rounds(12); ++round) {
    CAPTURE(round);
    Mesh pentatopes{{}, 5, {}};
    for (std::uint32_t corner = 0; corner < 10; ++corner) {
      pentatopes.vertices.push_back({random.between(-2, 2), random.between(-2, 2),
                                     random.between(-2, 2), random.between(-2, 2)});
      pentatopes.corners.push_back(corner);
    }
    if (volume(Mesh{pentatopes.vertices, 5, {0, 1, 2, 3, 4}}) == 0 ||
        volume(Mesh{pentatopes.vertices, 5, {5, 6, 7, 8, 9}}) == 0)
      continue;
    const std::size_t axis = round % 4;
    Mesh flat = skeleton(pentatopes, 3);
    for (Point& vertex : flat.vertices)
      vertex = {vertex[axis < 1 ? 1 : 0], vertex[axis < 2 ? 2 : 1], vertex[axis < 3 ? 3 : 2], 0};
    const Solid shadow(project(Solid(pentatopes), {.along = axis}));
    REQUIRE(volume(shadow) > 0);
    REQUIRE(boolean(Operation::exclusive_or, {shadow, Solid(flat, Fill::nonzero, 3)}).mesh.size() ==
            0);
  }
}

TEST_CASE("walls that cancel cast no shadow") {
  // The two boxes cut their common walls differently.
  Mesh mirrored = kuhn_cube();
  for (std::uint32_t& corner : mirrored.corners) corner ^= 5;
  const Mesh nothing = joined(box(1, {}), inside_out(boundary(mirrored)));
  CHECK(project(Solid(nothing)).size() == 0);
  CHECK(winding_volume(project(Solid(joined(nothing, box(2, {3, 0, 0, 0}))))) == 8);
  CHECK(project(Solid(joined(box(1, {}), boundary(mirrored)), Fill::even_odd)).size() == 0);
  CHECK(winding_volume(project(Solid(GridBox{{0, 0, 0}, {2, 3, 5}}.boundary()), {.along = 1})) ==
        10);
  CHECK_THROWS_AS(project(Solid(unit_cube()), {.along = 3}), ArgumentError);
}

TEST_CASE("an extrusion keeps its cavity") {
  const Mesh outer = GridBox{{-1, -1, -1}, {2, 2, 2}}.boundary();
  const Solid hollow(boolean(Operation::subtract, {Solid(outer), Solid(unit_cube())}).mesh);
  const Mesh prism = extrude(hollow, 3, Rational(1, 2));
  CHECK((is_clean(prism) && volume(prism) == 65));
  CHECK(boolean(Operation::unite, {Solid(prism)}).mesh.corners.size() == prism.corners.size());
  CHECK(volume(joined(prism, box(1, {9, 9, 9, 9}))) ==
        winding_volume(joined(prism, box(1, {9, 9, 9, 9}))));
  CHECK(Locator(Solid(prism)).locate({0.5, 0.5, 0.5, 1}) == Location::outside);
  CHECK_THROWS_AS(extrude(hollow, 1, 1), ArgumentError);
  CHECK_THROWS_AS(extrude(Solid(box(1, {})), 0, 1), ArgumentError);
}

TEST_CASE("a tube whose ends are fans of thin triangles is filled in good time") {
  constexpr std::uint32_t sides = 150;
  const auto cylinder = [&](double radius, double low, double high) {
    Mesh mesh{{}, 3, {}};
    for (std::uint32_t k = 0; k < sides; ++k) {
      const double angle = 6.283 * k / sides;
      for (const double z : {low, high})
        mesh.vertices.emplace_back(radius * std::cos(angle), radius * std::sin(angle), z, 0);
      const std::uint32_t own = 2 * k, next = (own + 2) % (2 * sides);
      mesh.corners.insert(mesh.corners.end(), {own, next, next + 1, own, next + 1, own + 1});
      if (own > 0 && next > 0)
        mesh.corners.insert(mesh.corners.end(), {0, next, own, 1, own + 1, next + 1});
    }
    return Solid(mesh);
  };
  const Mesh tube = boolean(Operation::subtract, {cylinder(1, 0, 1), cylinder(0.5, -1, 2)}).mesh;
  const Mesh prism = extrude(Solid(tube), 0, 1);
  CHECK((is_clean(prism) && winding_volume(prism) == winding_volume(tube)));
  // Frames keep their triangles, and so get cones.
  const Mesh still = sweep(std::array{tube, tube}, {.closed = true});
  CHECK(winding_volume(still) == winding_volume(tube));
  CHECK(winding_volume(project(Solid(still))) == winding_volume(tube));
}

TEST_CASE("closed frames sweep a solid, however they lie") {
  const auto closed = [](const Mesh& first, const Mesh& last) {
    return sweep(std::array{first, last}, {.closed = true});
  };
  const Mesh cube = unit_cube();
  const Mesh frustum = closed(cube, Transform::scaling(2)(cube));
  CHECK((is_clean(frustum) && volume(frustum) == Rational(15, 4)));
  CHECK(volume(closed(cube, Transform::scaling(0)(cube))) == Rational(1, 4));

  Mesh inward = cube;
  for (std::size_t at = 0; at < inward.corners.size(); at += 3)
    std::swap(inward.corners[at], inward.corners[at + 1]);
  const Mesh other = Transform::translation({0.5, 0.5, 0.5, 0})(cube);
  const Mesh far = Transform::translation({5, 0, 0, 0})(inward);
  const Transform move = Transform::translation({1, 2, 3, 0});
  for (const auto& [mesh, size] : std::vector<std::pair<Mesh, Rational>>{
           {inward, 1}, {joined(cube, other), Rational(15, 8)}, {joined(cube, far), 2}}) {
    const Mesh swept = closed(mesh, move(mesh));
    CHECK((is_oriented(swept) && volume(swept) == size));
    CHECK(boolean(Operation::exclusive_or,
                  {Solid(project(Solid(swept))),
                   Solid(project(Solid(sweep(Solid(mesh), std::array{Point(), move(Point())}))))})
              .mesh.size() == 0);
  }
  CHECK(volume(closed(scrambled(cube, 1), move(scrambled(cube, 1)))) == 1);

  Mesh open = cube;
  open.corners.resize(33);
  CHECK_THROWS_AS(closed(open, open), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
