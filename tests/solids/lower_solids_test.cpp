// Solids and arrangements of R^3 and R^2.
#include <tests/support/catch.hpp>

#include <algorithm>
#include <functional>

#include <exact4/io/certificate.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/predicates/intersects.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/solids/pieces.hpp>
#include <exact4/solids/rounding.hpp>
#include <exact4/solids/slice.hpp>
#include <exact4/solids/volume.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/grid_solids.hpp>
#include <tests/support/scratch.hpp>
#include <tests/support/solids.hpp>

namespace exact4::test {
namespace {

constexpr std::array operations{Operation::intersect, Operation::unite, Operation::subtract,
                                Operation::exclusive_or};

bool is_conforming(const Mesh& mesh) {
  return !Pairs::improper(Index(mesh, {.engine = Engine::bvh, .threads = 1})).detect();
}

/// The sum of cones, by the textbook.
Rational signed_volume(const Mesh& mesh) {
  Rational sum;
  const Shapes shapes = to_shapes(mesh);
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    const std::vector<Point> p = shapes[id].points();
    const auto minor = [&](int i, int j) { return p[0][i] * p[1][j] - p[0][j] * p[1][i]; };
    sum += p.size() == 2
               ? minor(0, 1) / 2
               : (minor(0, 1) * p[2][2] + minor(1, 2) * p[2][0] + minor(2, 0) * p[2][1]) / 6;
  }
  return sum;
}

void require_sound(const Mesh& mesh) {
  REQUIRE(is_oriented(mesh));
  REQUIRE(is_conforming(mesh));
  REQUIRE(skeleton(mesh, 0).size() == mesh.vertices.size());
}

void require_certificate(const Arrangement& arrangement) {
  const Scratch scratch;
  write_certificate(scratch.path("c"), arrangement);
  REQUIRE(verify_certificate(arrangement.tetrahedra(), scratch.path("c"), 1).value_or("none") ==
          "none");
  write_certificate(scratch.path("again"), read_arrangement(scratch.path("c")));
  REQUIRE(scratch.read("again") == scratch.read("c"));
}

struct BoxScene {
  BoxScene(Random& random, int space) : dimension(space), operation(random.pick(operations)) {
    for (auto left = random.between(1, 4); left > 0; --left) {
      boxes.push_back(GridBox::draw(random));
      meshes.push_back(boxes.back().boundary(dimension, random.bits()));
    }
  }

  bool keeps(const GridPoint& cube) const {
    const auto count = std::ranges::count_if(
        boxes, [&](const GridBox& box) { return box.holds(cube, dimension); });
    return std::array{count == std::ssize(boxes), count > 0,
                      count == 1 && boxes[0].holds(cube, dimension),
                      count % 2 == 1}[static_cast<int>(operation)];
  }

  std::int64_t count() const {
    return std::ranges::count_if(grid_points(4, dimension),
                                 [&](const GridPoint& cube) { return keeps(cube); });
  }

  Overlay overlay(const std::function<Mesh(Mesh)>& map = std::identity()) const {
    std::vector<Solid> solids;
    solids.reserve(meshes.size());
    for (const Mesh& mesh : meshes) solids.emplace_back(map(mesh));
    return Overlay(solids, {.threads = 1});
  }

