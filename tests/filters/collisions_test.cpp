#include <exact4/collision/collide.hpp>
#include <exact4/collision/detail/bodies/bodies_access.hpp>
#include <exact4/collision/detail/bodies/body_pair.hpp>
#include <exact4/collision/detail/bodies/clusters.hpp>
#include <exact4/collision/detail/bodies/timeline.hpp>
#include <exact4/collision/detail/meshes/moving_tree.hpp>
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

/// The boxes are given as exact points. Each axis closes at one time, by a quotient of its own.
template <class Side>
void require_candidate_on_path(Random& random) {
  constexpr std::int64_t least = std::int64_t{1} << (std::numeric_limits<Side>::digits / 2 - 1);
  const auto factor = [&] { return random.between(least, 2 * least - 1); };
  const std::int64_t before = factor();
  const std::int64_t after = factor();
  std::array<detail::MovingBox<Side>, 2> boxes{};
  for (int axis = 0; axis < 3; ++axis) {
    const std::int64_t speed = factor();
    boxes[0].low[axis] = static_cast<Side>(-before * speed);
    boxes[0].low[3 + axis] = static_cast<Side>(after * speed);
  }
  boxes[0].high = boxes[0].low;
  const detail::MovingTree<Side> vertices(boxes, std::array<Id, 1>{0}, 1);
  const detail::MovingTree<Side> faces(boxes, std::array<Id, 3>{1, 1, 1}, 3);
  std::size_t found = 0;
  detail::visit_candidates(vertices, 0, faces, 1, [&](std::span<const detail::Candidate> some) {
    found += some.size();
    return 1.0;
  });
  REQUIRE(found == 1);
}

TEST_CASE("a moving point is a candidate for a face that is a point of its path") {
  Random random(4);
  for (int round = 0; round < rounds(50); ++round) {
    CAPTURE(round);
    require_candidate_on_path<float>(random);
    require_candidate_on_path<double>(random);
  }
}

TEST_CASE("a moving vertex's box of doubles holds its rational coordinates") {
  const Mesh frame{{Point{Rational(1, 3), Rational(1, 10), 0, 0}}, 0, {}};
  const detail::MovingBox<double> box = detail::double_boxes(frame, frame).at(0);
  for (int axis = 0; axis < 3; ++axis) {
    CHECK(box.low[axis] <= frame.vertices[0][axis]);
    CHECK(frame.vertices[0][axis] <= box.high[axis]);
  }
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
