#include <tests/support/catch.hpp>

#include <cmath>

#include <exact4/solids/rounding.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/rounding_cases.hpp>
#include <tests/support/solids.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

const Rational tiny = Rational(1, 3) * 0x1p-70;

std::uint64_t crossings(const Mesh& mesh) { return Pairs::improper(Index(mesh)).count(); }

/// Four units in the last place of the largest coordinate on each axis.
Point reach_of(const Mesh& exact) {
  std::array<double, 4> reach{};
  for (const Point& vertex : exact.vertices) {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      const double size = std::abs(vertex.to_doubles()[axis]);
      reach[axis] = std::max(reach[axis], 4 * (std::nextafter(size, HUGE_VAL) - size));
    }
  }
  return {reach[0], reach[1], reach[2], reach[3]};
}

bool is_near(const Point& a, const Point& b, const Point& reach) {
  return std::ranges::all_of(std::array{0, 1, 2, 3}, [&](std::size_t axis) {
    return std::abs(a.to_doubles()[axis] - b.to_doubles()[axis]) <= 2 * reach[axis].to_double() &&
           std::max(a[axis] - b[axis], b[axis] - a[axis]) <= reach[axis];
  });
}

bool is_near(const Point& point, const Shape& simplex, const Point& reach) {
  const auto is_at = [&](const Point& corner) { return is_near(point, corner, reach); };
  if (std::ranges::any_of(simplex.points(), is_at)) return true;
  Mesh around = kuhn_cube();
  for (Point& corner : around.vertices) {
    const auto at = [&](int axis) { return point[axis] + (2 * corner[axis] - 1) * reach[axis]; };
    corner = {at(0), at(1), at(2), at(3)};
  }
  return Index(around).detect(simplex);
}

/// Each simplex lies within reach of its source, and no exact vertex is left behind.
void check_reach(const Mesh& exact, const RoundedMesh& rounded) {
  const Point reach = reach_of(exact);
  const Shapes sources = to_shapes(exact);
  const Mesh& mesh = rounded.mesh;
  REQUIRE(rounded.sources.size() == mesh.size());
  CHECK(std::ranges::is_sorted(rounded.sources));
  std::size_t strays = 0;
  for (std::size_t at = 0; at < mesh.corners.size(); ++at) {
    const Shape source = sources[rounded.sources[at / mesh.corners_per_simplex]];
    strays += is_near(mesh.vertices[mesh.corners[at]], source, reach) ? 0 : 1;
  }
  for (const Point& vertex : exact.vertices) {
    const auto is_at = [&](const Point& other) { return is_near(vertex, other, reach); };
    strays += std::ranges::any_of(mesh.vertices, is_at) ? 0 : 1;
  }
  CHECK(strays == 0);
}

Mesh checked(const Mesh& exact) {
  const RoundedMesh rounded = round_and_mend(exact);
  check_reach(exact, rounded);
  CHECK(crossings(rounded.mesh) == 0);
  return rounded.mesh;
}

/// At 1, 1, 1, 1, and tiny along the first `count` axes.
Mesh squashed(Mesh mesh, int count) {
  for (Point& vertex : mesh.vertices) {
    const auto at = [&](int axis) { return 1 + (axis < count ? tiny : 1) * vertex[axis]; };
    vertex = {at(0), at(1), at(2), at(3)};
  }
  return mesh;
}

/// Doubles near w = 2^52 are whole numbers. The apex lies 1/20 below the base, and lands above it.
Mesh thin_pentatope() {
  const Rational base(2, 5);
  return Transform::translation({0, 0, 0, 0x1p52})(Mesh{{{0, 0, 0, base},
                                                         {4, 0, 0, base + 1},
                                                         {0, 4, 0, base},
                                                         {0, 0, 4, base},
                                                         {1, 1, 1, Rational(3, 5)}},
                                                        5,
                                                        {0, 1, 2, 3, 4}});
}

TEST_CASE("seeded slices and Booleans are mended within reach", "[rounding]") {
  int harmed = 0;
  const auto check = [&](const Mesh& exact) {
    harmed += is_sound_rounding(exact, round_to_doubles(exact)) ? 0 : 1;
    CHECK(is_sound_rounding(exact, checked(exact)));
  };
  for (int seed = 0; seed < rounds(15); ++seed) {
    CAPTURE(seed);
    check(RoundingCases(seed).slice());
  }
  for (const int seed : {1, 8, 12, 14, 34}) {
    CAPTURE(seed);
    check(RoundingCases(seed).boolean());
  }
  CHECK_VARIETY(harmed >= 10);
}

TEST_CASE("the nearest doubles are kept where they do no harm", "[rounding]") {
  const Mesh exact = Transform::rotation(0, 3, 20)(regular_polytope("24-cell"));
  const RoundedMesh rounded = round_and_mend(exact);
  CHECK(rounded.mesh.vertices == round_to_doubles(exact).vertices);
  CHECK(rounded.mesh.corners == exact.corners);
  CHECK(round_and_mend({}).mesh.size() == 0);
}

