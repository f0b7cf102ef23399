#include <tests/support/catch.hpp>

#include <algorithm>
#include <optional>

#include <exact4/collision/collide.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/grid_solids.hpp>
#include <tests/support/solids.hpp>

namespace exact4::test {
namespace {

/// Of a box that stands still and one that moves, axis by axis.
std::optional<Rational> first_overlap(const GridBox& still, const GridBox& moving,
                                      const Point& velocity) {
  Rational start = 0, end = 1;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const Rational low = still.low[axis] - moving.high[axis],
                   high = still.high[axis] - moving.low[axis];
    if (velocity[axis] == 0) {
      if (low > 0 || high < 0) return std::nullopt;
      continue;
    }
    start = std::max(start, std::min(low / velocity[axis], high / velocity[axis]));
    end = std::min(end, std::max(low / velocity[axis], high / velocity[axis]));
  }
  return start <= end ? std::optional(start) : std::nullopt;
}

TEST_CASE("closed surfaces collide as the solids that they bound") {
  Random random(1);
  for (int round = 0; round < rounds(100); ++round) {
    CAPTURE(round);
    const GridBox still = round % 4 == 0 ? GridBox{{-1, -1, -1}, {5, 5, 5}} : GridBox::draw(random);
    const GridBox moving = GridBox::draw(random);
    const Point velocity{random.between(-3, 3), random.between(-3, 3), random.between(-3, 3), 0};
    Bodies bodies;
    bodies.add(still.boundary(3, random.bits()), {});
    bodies.add(moving.boundary(3, random.bits()), velocity);
    const BodyCollisions collisions(bodies, {.threads = 1});
    const std::optional<BodyContact> first = collisions.first();
    REQUIRE((first ? std::optional(first->time) : std::nullopt) ==
            first_overlap(still, moving, velocity));
    REQUIRE(collisions.detect() == first.has_value());
    const std::vector<BodyContact> all = collisions.report();
    REQUIRE(collisions.count() == all.size());
    if (first) REQUIRE(*first == *std::ranges::min_element(all, {}, &BodyContact::time));
  }
}

TEST_CASE("a body in a cavity touches nothing, and one in the wall does") {
  Mesh cavity = GridBox{{2, 2, 2}, {7, 7, 7}}.boundary();
  for (std::size_t at = 0; at < cavity.corners.size(); at += 3)
    std::swap(cavity.corners[at], cavity.corners[at + 1]);
  Bodies bodies;
  for (const double x : {4.0, 0.5})
    bodies.add(Simplex{{x, 4, 4, 0}, {x + 1, 4, 4, 0}, {x, 5, 4, 0}, {x, 4, 5, 0}}, {});
  bodies.add(joined(GridBox{{0, 0, 0}, {9, 9, 9}}.boundary(), cavity), {});
  CHECK(BodyCollisions(bodies).report() == std::vector<BodyContact>{{1, 2, 0}});
}

}  // namespace
}  // namespace exact4::test
