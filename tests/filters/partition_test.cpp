#include <numeric>

#include <exact4/structures/detail/partition/curved/cut.hpp>
#include <exact4/structures/detail/partition/kd_builder.hpp>
#include <exact4/structures/detail/partition/sign_cells.hpp>
#include <tests/filters/inputs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/wide_count.hpp>

namespace exact4::test {
namespace {

using namespace detail::partition;
using detail::Box;
using detail::view;

constexpr Box unit_box{{-1, -1, -1, -1}, {1, 1, 1, 1}};

Path draw_path(Random& random) {
  const Point from = draw_point(random, spare_bits);
  return {from.to_doubles(), (draw_point(random, spare_bits) - from).to_doubles()};
}

Point exactly_at(const Path& path, const Rational& t) {
  const auto at = [&](int axis) { return path.origin[axis] + t * path.direction[axis]; };
  return {at(0), at(1), at(2), at(3)};
}

TEST_CASE("a query is followed as far as a vertex of the objects") {
  Random random(1);
  int followed = 0;
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(10); ++round) {
      const std::vector<Point> corners = draw_points(random, 4);
      const Domain domain({place(Simplex(corners))}, {});
      for (const Point& corner : corners) {
        const Point step = draw_point(random);
        const Shape segment = place(Simplex{corner - step, corner + 2 * step});
        const std::optional<ClippedQuery> clipped = domain.follow(view(segment));
        if (!clipped) continue;
        CAPTURE(place.name, round);
        REQUIRE((clipped->piece.from <= 1.0 / 3 && 1.0 / 3 < clipped->piece.to));
        ++followed;
      }
    }
  }
  CHECK(followed >= 3 * 4 * rounds(10));
}

TEST_CASE("a piece that is cut at a rounded time stays within its cell's margin") {
  Random random(2);
  for (int round = 0; round < rounds(50); ++round) {
    const Path path = draw_path(random);
    const KdNode node{0, round % 4, static_cast<float>(draw_double(random, 20))};
    const std::array<QueryPiece, 2> pieces = node.split({0, 1}, path);
    for (int side = 0; side < 2; ++side) {
      if (pieces[side].from == pieces[side].to) continue;
      const Box box = PaddedBox(halves(unit_box, node.axis, node.cut)[side]).box;
      for (const double t : {pieces[side].from, pieces[side].to}) {
        const Rational x = exactly_at(path, t)[node.axis];
        CAPTURE(round, side);
        REQUIRE((x >= double{box.low[node.axis]} && x <= double{box.high[node.axis]}));
      }
    }
  }
}

// The box has no margin, which would otherwise hide the errors of the objects' own numbers.
TEST_CASE("an object is not ruled out of a box that is one of its points") {
  Random random(3);
  for (int round = 0; round < rounds(400); ++round) {
    const Point point = draw_point(random, 24);
    Box box;
    std::ranges::copy(point.to_doubles(), box.low.begin());
    box.high = box.low;
    PaddedBox padded(box);
    padded.box = box;
    padded.half = {};

    // Far from the origin, the corners are rationals. The point is one of them, or their mean.
    const double far = random.one_in(2) ? 0 : 0x1p37;
    const Point centre = point + Point{far, far, far, far};
    const bool is_flat = round % 4 == 3;
    std::vector<Point> corners = draw_points(random, is_flat ? 2 : 1 + round % 4);
    const Point sum = std::accumulate(corners.begin(), corners.end(), Point());
    corners.push_back(random.one_in(2) ? Point() : Point() - sum);
    random.shuffle(corners);
    for (Point& corner : corners) corner = centre + corner;

    const Shapes objects{Shape(is_flat ? ShapeKind::flat : ShapeKind::simplex, corners)};
    const auto relation =
        PreparedObjects(objects, {.centre = {far, far, far, far}}).relation(0, padded);
    CAPTURE(round, far);
    REQUIRE((relation == BoxRelation::narrow || relation == BoxRelation::wide));
  }
}

TEST_CASE("a box of hyperplanes holds their coefficients") {
  Random random(4);
  constexpr std::size_t count = 8 * lanes;
  Shapes tetrahedra;
  Cell cell{unit_box, {}};
  for (Id id = 0; id < count; ++id) {
    tetrahedra.push_back(Simplex(draw_points(random, 4)));
    cell.contents.wide.push_back(id);
  }
  const PackedLists packed(PreparedObjects(tetrahedra, {}), {&cell, 1});
  const float* planes = packed.floats({count});
  const float* boxes = planes + TreeLevels(count).start[1];
  for (std::size_t i = 0; i < count; ++i) {
    for (std::size_t k = 0; k < 5; ++k) {
      const float* box = boxes + k * lanes + i / lanes;
      CAPTURE(i, k);
      REQUIRE(holds({box[0], box[5 * lanes]},
                    planes[i / lanes * TreeLevels::plane_floats + k * lanes + i % lanes]));
    }
  }
}

