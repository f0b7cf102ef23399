#include <tests/support/catch.hpp>

#include <set>

#include <exact4/kernel/error.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/predicates/intersects.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/solids/rounding.hpp>
#include <exact4/solids/volume.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/solids.hpp>

using namespace exact4;
using namespace exact4::test;

namespace {

constexpr std::array operations{Operation::intersect, Operation::unite, Operation::subtract,
                                Operation::exclusive_or};

bool keeps(Operation operation, bool in_first, bool in_second) {
  return std::array{in_first && in_second, in_first || in_second, in_first && !in_second,
                    in_first != in_second}[static_cast<int>(operation)];
}

std::set<std::set<Point>> corner_sets(const Mesh& mesh) {
  std::set<std::set<Point>> sets;
  const Shapes shapes = to_shapes(mesh);
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    const std::vector<Point> corners = shapes[id].points();
    sets.emplace(corners.begin(), corners.end());
  }
  return sets;
}

Point centre_of(const std::vector<Point>& corners) {
  Point sum;
  for (const Point& corner : corners) sum = sum + corner;
  return Rational(1, corners.size()) * sum;
}

/// Checks all that a BooleanResult promises of its form, and gives its mesh.
Mesh checked(const Overlay& overlay, Operation operation, Merge merge = Merge::cut) {
  const auto [mesh, sources] = overlay.combine(operation, merge);
  const Shapes shapes = to_shapes(mesh);
  REQUIRE(is_oriented(mesh));
  REQUIRE_FALSE(Pairs::improper(Index(shapes, {.engine = Engine::bvh, .threads = 1})).detect());
  REQUIRE(corner_sets(mesh).size() == mesh.size());
  REQUIRE(to_mesh(shapes).vertices.size() == mesh.vertices.size());
  REQUIRE(sources.size() == mesh.size());
  bool is_sound = true;
  for (std::size_t id = 0; id < mesh.size(); ++id) {
    const Mesh& operand = overlay.operands().at(sources[id].operand).tetrahedra();
    std::vector<Point> source(4);
    for (std::size_t k = 0; k < 4; ++k) {
      source[k] = operand.vertices[operand.corners.at(4 * sources[id].tetrahedron + k)];
    }
    const Simplex hull(source);
    bool is_flat = true;
    for (const Point& probe : {Point{}, {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}) {
      is_flat = is_flat && side_of_hyperplane(shapes[id], probe) == Sign::zero;
    }
    is_sound = is_sound && !is_flat && intersects(hull, shapes[id]);
    for (const Point& corner : shapes[id].points()) {
      is_sound = is_sound && (merge != Merge::none ? side_of_hyperplane(hull, corner) == Sign::zero
                                                   : intersects(hull, corner));
    }
  }
  REQUIRE(is_sound);
  return mesh;
}

Mesh checked(Operation operation, const std::vector<Mesh>& operands) {
  return checked(Overlay(std::vector<Solid>(operands.begin(), operands.end()), {.threads = 1}),
                 operation);
}

/// With its sign, which volume() drops: positive if the mesh faces outward.
Rational signed_volume(const Mesh& mesh) {
  mpq_class sum;
  for (std::size_t id = 0; id < mesh.size(); ++id) {
    oracle::Matrix rows;
    for (std::size_t k = 0; k < 4; ++k) {
      rows.push_back(oracle::to_vector(mesh.vertices[mesh.corners[4 * id + k]]));
    }
    sum -= oracle::determinant(rows);
  }
  return oracle::to_rational(sum / 24);
}

/// The 3-volume of tetrahedra that are each normal to an axis.
Rational surface_of(const Mesh& mesh) {
  const Shapes shapes = to_shapes(mesh);
  mpq_class sum;
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    for (int axis = 0; axis < 4; ++axis) {
      oracle::Matrix rows = oracle::edges(oracle::to_matrix(detail::view(shapes, id)));
      rows.emplace_back(4)[axis] = 1;
      sum += abs(oracle::determinant(rows));
    }
  }
  return oracle::to_rational(sum / 6);
}

Mesh mirrored(Mesh mesh) {
  for (Point& p : mesh.vertices) p = {-p[0], p[1], p[2], p[3]};
  return mesh;
}

Mesh cross_polytope() { return regular_polytope("16-cell"); }
Mesh centred_box(const Rational& side) { return box(side, -side * Point{0.5, 0.5, 0.5, 0.5}); }

}  // namespace

