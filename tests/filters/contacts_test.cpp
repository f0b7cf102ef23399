#include <exact4/collision/contact_scene.hpp>
#include <exact4/collision/detail/meshes/candidates.hpp>
#include <exact4/predicates/detail/distance/exact_approach.hpp>
#include <tests/filters/inputs.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

using detail::Track;
using Four = std::array<Point, 4>;

/// A vertex that is exactly 7 times `height` above the inside of a face.
Four vertex_over_face(Random& random, const Rational& height, int bits = spare_bits) {
  const Point origin = draw_point_3d(random, bits);
  Four points;
  for (Point& point : std::span(points).subspan(1)) {
    point = origin + draw_double(random, bits) * Point{3, -2, 0, 0} +
            draw_double(random, bits) * Point{0, 2, -1, 0};
  }
  points[0] = mix(random, std::span(points).subspan(1)) + height * Point{2, 3, 6, 0};
  return points;
}

/// Calls check(pair, distance) for resting pairs in each placement.
template <class Check>
void for_resting_pairs(const Check& check) {
  Random random(1);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(20); ++round) {
      Four points = vertex_over_face(random, 0x1p-10);
      for (Point& point : points) point = place(point);
      CAPTURE(place.name, round);
      check(MovingPair(PairKind::vertex_face, points, points), 7 * 0x1p-10 * place.scale);
    }
  }
}

TEST_CASE("a pair is within its own distance") {
  for_resting_pairs(
      [](const MovingPair& pair, const Rational& distance) { REQUIRE(pair.collides(distance)); });
}

TEST_CASE("a pair is not within a distance just below its own") {
  for_resting_pairs([](const MovingPair& pair, const Rational& distance) {
    REQUIRE(!pair.collides(distance - distance * 0x1p-80));
  });
}

TEST_CASE("balls rule out no feature that reaches the distance at an instant") {
  Random random(2);
  for (const Placement& place : placements()) {
    for (int round = 0; round < rounds(5); ++round) {
      Four end = vertex_over_face(random, 0x1p-10);
      Four start = end;
      start[0] = start[0] + Point{2, 3, 6, 0};
      for (Four* frame : {&start, &end}) {
        for (Point& point : *frame) point = place(point);
      }
      const MovingPair pair(PairKind::vertex_face, start, end);
      const detail::Reach reach(7 * 0x1p-10 * place.scale);
      CAPTURE(place.name, round);
      REQUIRE(first_time_within(detail::MotionView::of(pair), reach, 1, 1).has_value());
    }
  }
}

TEST_CASE("a near pair's tiny distance has its leading digits") {
  Random random(3);
  for (int round = 0; round < rounds(50); ++round) {
    std::vector<double> x;
    for (const Point& point : vertex_over_face(random, 0x1p-49)) {
      x.insert(x.end(), point.to_doubles().begin(), point.to_doubles().end() - 1);
    }
    const double distance = ContactScene(x, std::array<Id, 3>{1, 2, 3}).near(x, 1).distances.at(0);
    REQUIRE(std::abs(distance / (7 * 0x1p-49) - 1) <= 0x1p-10);
  }
}

/// Of the first track, as a vertex, and the other three, as a face.
template <class Side>
bool is_candidate(const std::array<Track<Side>, 4>& tracks) {
  detail::PrimitiveTree<Side> vertices(tracks, std::array<Id, 1>{0}, 1);
  detail::PrimitiveTree<Side> faces(tracks, std::array<Id, 3>{1, 2, 3}, 3);
  vertices.fit(tracks, true);
  faces.fit(tracks, true);
  bool is_found = false;
  detail::MotionWork work;
  const auto note = [&](std::span<const detail::Candidate> /*candidates*/) {
    is_found = true;
    return 1.0;
  };
  visit_candidates({detail::Pass::vertices, &vertices, &faces, tracks.data(), {1, true}, Side{0}},
                   0, 1, 1, note, work);
  return is_found;
}

/// The tracks are exact. Each axis closes at one time, by a quotient of its own.
template <class Side>
void require_candidate_on_path(Random& random) {
  constexpr std::int64_t least = std::int64_t{1} << (std::numeric_limits<Side>::digits / 2 - 1);
  const auto factor = [&] { return random.between(least, 2 * least - 1); };
  const std::int64_t before = factor();
  const std::int64_t after = factor();
  std::array<Track<Side>, 4> tracks{};
  for (int axis = 0; axis < 3; ++axis) {
    const std::int64_t speed = factor();
    tracks[0].start[axis] = static_cast<Side>(-before * speed);
    tracks[0].end[axis] = static_cast<Side>(after * speed);
  }
  REQUIRE(is_candidate(tracks));
}

TEST_CASE("a moving point is a candidate for a face that is a point of its path") {
  Random random(4);
  for (int round = 0; round < rounds(50); ++round) {
    CAPTURE(round);
    require_candidate_on_path<float>(random);
    require_candidate_on_path<double>(random);
  }
}

template <class Side>
void require_candidate_on_face(Random& random) {
  const Four points = vertex_over_face(random, 0, std::numeric_limits<Side>::digits - 10);
  std::array<Track<Side>, 4> tracks{};
  for (std::size_t i = 0; i < 12; ++i) {
    tracks[i / 3].start[i % 3] = static_cast<Side>(points[i / 3].to_doubles()[i % 3]);
    tracks[i / 3].end = tracks[i / 3].start;
  }
  REQUIRE(is_candidate(tracks));
}

TEST_CASE("no plane parts exact tracks of a face and a point of it") {
  Random random(5);
  for (int round = 0; round < rounds(100); ++round) {
    CAPTURE(round);
    require_candidate_on_face<float>(random);
    require_candidate_on_face<double>(random);
  }
}

TEST_CASE("rounded tracks lose no contact of a small face far from the centre") {
  Random random(6);
  for (const Rational& shift : {Rational(0), two_to(40) / 3}) {
    for (int round = 0; round < rounds(30); ++round) {
      Mesh mesh{{}, 3, {1, 2, 3}};
      for (const Point& point : vertex_over_face(random, 0, 20)) {
        mesh.vertices.push_back(0x1p-12 * point + Point{shift + 1, shift + 1, shift + 1, 0});
      }
      for (int i = 0; i < 8; ++i)
        mesh.vertices.push_back(0.25 * draw_point_3d(random) + Point{shift, shift, shift, 0});
      CAPTURE(round);
      REQUIRE(MovingMesh(mesh, mesh).count() == 1);
    }
  }
}

TEST_CASE("a pair that is only within its margin is stuck") {
  const std::vector<double> x{0x1p40, 0, 0, 0x1p40, 0x1p-9, 0};
  CHECK(ContactScene(x, {}).safe_step(x, x).stuck);
}

}  // namespace
}  // namespace exact4::test