  int dimension;
  Operation operation;
  std::vector<GridBox> boxes;
  std::vector<Mesh> meshes;
};

TEST_CASE("Booleans of grid boxes, their rational images and those rounded") {
  const int dimension = GENERATE(2, 3);
  Random random(dimension);
  for (int round = 0; round < rounds(40); ++round) {
    CAPTURE(dimension, round);
    const BoxScene scene(random, dimension);
    const Merge merge = random.pick(std::array{Merge::none, Merge::cut, Merge::all});
    const Transform turn =
        Transform::rotation(0, 1, random.between(1, 89))
            .then(Transform::rotation(dimension - 2, dimension - 1, random.between(1, 89)))
            .then(Transform::scaling(Rational(1, 3)));
    for (const Transform& map : {Transform(), turn}) {
      const Overlay overlay = scene.overlay(map);
      const auto [mesh, sources] = overlay.combine(scene.operation, merge);
      require_sound(mesh);
      require_certificate(overlay.arrangement());
      const Rational expected(scene.count(), map == turn ? (dimension == 3 ? 27 : 9) : 1);
      REQUIRE(signed_volume(mesh) == expected);
      REQUIRE(volume(Solid(mesh)) == expected);
      const Shapes pieces = to_shapes(mesh);
      for (std::size_t id = 0; id < pieces.size(); ++id) {
        const Shape source = to_shapes(
            overlay.operands()[sources[id].operand].tetrahedra())[sources[id].tetrahedron];
        REQUIRE(intersects(source, pieces[id]));
      }
      REQUIRE(is_conforming(round_and_mend(mesh, 1).mesh));
    }

    // Rounding leaves faces that nearly coincide, so the parts must add up instead.
    const Overlay rounded =
        scene.overlay([&](Mesh mesh) { return round_to_doubles(turn(std::move(mesh))); });
    require_certificate(rounded.arrangement());
    const auto is_kept = [](std::span<const std::uint32_t> holders) {
      return holders.size() > 1 && holders[0] == 0;
    };
    const Mesh shared = rounded.select(is_kept, merge).mesh;
    const Mesh rest = rounded.combine(Operation::subtract, merge).mesh;
    require_sound(shared);
    require_sound(rest);
    const Rational whole = signed_volume(rounded.operands()[0].tetrahedra());
    REQUIRE(signed_volume(shared) + signed_volume(rest) == whole);
    REQUIRE(signed_volume(boolean(Operation::unite, {Solid(shared), Solid(rest)}).mesh) == whole);
    const Mesh mended = round_and_mend(rest, 1).mesh;
    REQUIRE((is_oriented(mended) && is_conforming(mended)));
  }
}

TEST_CASE("points and slices of boxes that cross, touch and face either way") {
  const int dimension = GENERATE(2, 3);
  Random random(10 + dimension);
  for (int round = 0; round < rounds(12); ++round) {
    CAPTURE(dimension, round);
    const BoxScene scene(random, dimension);
    Mesh all;
    std::vector<int> senses;
    for (Mesh mesh : scene.meshes) {
      senses.push_back(random.one_in(3) ? -1 : 1);
      for (std::size_t at = 0; at < mesh.corners.size() && senses.back() < 0; at += dimension)
        std::swap(mesh.corners[at], mesh.corners[at + 1]);
      all = joined(all, mesh);
    }
    const Fill fill = random.one_in(3) ? Fill::even_odd : Fill::nonzero;
    const auto is_filled = [&](const GridPoint& cube) {
      int winding = 0;
      for (std::size_t k = 0; k < senses.size(); ++k)
        winding += scene.boxes[k].holds(cube, dimension) ? senses[k] : 0;
      return (fill == Fill::nonzero ? winding : winding % 2) != 0;
    };
    REQUIRE(volume(Solid(all, fill)) ==
            std::ranges::count_if(grid_points(4, dimension), is_filled));

    const Locator locator(Solid(all, fill));
    for (const auto& [x, y, z] : grid_points(9, dimension)) {
      int filled = 0;
      for (const auto& [i, j, k] : grid_points(2))
        filled +=
            is_filled({(x + 1 + i) / 2 - 1, (y + 1 + j) / 2 - 1, (z + 1 + k) / 2 - 1}) ? 1 : 0;
      const Location expected = filled == 0   ? Location::outside
                                : filled == 8 ? Location::inside
                                              : Location::boundary;
      REQUIRE(locator.locate({x / 2.0, y / 2.0, z / 2.0, 0}) == expected);
    }

    for (int cut = 0; cut < 27 && dimension == 3; ++cut) {
      const int axis = cut / 9, halves = cut % 9, sense = cut % 2 == 0 ? 1 : -1;
      const Hyperplane plane{
          {axis == 0 ? sense : 0, axis == 1 ? sense : 0, axis == 2 ? sense : 0, 0},
          Rational(sense * halves, 2)};
      const auto area = std::ranges::count_if(grid_points(4), [&](GridPoint cube) {
        if (cube[axis] != 0) return false;
        GridPoint below = cube;
        cube[axis] = halves / 2;
        below[axis] = (halves + 1) / 2 - 1;
        return is_filled(cube) || is_filled(below);
      });
      const Mesh outline = to_3d(slice(all, plane, {.fill = fill}).surface, plane);
      require_sound(outline);
      REQUIRE(signed_volume(outline) == area);
      std::size_t segments = 0;
      for (const std::vector<std::uint32_t>& loop : loops(outline)) {
        REQUIRE(loop.front() == loop.back());
        segments += loop.size() - 1;
      }
      REQUIRE(segments == outline.size());
    }
  }
}

TEST_CASE("arrangements of lattice soups verify, and give their cells and pieces") {
  const int dimension = GENERATE(2, 3);
  Random random(20 + dimension);
  for (int round = 0; round < rounds(40); ++round) {
    CAPTURE(dimension, round);
    const auto reach = random.between(1, 4);
    const auto draw = [&] {
      const auto on = [&](int axis) {
        return axis < dimension ? random.between(-reach, reach) : 0;
      };
      return Point{on(0), on(1), on(2), 0};
    };
    Shapes soup = to_shapes(GridBox{{-2, -2, -2}, {2, 2, 2}}.boundary(dimension));
    for (auto left = random.between(0, 10); left > 0; --left) {
      std::vector<Point> corners(dimension);
      std::ranges::generate(corners, draw);
      soup.push_back(Simplex(corners));
    }
    const Arrangement arrangement(soup, {.threads = 1, .dimension = dimension});
    require_certificate(arrangement);

    std::vector<Rational> volumes;
    for (Arrangement::Cell cell{1}; cell.id < arrangement.f_vector()[dimension]; ++cell.id) {
      const Mesh mesh = cell_boundary(arrangement, cell).mesh;
      require_sound(mesh);
      REQUIRE(signed_volume(mesh) == volumes.emplace_back(arrangement.volume(cell)));
      const Point probe =
          Rational(1, 3) * draw() +
          Point{Rational(1, 101), Rational(1, 1009), dimension == 3 ? Rational(1, 10007) : 0, 0};
      REQUIRE((arrangement.as<Arrangement::Cell>(arrangement.locate(probe)) == cell) ==
              (Locator(Solid(mesh)).locate(probe) == Location::inside));
    }

    const auto [pieces, sources] = cut_pieces(arrangement);
    REQUIRE(is_conforming(pieces));
    for (std::size_t at = 0; at < pieces.corners.size(); ++at) {
      REQUIRE(intersects(soup[sources[at / dimension]], pieces.vertices[pieces.corners[at]]));
    }
    const Arrangement again(to_shapes(pieces), {.threads = 1, .dimension = dimension});
    std::vector<Rational> same;
    for (Arrangement::Cell cell{1}; cell.id < again.f_vector()[dimension]; ++cell.id)
      same.push_back(again.volume(cell));
    REQUIRE(std::ranges::is_permutation(volumes, same));
  }
}

TEST_CASE("a cell of R^4 comes with its cavity") {
  const Mesh nested = joined(box(3, {}), box(1, {1, 1, 1, 1}));
  const Arrangement arrangement(to_shapes(nested));
  const auto shell = *arrangement.locate({0.5, 0.5, 0.5, 0.5}).as<Arrangement::Cell>();
  const Mesh mesh = cell_boundary(arrangement, shell).mesh;
  CHECK((is_oriented(mesh) && mesh.size() == 96 && volume(mesh) == 80));
  CHECK_THROWS_AS(cell_boundary(arrangement, {0}), ArgumentError);
  CHECK_THROWS_AS(cell_boundary(arrangement, {3}), ArgumentError);
}

TEST_CASE("a slice of a Boolean in R^4 is the Boolean of the slices") {
  Random random(30);
  for (int round = 0; round < rounds(4); ++round) {
    const Mesh first = regular_polytope("tesseract");
    const Mesh second =
        Transform::rotation(0, 3, random.between(5, 80))
            .then(Transform::rotation(1, 2, random.between(5, 80)))
            .then(Transform::translation({Rational(1, 5), Rational(1, 7), 0, Rational(1, 9)}))(
                regular_polytope("16-cell"));
    const Hyperplane hyperplane{{Rational(1, 3), Rational(1, 11), 0, 1},
                                Rational(random.between(-20, 20), 101)};
    const auto cut = [&](const Mesh& mesh) {
      return Solid(to_3d(slice(mesh, hyperplane).surface, hyperplane));
    };
    const Operation operation = operations[round % 4];
    const Solid after = cut(boolean(operation, {Solid(first), Solid(second)}).mesh);
    const Solid before(boolean(operation, {cut(first), cut(second)}).mesh);
    CHECK(volume(before) > 0);
    CHECK(boolean(Operation::exclusive_or, {after, before}).mesh.size() == 0);
  }
}

TEST_CASE("tetrahedra fill a solid of R^3, whichever way they turn") {
  const std::vector<Point> corners{{},           {2, 0, 0, 0},  {0, 2, 0, 0},
                                   {0, 0, 3, 0}, {0, 0, -3, 0}, {1, 1, 0, 0}};
  const Mesh tetrahedra{corners, 4, {0, 1, 2, 3, 0, 1, 2, 4, 0, 1, 2, 5, 1, 0, 2, 3}};
  const Solid solid(tetrahedra);
  CHECK((solid.dimension() == 3 && volume(solid) == 4 && winding_volume(tetrahedra) == 6));
  CHECK(volume(Solid(tetrahedra, Fill::even_odd)) == 2);
  const Slice section = slice(tetrahedra, {{0, 0, 1, 0}, -1.5}, {.dimension = 3});
  CHECK(signed_volume(to_3d(section.surface, section.hyperplane)) == Rational(1, 2));
  CHECK(section.surface_sources == std::vector<std::uint32_t>{1, 1, 1});
  CHECK(Arrangement(to_shapes(tetrahedra), {.dimension = 3}).f_vector()[3] == 3);
}

TEST_CASE("a plate with many holes is cut into triangles that add up") {
  constexpr int side = 12;
  std::vector<Solid> solids{Solid(GridBox{{0, 0, 0}, {2 * side + 1, 2 * side + 1, 1}}.boundary())};
  for (const auto& [x, y, z] : grid_points(side, 2)) {
    solids.emplace_back(GridBox{{2 * x + 1, 2 * y + 1, -1}, {2 * x + 2, 2 * y + 2, 2}}.boundary());
  }
  const Mesh plate = boolean(Operation::subtract, solids).mesh;
  require_sound(plate);
  CHECK(signed_volume(plate) == (2 * side + 1) * (2 * side + 1) - side * side);
}

TEST_CASE("what is outside its space is refused") {
  const Mesh cube = GridBox{{0, 0, 0}, {1, 1, 1}}.boundary();
  Mesh open = cube;
  open.corners.resize(33);
  CHECK_THROWS_WITH(Solid(open), EXACT4_CONTAINS("the boundary is open: the edge ("));
  CHECK_THROWS_AS(Solid(Transform::translation({0, 0, 0, 1})(cube)), ArgumentError);
  CHECK_THROWS_WITH(boolean(Operation::unite, {Solid(cube), Solid(box(1, {}))}),
                    EXACT4_CONTAINS("operand 1 is one of R^4"));
  CHECK(boolean(Operation::unite, {Solid(), Solid(cube)}).mesh.size() == 12);
  CHECK_THROWS_AS(Locator(Solid(cube)).locate({0, 0, 0, 1}), ArgumentError);
  CHECK_THROWS_AS(Arrangement(to_shapes(box(1, {})), {.dimension = 3}), ArgumentError);
  CHECK_THROWS_AS(Arrangement(to_shapes(cube), {.dimension = 5}), ArgumentError);
  CHECK_THROWS_AS(slice(cube, {{1, 0, 0, 1}, 0}), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
