#include <tests/support/catch.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <future>
#include <random>

#include <exact4/collision/collide.hpp>
#include <exact4/collision/detail/bodies/bodies_access.hpp>
#include <exact4/collision/detail/bodies/body_pair.hpp>
#include <exact4/collision/detail/bodies/clusters.hpp>
#include <exact4/collision/detail/bodies/crowds.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/moving_clusters.hpp>
#include <tests/support/oracle/oracle.hpp>

namespace exact4 {

std::ostream& operator<<(std::ostream& stream, const BodyContact& contact) {
  return stream << contact.first << ' ' << contact.second << ' ' << contact.time;
}

namespace {

using detail::BodiesAccess;
using Contacts = std::vector<BodyContact>;
using Time = std::optional<Rational>;
using Map = std::function<Point(const Point&)>;

constexpr std::nullopt_t forever = std::nullopt;

Simplex corner(const Point& at, const Rational& size = 1) {
  return {at, at + Point{size, 0, 0, 0}, at + Point{0, size, 0, 0}, at + Point{0, 0, size, 0}};
}

/// When a body touches the unit corner, which is at rest.
Time touch(const Shape& body, const Point& velocity, const Time& until = 1) {
  Bodies bodies;
  bodies.add(corner({}), {});
  bodies.add(body, velocity);
  const auto first = BodyCollisions(bodies, {until}).first();
  return first ? Time(first->time) : std::nullopt;
}

/// The least t for which some weights give both bodies the same point.
Time by_linear_program(const detail::ShapeView& first, const detail::ShapeView& second) {
  const oracle::Matrix a = oracle::to_matrix(first);
  const oracle::Matrix b = oracle::to_matrix(second);
  oracle::Matrix rows{{1, 1, 1, 1, 0, 0, 0, 0, 0}, {0, 0, 0, 0, 1, 1, 1, 1, 0}};
  for (std::size_t k = 0; k < 3; ++k) {
    rows.push_back({a[0][k], a[1][k], a[2][k], a[3][k], -b[0][k], -b[1][k], -b[2][k], -b[3][k],
                    a[4][k] - b[4][k]});
  }
  const oracle::Optimum best =
      oracle::maximise({0, 0, 0, 0, 0, 0, 0, 0, -1}, rows, {1, 1, 0, 0, 0});
  if (best.outcome == oracle::Outcome::infeasible) return std::nullopt;
  return oracle::to_rational(-best.value);
}

Time without_filters(const detail::ShapeView& first, const detail::ShapeView& second) {
  std::uint64_t fallbacks = 0;
  return detail::first_touch(first, second, fallbacks);
}

Contacts all_pairs(const Bodies& bodies, decltype(by_linear_program) time_of) {
  Contacts contacts;
  for (Id i = 0; i < bodies.size(); ++i) {
    for (Id j = i + 1; j < bodies.size(); ++j) {
      if (BodiesAccess::parts(bodies)[i] == BodiesAccess::parts(bodies)[j]) continue;
      const Time time = time_of(detail::view(BodiesAccess::prisms(bodies), i),
                                detail::view(BodiesAccess::prisms(bodies), j));
      if (time) contacts.push_back({i, j, *time});
    }
  }
  return contacts;
}

/// Checks every mode for ever, until 0 and 1, and until just when some pair touches.
void check_modes(const Bodies& bodies, const Contacts& all, unsigned threads) {
  REQUIRE_FALSE(all.empty());
  const Rational latest = std::ranges::max(all, {}, &BodyContact::time).time;
  for (const Time& until : {Time(), Time(0), Time(1), Time(latest), Time(all[all.size() / 2].time),
                            Time(latest * (1 - Rational(0x1p-80)))}) {
    CAPTURE(until.value_or(-1));
    Contacts expected = all;
    std::erase_if(expected, [&](const BodyContact& c) { return until && c.time > *until; });
    const BodyCollisions collisions(bodies, {until, threads});
    CHECK(collisions.report() == expected);
    CHECK(collisions.count() == expected.size());
    CHECK(collisions.detect() == !expected.empty());
    const auto first = std::ranges::min_element(expected, {}, &BodyContact::time);
    CHECK(collisions.first() == (expected.empty() ? std::nullopt : std::optional(*first)));
  }
}

Point unchanged(const Point& point) { return point; }

Point rounded(const Point& point) {
  const auto& [x, y, z, w] = point.to_doubles();
  return {x, y, z, w};
}

struct Grid {
  std::size_t count;
  int width;
  int speed;
  Map place = unchanged;
  Map velocity = unchanged;
  /// How many tetrahedra each of the first two parts has.
  std::size_t part_size = 1;
};

// Corners are so close together that many bodies are flat or collapsed.
Bodies draw(const Grid& grid, std::mt19937& random) {
  const auto point = [&](int most) {
    const auto number = [&] { return static_cast<int>(random() % (2 * most + 1)) - most; };
    return Point{number(), number(), number(), 0};
  };
  Bodies bodies;
  for (int part = 0; bodies.size() < grid.count; ++part) {
    Shapes tetrahedra;
    while (tetrahedra.size() < (part < 2 ? grid.part_size : 1)) {
      const Point centre = point(grid.width);
      std::array<Point, 4> corners;
      for (Point& at : corners) at = random() % 8 == 0 ? centre : centre + point(1);
      std::ranges::transform(corners, corners.begin(), grid.place);
      tetrahedra.push_back(Simplex(corners));
    }
    bodies.add(to_mesh(tetrahedra), grid.velocity(random() % 4 == 0 ? Point() : point(grid.speed)));
  }
  return bodies;
}

Map affine(const Rational& factor, const Rational& shift, bool rounds) {
  return [=](const Point& point) {
    const Point image = factor * point + Point{shift, -shift, shift, 0};
    return rounds ? rounded(image) : image;
  };
}

/// Maps of the places and of the velocities, which keep the grid's ties, or nearly so.
std::vector<std::pair<Map, Map>> hard_maps() {
  const Rational third(1, 3);
  const Rational vast = Rational(0x1p1000) * 0x1p100;
  return {{unchanged, unchanged},
          {affine(third, Rational(1, 7), false), affine(Rational(2, 7), third, false)},
          {affine(0.1, 0.3, true), affine(0.1, 0.7, true)},
          {affine(third, 0x1p49, false), affine(third, 0x1p49, false)},
          {affine(0.1, 1e13, true), unchanged},
          {unchanged, affine(0x1p-60, 1, false)},
          {affine(0x1p-1074, 0, true), affine(0x1p-1074, 0, true)},
          {affine(1e-100, 0, true), affine(1e90, 0, true)},
          {affine(1e305, 0, true), affine(1e-300, 0, true)},
          {affine(vast, 0, false), affine(vast, 0, false)},
          {affine(1 / vast, 0, false), affine(1 / vast, 0, false)}};
}

TEST_CASE("containment, grazing, flat bodies and equal velocities are exact") {
  const Point left{-1, 0, 0, 0};
  CHECK(touch(corner({0.125, 0.125, 0.125, 0}, 0.125), {}) == Time(0));
  CHECK(touch(corner({-9, -9, -9, 0}, 99), left) == Time(0));
  CHECK(touch(corner({2, 0, 0, 0}), left) == Time(1));
  CHECK(touch(corner({2, 0, 0, 0}), 3 * left) == Time(Rational(1, 3)));
  CHECK(touch(corner({2, 0, 0, 0}), -1 * left, forever) == Time());
  CHECK(touch(corner({2, 0, 0, 0}), {}, forever) == Time());
  CHECK(touch(corner({2, 0, 0, 0}), 0x1p-1074 * left, forever) == Time(1 / Rational(0x1p-1074)));
  // One vertex passes through another, or one double beside it.
  CHECK(touch(corner({5, 1, 0, 0}), left, forever) == Time(5));
  CHECK(touch(corner({5, std::nextafter(1.0, 2.0), 0, 0}), left, forever) == Time());
  CHECK(touch(corner({2, 0.25, 0.25, 0}, 0), 8 * left) == Time(Rational(3, 16)));
  CHECK(touch(Simplex{{3, 0, 0, 0}, {4, 0, 0, 0}, {4, 1, 0, 0}, {3, 1, 0, 0}}, left, 2) == Time(2));
}

TEST_CASE("collisions agree with a linear program, on grids and their hard images") {
  std::mt19937 random(1);
  int index = 0;
  for (const auto& [place, velocity] : hard_maps()) {
    CAPTURE(index);
    for (int round = test::rounds(index++ == 0 ? 8 : 1); round > 0; --round) {
      const Bodies bodies = draw({index < 7 ? 24U : 14U, 2, 2, place, velocity}, random);
      check_modes(bodies, all_pairs(bodies, by_linear_program), 1);
    }
  }
}

TEST_CASE("no pair is lost or repeated between windows, parts or threads") {
  std::mt19937 random(2);
  const auto maps = hard_maps();
  for (std::size_t round = 0; round < static_cast<std::size_t>(test::rounds(5)); ++round) {
    CAPTURE(round);
    const auto& [place, velocity] = maps[round % 5];
    const Grid grid{150, round % 2 == 0 ? 12 : 3, 3, place, velocity, round % 3 * 20 + 1};
    const Bodies bodies = draw(grid, random);
    check_modes(bodies, all_pairs(bodies, without_filters), round % 2 + 1);
  }
}

TEST_CASE("colliding bodies are those whose prisms intersect in space-time") {
  std::mt19937 random(3);
  const Bodies bodies = draw({200, 10, 4}, random);
  std::vector<std::pair<Id, Id>> pairs;
  for (const BodyContact& contact : BodyCollisions(bodies, {forever}).report()) {
    pairs.emplace_back(contact.first, contact.second);
  }
  CHECK(pairs.size() > 100);
  CHECK(pairs == Pairs::within(Index(BodiesAccess::prisms(bodies))).report());
}

TEST_CASE("searches for collisions may run at once, and their work adds up") {
  std::mt19937 random(3);
  const Bodies bodies = draw({200, 10, 4}, random);
  const BodyCollisions alone(bodies, {.threads = 1});
  const Contacts expected = alone.report();
  const BodyCollisions shared(bodies, {.threads = 1});
  auto other = std::async(std::launch::async, [copy = shared] { return copy.report(); });
  CHECK(shared.report() == expected);
  CHECK(other.get() == expected);
  CHECK(alone.statistics().pair_tests > 0);
  CHECK(shared.statistics().pair_tests == 2 * alone.statistics().pair_tests);
}

TEST_CASE("long motions do not make the search test all pairs") {
  std::mt19937 random(4);
  const BodyCollisions collisions(draw({4000, 400, 1000}, random), {forever});
  CHECK(collisions.count() > 0);
  CHECK(collisions.statistics().pair_tests < 4000 * 4000 / 20);
}

TEST_CASE("windows fit clouds that are far apart, whatever their distance") {
  std::mt19937 random(6);
  const Bodies cloud = draw({2000, 100, 1000}, random);
  const std::uint64_t within = BodyCollisions(cloud, {forever}).count();
  Bodies both;
  for (std::size_t id = 0; id < 2 * cloud.size(); ++id) {
    std::vector<Point> corners = cloud.tetrahedron(id % cloud.size()).points();
    for (Point& at : corners) at = at + Point{id < cloud.size() ? 0 : 1e8, 0, 0, 0};
    both.add(Simplex(corners), cloud.velocity(id % cloud.size()));
  }
  const BodyCollisions collisions(both, {forever});
  CHECK(collisions.count() == 2 * within);
  CHECK(collisions.statistics().pair_tests < 4000 * 4000 / 10);
}

TEST_CASE("no pair is lost or repeated within or between far clusters") {
  std::mt19937 random(10);
  for (const Rational& distance :
       {Rational(1e4), Rational(0x1p50), Rational(1e12, 3), Rational(1e30)}) {
    for (const std::size_t part_size : {1, 3}) {
      // Each part has a body in each cluster. With so few velocities, many bodies meet head on.
      const Bodies cloud = draw({90, 3, 1}, random);
      Bodies bodies;
      for (std::size_t first = 0; first < cloud.size(); first += part_size) {
        Mesh part{{}, 4, {}};
        for (std::size_t id = first; id < first + part_size; ++id) {
          const Point shift = distance * Point{id % 3 == 1 ? 1 : 0, id % 3 == 2 ? -1 : 0, 0, 0};
          for (const Point& at : cloud.tetrahedron(id).points()) {
            part.corners.push_back(static_cast<Id>(part.vertices.size()));
            part.vertices.push_back(at + shift);
          }
        }
        bodies.add(part, cloud.velocity(first));
      }
      const detail::Clusters clusters = detail::find_clusters(BodiesAccess::prisms(bodies));
      const Contacts all = all_pairs(bodies, without_filters);
      REQUIRE(clusters.members.size() == 3);
      REQUIRE(std::ranges::max(all, {}, &BodyContact::time).time > clusters.apart_until);
      check_modes(bodies, all, 2);
    }
  }
}

TEST_CASE("clusters of bodies cost the same work, however far apart they are") {
  const auto work_of = [](const BodyCollisions& collisions) {
    return collisions.statistics().nodes_visited + collisions.statistics().pair_tests;
  };
  for (const test::ClusterLayout& layout : test::cluster_layouts()) {
    for (const Time& until : {Time(1), Time()}) {
      const BodyCollisions near(test::body_clusters(layout, 200, 1000, 0.25, 2), {until});
      const Contacts expected = near.report();
      REQUIRE(expected.size() > 50);
      for (const double distance : {1e7, 1e14}) {
        CAPTURE(layout.name, distance, until.has_value());
        const BodyCollisions far(test::body_clusters(layout, distance, 1000, 0.25, 2), {until});
        const Contacts found = far.report();
        if (until) REQUIRE(found == expected);
        CHECK(work_of(far) < 2 * work_of(near));
      }
    }
  }
}

/// Adds a drift along the diagonal that the velocity's own x chooses, among `count` drifts.
Map streams(int count, double speed) {
  return [=](const Point& v) {
    const double drift = speed * (static_cast<int>(std::abs(v[0].to_double())) % count);
    return v + Point{drift, drift, drift, 0};
  };
}

TEST_CASE("no pair is lost or repeated within or between crowds") {
  std::mt19937 random(8);
  const Map nested = [](const Point& v) {
    return v[1] > 0 ? streams(2, 1e3)(v) + Point{1e7, 0, 0, 0} : v;
  };
  for (const Map& velocity : {streams(2, 1e3), streams(3, 100), nested}) {
    const Bodies bodies = draw({150, 4, 3, unchanged, velocity, random() % 2 * 10 + 1}, random);
    REQUIRE_FALSE(detail::find_crowds(BodiesAccess::prisms(bodies)).empty());
    check_modes(bodies, all_pairs(bodies, without_filters), 2);
  }
}

TEST_CASE("fast crowds cost little more than slow ones") {
  const auto tests = [](double speed) {
    std::mt19937 random(9);
    const BodyCollisions collisions(draw({4000, 100, 100, unchanged, streams(2, speed)}, random));
    CHECK(collisions.count() > 0);
    return collisions.statistics().pair_tests;
  };
  CHECK(tests(1e6) < 5 * tests(0));
}

TEST_CASE("where windows cannot help, a pair is tested only a few times") {
  std::mt19937 random(7);
  const Map beyond_doubles = affine(Rational(1, 3), 1e30, false);
  const Map dust = [](const Point& at) { return Rational(0x1p-30) * at; };
  for (const Grid& grid : {Grid{50, 4, 2, beyond_doubles}, Grid{50, 4, 2, dust, beyond_doubles},
                           Grid{30, 2, 9, unchanged, streams(2, 1e9)}}) {
    const BodyCollisions collisions(draw(grid, random), {forever});
    CHECK(collisions.count() > 0);
    CHECK(collisions.statistics().pair_tests < 3 * grid.count * grid.count);
  }
}

TEST_CASE("collisions ignore the caller's floating-point mode") {
  std::mt19937 random(5);
  for (const double scale : {0.1, 0x1p-1070}) {
    const Bodies bodies = draw({20, 2, 2, affine(scale, 0, true), affine(scale, 0, true)}, random);
    const Contacts expected = BodyCollisions(bodies, {forever}).report();
    for (const test::FloatMode& mode : test::all_float_modes()) {
      const test::FloatModeScope scope(mode);
      CHECK(BodyCollisions(bodies, {forever}).report() == expected);
    }
  }
}

TEST_CASE("bad bodies are refused, and add nothing") {
  Bodies bodies;
  CHECK_THROWS_AS(bodies.add(Simplex{Point(), Point(), Point()}, {}), ArgumentError);
  CHECK_THROWS_AS(bodies.add(corner({}), {0, 0, 0, 1}), ArgumentError);
  CHECK_THROWS_WITH(bodies.add(to_mesh({corner({}), corner({0, 0, 0, 1})}), {}),
                    EXACT4_CONTAINS("tetrahedron 1"));
  CHECK(bodies.size() == 0);
  CHECK_THROWS_AS(bodies.tetrahedron(0), ArgumentError);
  CHECK_FALSE(BodyCollisions(bodies).first().has_value());
  CHECK_THROWS_AS(BodyCollisions(bodies, {Rational(-1)}), ArgumentError);
}

}  // namespace
}  // namespace exact4
