#include <exact4/predicates/detail/box_filter-inl.hpp>
#include <exact4/predicates/detail/passage.hpp>
#include <exact4/predicates/detail/separation_filter.hpp>
#include <exact4/predicates/moving_pair.hpp>
#include <exact4/predicates/orientation.hpp>
#include <tests/filters/inputs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

using detail::view;
using oracle::to_number;

bool is_between(double low, const mpq_class& value, double high) {
  return (low == -HUGE_VAL || low <= value) && (high == HUGE_VAL || value <= high);
}

/// Whether the filter keeps a box that is just this point, whose coordinates are floats.
bool keeps(const detail::BoxFilter& filter, const Point& point) {
  constexpr std::size_t width = 8;
  alignas(64) std::array<float, 8 * width> boxes;
  for (std::size_t i = 0; i < boxes.size(); ++i) boxes[i] = point.to_doubles()[i / width % 4];
  return detail::HWY_NAMESPACE::boxes_near<width>(filter, boxes.data()) != 0;
}

TEST_CASE("five points of one hyperplane have no orientation") {
  Random random(1);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(20); ++round) {
      const std::vector<Point> p = draw_points(random, 4, spare_bits);
      CAPTURE(place.name, round);
      REQUIRE(orientation(place(p[0]), place(p[1]), place(p[2]), place(p[3]),
                          place(mix(random, p))) == Sign::zero);
    }
  }
}

TEST_CASE("the bounds on a hit's parameter hold it") {
  Random random(2);
  int bounded = 0;
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(20); ++round) {
      const std::vector<Point> corners = draw_points(random, 4, spare_bits);
      const Point hit = mix(random, corners);
      const Point step = draw_point(random, spare_bits);
      const int before = random.between(1, 50);
      const int after = random.between(1, 50);
      const Shape path = place(Simplex{hit - before * step, hit + after * step});
      const Shape tetrahedron = place(Simplex(corners));
      const mpq_class t = mpq_class(before) / (before + after);
      CAPTURE(place.name, round);
      REQUIRE(detail::Parameter{before, before + after}.upper_bound() >= t);
      if (const auto bounds = detail::crossing_bounds(view(path), view(tetrahedron))) {
        REQUIRE(is_between(bounds->low, t, bounds->high));
        ++bounded;
      }
    }
  }
  CHECK(bounded >= rounds(20));
}

TEST_CASE("no hyperplane separates a triangle from a segment that stands on it") {
  Random random(3);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(100); ++round) {
      const Point foot = draw_point(random, spare_bits);
      const Point up = draw_point(random, spare_bits);
      const Point across{-up[1], up[0], -up[3], up[2]};
      const Point along{-up[2], up[3], up[0], -up[1]};
      const Shape triangle =
          place(Simplex{foot + 3 * across, foot + 5 * along, foot - 3 * across - 5 * along});
      const Shape segment = place(Simplex{foot, foot + up});
      CAPTURE(place.name, round);
      REQUIRE_FALSE(detail::are_surely_proper(view(triangle), view(segment)));
    }
  }
}

TEST_CASE("a shape's box holds it") {
  Random random(4);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(10); ++round) {
      const Shape shape = place(Simplex(draw_points(random, 3)));
      const auto frame = detail::FilterFrame::fitted_to({shape});
      const detail::Box box = detail::bounding_box(frame, view(shape));
      CAPTURE(place.name, round);
      for (const Point& point : shape.points()) {
        for (int axis = 0; axis < 4; ++axis) {
          const mpq_class x = (to_number(point[axis]) - frame.centre[axis]) * frame.scale[axis];
          REQUIRE(is_between(box.low[axis], x, box.high[axis]));
        }
      }
    }
  }
}

// The origin is near 0, where rounding it outward leaves no room for other errors.
TEST_CASE("a ray meets a box that is one of its points") {
  Random random(5);
  for (int round = 0; round < rounds(200); ++round) {
    const Point point = draw_point(random, 24);
    const Ray ray(0x1p-12 * draw_point(random), point);
    CAPTURE(round);
    REQUIRE(keeps(detail::BoxFilter({}, view(ray)), point));
  }
}