TEST_CASE("tesseracts that touch unite without an inner wall", "[boolean]") {
  // The mirror image has other diagonals on the common face.
  const bool other_diagonals = GENERATE(false, true);
  const auto neighbour = [&](const Point& corner) {
    return other_diagonals ? mirrored(box(1, {-1 - corner[0], corner[1], corner[2], corner[3]}))
                           : box(1, corner);
  };
  for (const Point& corner : {Point{0, 1, 0, 0}, {0, 1, 1, 0}, {0, 1, 1, 1}, {1, 1, 1, 1}}) {
    CAPTURE(corner, other_diagonals);
    const Overlay overlay({Solid(box(1, {})), Solid(neighbour(corner))});
    const Mesh both = checked(overlay, Operation::unite);
    CHECK(signed_volume(both) == 2);
    CHECK(surface_of(both) == (corner[2] == 0 ? 14 : 16));
    if (corner[2] == 0) CHECK(checked(overlay, Operation::unite, Merge::all).vertices.size() == 16);
    CHECK(checked(overlay, Operation::intersect).size() == 0);
    CHECK(surface_of(checked(overlay, Operation::subtract)) == 8);
  }
}

TEST_CASE("a solid with itself, with nothing, and alone", "[boolean]") {
  const Mesh cell = Transform::rotation(0, 3, 20)(regular_polytope("24-cell"));
  for (const Operation operation : operations) {
    const auto expected = [&](bool in_first, bool in_second) {
      return corner_sets(keeps(operation, in_first, in_second) ? cell : Mesh{});
    };
    CHECK(corner_sets(checked(operation, {cell, inside_out(cell)})) == expected(true, true));
    CHECK(corner_sets(checked(operation, {scrambled(cell, 1), {}})) == expected(true, false));
    CHECK(corner_sets(checked(operation, {{}, cell})) == expected(false, true));
    CHECK(checked(operation, {{}, {}}).size() == 0);
    CHECK(to_shapes(checked(operation, {cell})).size() == cell.size());
  }
  CHECK(boolean(Operation::unite, {}).mesh.size() == 0);
  CHECK_THROWS_AS(boolean(Operation::intersect, {}), ArgumentError);
}

TEST_CASE("the tesseract and the cross-polytope", "[boolean]") {
  const Overlay overlay({Solid(centred_box(1)), Solid(cross_polytope())});
  const Merge merge = GENERATE(Merge::none, Merge::cut, Merge::all);
  const Mesh common = checked(overlay, Operation::intersect, merge);
  CHECK(signed_volume(common) == Rational(1, 2));
  CHECK(signed_volume(checked(overlay, Operation::unite, merge)) == Rational(7, 6));
  CHECK(signed_volume(checked(overlay, Operation::exclusive_or, merge)) == Rational(2, 3));
  if (merge != Merge::none) {
    // It is the 24-cell, and nothing is left of the diagonals of the cubes.
    CHECK(common.vertices.size() == 24);
    CHECK(common.size() == 96);
  }
}

TEST_CASE("the fill rule decides what a solid that crosses itself holds", "[boolean]") {
  const Mesh twice = joined(box(2, {}), box(2, {1, 1, 1, 1}));
  const auto volume_of = [](const Solid& solid) {
    return signed_volume(checked(Overlay({solid}), Operation::unite));
  };
  CHECK(volume_of(Solid(twice)) == 31);
  CHECK(volume_of(Solid(twice, Fill::even_odd)) == 30);
  CHECK(volume_of(Solid(scrambled(twice, 1))) == 30);
  CHECK(volume_of(Solid(joined(box(2, {}), inside_out(box(2, {1, 1, 1, 1}))))) == 30);
  CHECK(volume_of(Solid(joined(kuhn_cube(), kuhn_cube()))) == 1);
}

TEST_CASE("an overlay labels its cells", "[boolean]") {
  const Overlay overlay(
      {Solid(box(4, {})), Solid(box(2, {3, 3, 3, 3})), Solid(box(1, {1, 1, 1, 1}))});
  const auto cell_at = [&](double t) {
    return overlay.arrangement().locate({t, t, t, t}).as<Overlay::Cell>().value();
  };
  using Holders = std::vector<std::uint32_t>;
  CHECK(overlay.holders(cell_at(-1)).empty());
  CHECK(overlay.holders(cell_at(1.5)) == Holders{0, 2});
  CHECK(overlay.holders(cell_at(3.5)) == Holders{0, 1});
  CHECK(overlay.holders(cell_at(4.5)) == Holders{1});
  CHECK(overlay.neighbours(cell_at(1.5)) == std::vector{cell_at(0.5)});
  CHECK(overlay.neighbours(cell_at(0.5)).size() == 3);
  CHECK(overlay.source(50) == Source{1, 2});
  CHECK(volume(overlay.select([](auto holders) { return holders.size() == 2; }).mesh) == 2);
  CHECK(signed_volume(checked(overlay, Operation::subtract)) == 254);
  CHECK(signed_volume(checked(overlay, Operation::exclusive_or)) == 269);
  CHECK_THROWS_AS(overlay.select([](auto holders) { return holders.empty(); }), ArgumentError);
  CHECK_THROWS_AS(overlay.holders({99}), ArgumentError);
}