TEST_CASE("plates, ribbons, needles and specks survive rounding", "[rounding]") {
  const int thin_axes = GENERATE(1, 2, 3, 4);
  const Transform turn = GENERATE(Transform(), Transform::rotation(0, 3, 20));
  const Mesh shell = turn(squashed(box(1, {}), thin_axes));
  const Mesh mended = checked(shell);
  CHECK(is_sound_rounding(shell, mended));
  CHECK(to_shapes(orient(mended)) == to_shapes(mended));
  CHECK(is_oriented(checked(turn(squashed(orient(kuhn_cube()), thin_axes)))));
  for (const std::size_t dimension : {1, 2}) checked(skeleton(shell, dimension));
}

TEST_CASE("rounding mends a gap, a thin wall, an open mesh and an unoriented one", "[rounding]") {
  const Mesh gap = joined(box(1, {}), box(0.5, {1 + tiny, 0.25, 0.125, 0.375}));
  const Mesh hollow =
      joined(box(1, {1, 1, 1, 1}), inside_out(box(1 - 2 * tiny, (1 + tiny) * Point{1, 1, 1, 1})));
  for (const Mesh& exact : {gap, hollow}) CHECK(is_sound_rounding(exact, checked(exact)));
  CHECK(is_closed(checked(scrambled(gap, 1))));
  Mesh open = gap;
  open.corners.resize(open.corners.size() - 4);
  REQUIRE(crossings(round_to_doubles(open)) > 0);
  checked(open);
}

TEST_CASE("rounding turns no pentatope, shell or cavity inside out", "[rounding]") {
  const auto sign_of = [](const Mesh& mesh) { return orientation(to_shapes(mesh)); };
  const Mesh thin = thin_pentatope();
  REQUIRE(sign_of(round_to_doubles(thin)) != sign_of(thin));
  CHECK(sign_of(checked(thin)) == sign_of(thin));

  const Mesh shell = boundary(thin);
  const auto is_outward = [](const Mesh& mesh) { return orient(mesh).corners == mesh.corners; };
  REQUIRE(!is_outward(round_to_doubles(shell)));
  CHECK(is_outward(checked(shell)));
  CHECK(!is_outward(checked(inside_out(shell))));

  const Mesh block = box(0x1p54, {-0x1p53, -0x1p53, -0x1p53, -0x1p53});
  CHECK(volume(checked(joined(block, inside_out(shell)))) < volume(block));

  // Beside a mirrored shell, parity cannot tell which way the thin one should face.
  CHECK_THROWS_WITH(round_and_mend(joined(inside_out(box(1, {})), shell)),
                    EXACT4_CONTAINS("turns 1 thin part inside out"));
}

TEST_CASE("rounding excuses a mesh's own crossings, and no others", "[rounding]") {
  const Mesh tangle = joined(box(1, {5, 0, 0, 0}), box(1, {5.5, 0.25, 0.125, Rational(1, 3)}));
  const Mesh gap = joined(box(1, {}), box(0.5, {1 + tiny, 0.25, 0.125, 0.375}));
  const Mesh exact = joined(tangle, gap);
  REQUIRE(crossings(round_to_doubles(exact)) > crossings(round_to_doubles(tangle)));
  CHECK(crossings(round_and_mend(exact).mesh) == crossings(round_to_doubles(tangle)));

  const Mesh soup = Transform::rotation(0, 3, 20)(to_mesh(generate("large", 2000)));
  CHECK(round_and_mend(soup).mesh.vertices == round_to_doubles(soup).vertices);
}

TEST_CASE("rounding keeps a rod that is listed as a triangle", "[rounding]") {
  const Mesh exact{
      {{0, 0, 1, 0}, {2, 0, 1, 0}, {0, 2, 1, 0}, {0.5, 0.5, 1 + tiny, 0}, {1, 1, 2, 0}},
      3,
      {0, 1, 2, 3, 4, 4}};
  REQUIRE(crossings(round_to_doubles(exact)) == 1);
  CHECK(checked(exact).corners == exact.corners);
}

TEST_CASE("a fine part is not moved by the units of a far one", "[rounding]") {
  const Mesh gap = joined(box(1, {}), box(0.5, {1 + tiny, 0.25, 0.125, 0.375}));
  const Mesh mended = checked(joined(gap, box(0x1p40, {0x1p50, 0x1p50, 0x1p50, 0x1p50})));
  CHECK(std::abs((volume(mended) - 0x1p160 - 1.0625).to_double()) < 1e-14);
}

TEST_CASE("mending is the same for every thread count", "[rounding]") {
  const Mesh exact = RoundingCases(8).boolean();
  const RoundedMesh alone = round_and_mend(exact, 1);
  const RoundedMesh shared = round_and_mend(exact, 3);
  CHECK(to_shapes(alone.mesh) == to_shapes(shared.mesh));
  CHECK(alone.sources == shared.sources);
}

TEST_CASE("rounding refuses a mesh that is too small or too large for doubles", "[rounding]") {
  const Rational far = Rational(1e200) * 1e200;
  CHECK_THROWS_AS(round_and_mend(box(1 / far, {})), ArgumentError);
  CHECK_THROWS_AS(round_and_mend(box(far, {})), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