// Rounding the two points that give the ray would turn it.
TEST_CASE("a ray through two close rational points meets a box far along it") {
  Random random(10);
  for (int round = 0; round < rounds(50); ++round) {
    const Point point = draw_point(random, 24);
    const Point step = draw_point(random);
    const Point origin = point - Rational(1, 3) * step;
    const Ray ray(origin, origin + 0x1p-45 * step);
    CAPTURE(round);
    REQUIRE(keeps(detail::BoxFilter({}, view(ray)), point));
  }
}

TEST_CASE("a ray that has skipped to a box still meets it") {
  Random random(11);
  const bool is_rational = GENERATE(false, true);
  for (int round = 0; round < rounds(200); ++round) {
    const Point point = 0x1p-20 * draw_point(random, 24);
    const Point step = 0x1p20 * draw_point(random);
    const Point far = point - Rational(1, 3) * step;
    const auto [x, y, z, w] = far.to_doubles();
    const Point origin = is_rational ? far : Point{x, y, z, w};
    // The point is at t = 1, or at t = 2^20.
    const Ray ray(origin, is_rational ? origin + 0x1p-20 * (point - origin) : point);
    detail::BoxFilter filter({}, view(ray));
    REQUIRE(filter.starts_far_away());
    for (int step_count = 0; step_count < 3; ++step_count) {
      const double left = ((is_rational ? 0x1p20 : 1) - filter.path.start) * filter.path.time_per_t;
      filter.skip({}, view(ray), static_cast<float>(left * (1 - 0x1p-20)));
    }
    CAPTURE(round);
    REQUIRE_FALSE(filter.starts_far_away());
    REQUIRE(keeps(filter, point));
  }
}

TEST_CASE("no hyperplane cuts a simplex off from its own vertex") {
  Random random(6);
  for (int round = 0; round < rounds(100); ++round) {
    const Simplex simplex(draw_points(random, 3 + round % 3, 24));
    detail::BoxFilter filter({}, view(simplex));
    filter.tighten({}, view(simplex));
    CAPTURE(round);
    for (const Point& vertex : simplex.points()) REQUIRE(keeps(filter, vertex));
  }
}

/// A vertex with this velocity meets a resting face at this time, amid its first few corners.
MovingPair landing(Random& random, const Placement& place, const Point& velocity, double time,
                   int corners) {
  std::array<Point, 3> face;
  for (Point& corner : face) corner = draw_point_3d(random, spare_bits);
  const Point contact = mix(random, std::span(face).first(corners));
  random.shuffle(face);
  const auto at = [&](int end) {
    return std::array{place(contact + (end - time) * velocity), place(face[0]), place(face[1]),
                      place(face[2])};
  };
  return {PairKind::vertex_face, at(0), at(1)};
}

TEST_CASE("a vertex that reaches a face at the last instant collides") {
  Random random(7);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(20); ++round) {
      CAPTURE(place.name, round);
      REQUIRE(landing(random, place, draw_point_3d(random, spare_bits), 1, 3).collides());
    }
  }
}

// Along an axis, so that its shadow rests on the edge's.
TEST_CASE("a vertex that passes through the edge of a face collides") {
  Random random(8);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(40); ++round) {
      CAPTURE(place.name, round);
      REQUIRE(landing(random, place, {0, 0, 1, 0}, 0.375, 2).collides());
    }
  }
}

TEST_CASE("a time of contact that is a double is not rounded") {
  Random random(9);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(40); ++round) {
      const double time = static_cast<double>(random.between(1, 1023)) / 1024;
      const MovingPair pair = landing(random, place, draw_point_3d(random, spare_bits), time, 3);
      CAPTURE(place.name, round);
      REQUIRE(pair.time_rounded_down() == time);
    }
  }
}

}  // namespace
}  // namespace exact4::test