TEST_CASE("what nothing cuts passes through, even beside a pit or a touch", "[boolean]") {
  const Mesh block = centred_box(2);
  const Rational height = GENERATE(Rational(9, 8), Rational(5, 4));
  const Mesh tool = Transform::scaling(0.25).then(
      Transform::translation({0.5, Rational(1, 7), -0.25, height}))(cross_polytope());
  const Index index(to_shapes(tool));
  const Shapes shapes = to_shapes(block);
  Shapes untouched;
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    if (!index.detect(shapes[id])) untouched.push_back(shapes[id]);
  }
  REQUIRE(untouched.size() > 40);
  for (const Operation operation : {Operation::unite, Operation::subtract}) {
    CHECK(std::ranges::includes(corner_sets(checked(operation, {block, tool})),
                                corner_sets(to_mesh(untouched))));
  }
}

TEST_CASE("unions of grid cubes combine as their sets of cubes do", "[boolean]") {
  for (int seed = 0; seed < rounds(4); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    std::array<std::uint16_t, 2> sets{};
    std::array<Mesh, 2> meshes;
    for (int side = 0; side < 2; ++side) {
      sets[side] = static_cast<std::uint16_t>(random.bits() & random.bits());
      for (int v = 0; v < 16; ++v) {
        if ((sets[side] >> v & 1) == 0) continue;
        // The second solid is made in mirror image, so that its diagonals run another way.
        const Point corner{side == 0 ? v & 1 : -1 - (v & 1), v >> 1 & 1, v >> 2 & 1, v >> 3};
        meshes[side] = joined(meshes[side], Transform::translation(corner)(kuhn_cube()));
      }
    }
    const Overlay overlay({Solid(meshes[0]), Solid(mirrored(meshes[1]))}, {.threads = 1});
    for (const Operation operation : operations) {
      const auto has = [&](int v) {
        return keeps(operation, (sets[0] >> v & 1) != 0, (sets[1] >> v & 1) != 0);
      };
      int cubes = 0;
      int walls = 0;
      for (int v = 0; v < 16; ++v) {
        cubes += has(v) ? 1 : 0;
        for (const int axis : {1, 2, 4, 8}) walls += !has(v) ? 0 : has(v ^ axis) ? 1 : 2;
      }
      const Mesh result = checked(overlay, operation);
      CHECK(signed_volume(result) == cubes);
      CHECK(surface_of(result) == walls);
    }
  }
}

TEST_CASE("random solids obey the laws of sets", "[boolean]") {
  const Family family = GENERATE(Family::grid, Family::rational, Family::rounded, Family::nudged,
                                 Family::extreme_scale, Family::generic);
  for (int seed = 0; seed < rounds(family == Family::grid ? 12 : 2); ++seed) {
    CAPTURE(family, seed);
    Scene scene(family, seed, {.rank = 4});
    const std::array parts{scene.shapes(pentatope_form, 1 + seed % 2),
                           scene.shapes(pentatope_form, 1 + seed / 2 % 2)};
    const Mesh a = to_mesh(parts[0]);
    const Mesh b = to_mesh(parts[1]);
    const Overlay overlay({Solid(a), Solid(b)}, {.threads = 1});
    std::array<Mesh, 4> results;
    std::array<Rational, 4> volumes;
    for (int k = 0; k < 4; ++k) {
      results[k] = checked(overlay, operations[k], static_cast<Merge>((seed + k) % 3));
      volumes[k] = volume(results[k]);
    }
    const Rational of_a = volume(checked(Operation::unite, {a}));
    CHECK(volumes[0] + volumes[1] == of_a + volume(checked(Operation::unite, {b})));
    CHECK(volumes[0] + volumes[2] == of_a);
    CHECK(volumes[0] + volumes[3] == volumes[1]);
    CHECK(signed_volume(results[0]) == volumes[0]);
    CHECK(volume(checked(Operation::unite, {b, a})) == volumes[1]);
    const Mesh image = checked(Operation::subtract, {mirrored(boundary(a)), mirrored(b)});
    CHECK(checked(Operation::exclusive_or, {mirrored(image), results[2]}).size() == 0);

    // Points in or on a pentatope, judged by linear programming.
    for (int probe = 0; probe < 8; ++probe) {
      std::vector<Point> corners = parts[probe % 2][0].points();
      corners.push_back(scene.shape(point_form).point(0));
      const Point point = centre_of({corners.begin() + probe / 2, corners.end()});
      std::array<bool, 2> is_in{};
      for (int side = 0; side < 2; ++side) {
        for (std::size_t id = 0; id < parts[side].size(); ++id) {
          const bool is_flat =
              oracle::orientation(oracle::to_matrix(detail::view(parts[side], id))) == Sign::zero;
          is_in[side] = is_in[side] || (!is_flat && oracle::meet(Shape(point), parts[side][id]));
        }
      }
      if (overlay.arrangement().locate(point).dimension < 4) continue;
      for (int k = 0; k < 4; ++k) {
        CHECK(Locator(Solid(results[k])).locate(point) ==
              (keeps(operations[k], is_in[0], is_in[1]) ? Location::inside : Location::outside));
      }
    }
  }
}

