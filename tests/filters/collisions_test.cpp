#include <exact4/collision/collide.hpp>
#include <exact4/collision/detail/bodies/bodies_access.hpp>
#include <exact4/collision/detail/bodies/body_pair.hpp>
#include <exact4/collision/detail/bodies/clusters.hpp>
#include <exact4/collision/detail/bodies/timeline.hpp>
#include <exact4/collision/frames.hpp>
#include <tests/filters/inputs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

using detail::view;

/// Adds a body with a random velocity that has these corners at this time.
void add_body(Bodies& bodies, Random& random, const Placement& place, std::vector<Point> corners,
              const Rational& time) {
  const Point velocity = draw_point_3d(random, spare_bits);
  for (Point& corner : corners) corner = corner - time * velocity;
  bodies.add(place(Simplex(corners)), place.scale * velocity);
}

TEST_CASE("no axis parts two bodies while a vertex of one is on a face of the other") {
  Random random(1);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(40); ++round) {
      std::vector<Point> corners(4);
      for (Point& corner : corners) corner = draw_point_3d(random, spare_bits);
      Bodies bodies;
      add_body(bodies, random, place, corners, 0.375);
      add_body(bodies, random, place, std::vector(4, mix(random, std::span(corners).first(3))),
               0.375);
      CAPTURE(place.name, round);
      REQUIRE(detail::may_touch(view(detail::BodiesAccess::prisms(bodies), 0),
                                view(detail::BodiesAccess::prisms(bodies), 1), 0.375, 0.375));
    }
  }
}

TEST_CASE("the boxes of two bodies meet at the instant when the bodies do") {
  Random random(2);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(20); ++round) {
      const double time = std::ldexp(2 + draw_double(random), round % 10 - 5);
      const std::vector corners(4, draw_point_3d(random));
      Bodies bodies;
      for (int body = 0; body < 2; ++body) add_body(bodies, random, place, corners, time);
      const Shapes boxes = detail::Timeline(detail::BodiesAccess::prisms(bodies))
                               .enclose(std::array<Id, 2>{0, 1}, {time, time});
      for (int axis = 0; axis < 3; ++axis) {
        CAPTURE(place.name, round, axis);
        REQUIRE(boxes[0].point(0)[axis] <= boxes[1].point(1)[axis]);
        REQUIRE(boxes[1].point(0)[axis] <= boxes[0].point(1)[axis]);
      }
    }
  }
}

TEST_CASE("bodies that meet at a last instant that is no double collide") {
  Random random(3);
  for (int divisor = 3; divisor < 20; divisor += 2) {
    const Rational end(1, divisor);
    const std::vector corners(4, draw_point_3d(random));
    Bodies bodies;
    for (int body = 0; body < 2; ++body) add_body(bodies, random, {"", 1, 0}, corners, end);
    CAPTURE(divisor);
    REQUIRE(BodyCollisions(bodies, {.until = end}).first() == BodyContact{0, 1, end});
  }
}

TEST_CASE("clusters of bodies count as apart only before they touch") {
  Bodies bodies;
  for (int k = 0; k < 80; ++k) {
    const Point at{k % 2 * 1e6, k, 0, 0};
    bodies.add(Simplex{at, at, at, at + Point{0, 1, 0, 0}}, {k % 2 == 0 ? 1 : -1, 0, 0, 0});
  }
  const detail::Clusters clusters = detail::find_clusters(detail::BodiesAccess::prisms(bodies));
  CHECK(clusters.members.size() == 2);
  CHECK(clusters.apart_until < 5e5);
  CHECK(BodyCollisions(bodies, {.until = 5e5}).count() == 79);
}

TEST_CASE("a sweep adds frames for a turn that doubles lose") {
  const auto frame = [](int lean) {
    return Mesh{{{0, 0x1p70, 0, 0}, {1, Rational(0x1p70) + lean, 0, 0}}, 2, {0, 1}};
  };
  // The edge's vector changes by 4, so it takes four parts.
  CHECK(sweep(std::array{frame(2), frame(-2)}, {.tolerance = 0.25}).size() == 8);
}

}  // namespace
}  // namespace exact4::test