TEST_CASE("a part of a query passes a curved cut by no more than the tolerance") {
  Random random(5);
  Polynomial sphere = -1;
  for (int axis = 0; axis < 4; ++axis) sphere += pow(Polynomial::variable(axis), 2);
  const Cut cut(sphere, unit_box);
  const Shapes objects;
  const detail::FilterFrame frame;
  for (int round = 0; round < rounds(30); ++round) {
    const Path path = draw_path(random);
    const Simplex segment{exactly_at(path, 0), exactly_at(path, 1)};
    detail::Search search;
    search.reset(objects, view(segment), 0, {detail::Goal::count});
    std::vector<SignedPiece> parts;
    cut.split({0, 1}, QueryState(objects, frame, search, path), parts);
    for (const auto& [piece, sign] : parts) {
      for (const double t : {piece.from, piece.to}) {
        CAPTURE(round, t);
        REQUIRE(static_cast<int>(sign) * sphere(exactly_at(path, t)) >= -cut.tolerance());
      }
    }
  }
}

TEST_CASE("a segment that barely crosses a zero set is listed on both sides") {
  Random random(6);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(20); ++round) {
      const Point tip = draw_point(random);
      const Point normal = draw_point(random);
      Polynomial height = place.scale * 0x1p-80;
      for (int axis = 0; axis < 4; ++axis) {
        height += (Polynomial::variable(axis) - place(tip)[axis]) * normal[axis];
      }
      const Shape segment = place(Simplex{tip, tip - normal});
      CAPTURE(place.name, round);
      REQUIRE(SignCellFinder({&height, 1}, 2).cells_of(segment) == CellSet(0b11));
    }
  }
}

TEST_CASE("columns count each sheet that an end lies on") {
  Random random(11);
  const Point tip = 0.25 * draw_point(random, spare_bits);
  Shapes sheets;
  Shapes segments;
  for (int k = 0; k < 200; ++k) {
    const auto direction = [&] { return draw_point(random, spare_bits); };
    sheets.push_back(sheet_through(tip, direction(), direction(), direction()));
    segments.push_back(Simplex{tip, 0.25 * direction()});
  }
  // With a cluster for each, a window is nothing but its padding.
  for (const std::size_t clusters : {1, 200}) {
    CHECK(count_by_columns(sheets, segments, {2, clusters}) == std::vector<std::size_t>(200, 200));
  }
}

TEST_CASE("a window holds the parallel sheets that an end lies on") {
  Random random(12);
  const auto direction = [&] { return draw_point(random, 30); };
  const std::array ways{direction(), direction(), direction()};
  const Point tip = 0.25 * direction();
  const Point apart = 0x1p-32 * direction();
  Shapes sheets;
  Shapes segments;
  for (int k = 0; k < 400; ++k) {
    sheets.push_back(sheet_through(tip + k * apart, ways[0], ways[1], ways[2]));
    const Point along = Rational(k % 20 - 10, 64) * ways[0] + Rational(k / 20 - 10, 64) * ways[1];
    segments.push_back(Simplex{tip + k * apart + along, 0.25 * direction()});
  }
  CHECK(count_by_columns(sheets, segments, {1, 1}) ==
        Index(sheets, {.engine = Engine::scan}).count(segments));
}

/// Each segment starts on an edge of its tetrahedron, and leads away from all of them.
std::array<Shapes, 2> touching_at_edges(Random& random) {
  const Point away{1, 1, 0, 0};
  // All those edges are equally far along `away`, so the marks there differ only by rounding.
  const auto level = [&](const Rational& height) {
    const Point step = 0.25 * draw_point(random, 40);
    return Point{step[0], height - step[0], step[2], step[3]};
  };
  std::array<Shapes, 2> input;
  for (int k = 0; k < 300; ++k) {
    const Point tip = level(0.375);
    const Point half = level(0);
    const auto behind = [&] { return tip + 0.125 * (draw_point(random, 40) - 2 * away); };
    input[0].push_back(Simplex{tip + half, tip - half, behind(), behind()});
    input[1].push_back(Simplex{tip, tip + 0.125 * (draw_point(random, 40) + 2 * away)});
  }
  return input;
}

TEST_CASE("rounds find a tetrahedron whose edge a segment touches") {
  Random random(13);
  const auto [objects, segments] = touching_at_edges(random);
  std::vector<std::optional<Hit>> expected(objects.size());
  for (Id id = 0; id < objects.size(); ++id) expected[id] = Hit{id, 0};
  CHECK(first_hits_by_rounds(objects, segments, {}) == expected);
  CHECK(first_hits_by_rounds(objects, segments, {ColumnPlan{2, 300}}) == expected);
}

}  // namespace
}  // namespace exact4::test