TEST_CASE("a long chain on the same solids keeps its size and its numbers", "[boolean]") {
  const auto turned = [](const Mesh& mesh, const Point& shift) {
    Mesh image = mesh;
    for (Point& p : image.vertices) {
      p = Point{(3 * p[0] - 4 * p[3]) / 5, p[1], p[2], (4 * p[0] + 3 * p[3]) / 5} + shift;
    }
    return image;
  };
  const std::array tools{centred_box(1), turned(cross_polytope(), {0.25, 0.125, 0, 0}),
                         turned(centred_box(0.75), {0, 0.25, 0.5, 0.125})};
  const auto longest_number = [](const Mesh& mesh) {
    std::size_t digits = 0;
    for (const Point& p : mesh.vertices) {
      for (std::size_t k = 0; k < 4; ++k) digits = std::max(digits, p[k].to_string().size());
    }
    return digits;
  };
  Mesh mesh = tools[0];
  std::vector<Mesh> laps;
  for (int lap = 0; lap < 1 + rounds(2); ++lap) {
    mesh = boolean(Operation::unite, {Solid(mesh), Solid(tools[1])}).mesh;
    mesh = boolean(Operation::subtract, {Solid(mesh), Solid(tools[2])}).mesh;
    mesh = boolean(Operation::unite, {Solid(mesh), Solid(tools[0])}).mesh;
    mesh = boolean(Operation::subtract, {Solid(mesh), Solid(tools[1])}).mesh;
    laps.push_back(mesh);
  }
  CHECK(volume(mesh) == volume(checked(Operation::subtract, {tools[0], tools[1]})));
  CHECK(mesh.size() < laps[0].size() * 5 / 4);
  CHECK(longest_number(mesh) < 2 * longest_number(laps[0]));
}

TEST_CASE("the result is the same for every thread count and engine", "[boolean]") {
  const std::vector operands{Solid(centred_box(1)),
                             Solid(Transform::rotation(0, 3, 20)(regular_polytope("24-cell")))};
  const auto alone = boolean(Operation::subtract, operands, {.engine = Engine::scan, .threads = 1});
  const auto shared = boolean(Operation::subtract, operands, {.engine = Engine::bvh, .threads = 3});
  CHECK(to_shapes(alone.mesh) == to_shapes(shared.mesh));
  CHECK(alone.sources == shared.sources);
}

TEST_CASE("rounding reports what collapses and what crosses", "[boolean]") {
  const Rational tiny = Rational(1, 3) * 0x1p-70;
  CHECK(round_and_check(box(Rational(1, 3), {})).is_sound());
  const Rounding speck = round_and_check(box(tiny, {1, 1, 1, 1}));
  CHECK(speck.collapsed == 48);
  CHECK(speck.merged_vertices == 15);
  CHECK(speck.crossings == 0);
  const Rounding gap =
      round_and_check(joined(box(1, {}), box(0.5, {1 + tiny, 0.25, 0.125, 0.375})));
  CHECK(gap.collapsed + gap.merged_vertices == 0);
  CHECK(gap.crossings > 0);
  CHECK(is_oriented(gap.mesh));
}
