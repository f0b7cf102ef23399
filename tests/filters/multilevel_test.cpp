#include <optional>

#include <exact4/structures/detail/multilevel/crossing.hpp>
#include <tests/filters/inputs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

using namespace detail::multilevel;

TEST_CASE("the wedge of four vectors holds their determinant") {
  Random random(1);
  for (int round = 0; round < rounds(20); ++round) {
    std::array<HomogeneousBalls, 4> vectors;
    oracle::Matrix rows;
    for (HomogeneousBalls& vector : vectors) {
      const Point row = draw_point(random);
      rows.push_back(oracle::to_vector(row));
      for (int axis = 0; axis < 4; ++axis) vector[axis].centre = row.to_doubles()[axis];
    }
    Wedge result;
    wedge(4, vectors, result);
    CAPTURE(round);
    REQUIRE(holds(result[0], oracle::determinant(rows)));
  }
}

TEST_CASE("the wedge of a collapsed triangle holds zero and stays near it") {
  Random random(2);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(10); ++round) {
      std::vector<Point> corners = draw_points(random, 2, spare_bits);
      corners.push_back(mix(random, corners));
      const Shapes triangle{place(Simplex(corners))};
      Wedge spanned;
      Chart(triangle, {}, 4).span(detail::view(triangle, 0), -1, spanned);
      std::array<float, 10> unit;
      write_unit(std::span(spanned).first(unit.size()), 1, unit.data());
      for (std::size_t i = 0; i < unit.size(); ++i) {
        CAPTURE(place.name, round, i);
        REQUIRE(holds(spanned[i], 0));
        REQUIRE(std::abs(unit[i]) <= 0x1p-23);
      }
    }
  }
}

TEST_CASE("a node's centre and radius reach both ends of its interval") {
  Random random(3);
  for (int round = 0; round < rounds(100); ++round) {
    const double low = -std::abs(draw_double(random)) / 1000;
    const double high = std::abs(draw_double(random));
    std::array<double, fan_out + 1> column;
    store_interval(low, high, column.data());
    CAPTURE(round);
    REQUIRE(
        (holds({column[0], column[fan_out]}, low) && holds({column[0], column[fan_out]}, high)));
  }
}

/// For the cell that holds just the segment; nothing if the segment has no key.
std::optional<Fate> fate_in_cell_of(const Shape& segment, const Shapes& tetrahedron) {
  const CrossingLevels crossing(tetrahedron, {});
  CrossingProbe probe;
  probe.set_query(crossing, detail::view(segment));
  if (probe.key.empty()) return std::nullopt;
  Conflict conflict{0, {}, Fate::open};
  CrossingConditions(crossing, tetrahedron, {}).classify({probe.key, probe.key}, {&conflict, 1});
  return conflict.fate;
}

/// The segment from contact - step to contact + step must not lose the tetrahedron. Returns whether
/// it has a key.
bool require_kept(const Placement& place, const std::vector<Point>& corners, const Point& contact,
                  const Point& step) {
  const std::optional<Fate> fate =
      fate_in_cell_of(place(Simplex{contact - step, contact + step}), {place(Simplex(corners))});
  REQUIRE(fate != Fate::miss);
  return fate.has_value();
}

/// The same for a random segment of about this length through the centre of a random face.
bool require_kept_at_centre(Random& random, const Placement& place, const Rational& length) {
  const std::vector<Point> corners = draw_points(random, 4, 10);
  const Point contact = Rational(1, 3) * (corners[0] + corners[1] + corners[2]);
  return require_kept(place, corners, contact, length * draw_point(random));
}

// The key is sharp here, so only the rounding of the tetrahedron's features could lose it.
TEST_CASE("the cell of one segment keeps a tetrahedron whose face it crosses") {
  Random random(4);
  const Placement place{"", 1, two_to(13) / 3};
  int classified = 0;
  for (int round = 0; round < rounds(100); ++round) {
    CAPTURE(round);
    const std::vector<Point> corners = draw_points(random, 4);
    const Point contact = mix(random, std::span(corners).first(3));
    const Point step = (round % 2 == 0 ? 0.25 : 0x1p-30) * draw_point(random);
    classified += require_kept(place, corners, contact, step) ? 1 : 0;
  }
  CHECK(classified > rounds(100) / 2);
}

// Rounding moves the ends by 2^-17. That is little enough for so long a segment to have a key, and
// more than the margin of the tetrahedron's own features.
TEST_CASE("the cell of a long, distant segment keeps a tetrahedron whose face it crosses") {
  Random random(4);
  int classified = 0;
  for (int round = 0; round < rounds(100); ++round) {
    CAPTURE(round);
    classified += require_kept_at_centre(random, {"", 1, two_to(36)}, two_to(30) / 5) ? 1 : 0;
  }
  CHECK(classified > rounds(100) / 2);
}

TEST_CASE("a segment that rounding moves far is given no cell that loses its tetrahedron") {
  Random random(5);
  for (int round = 0; round < rounds(50); ++round) {
    CAPTURE(round);
    require_kept_at_centre(random, {"", 1, two_to(40)}, Rational(1, 5));
  }
}

}  // namespace
}  // namespace exact4::test
