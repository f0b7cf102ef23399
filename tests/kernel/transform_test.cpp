#include <tests/support/catch.hpp>

#include <cmath>
#include <numbers>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/transform.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/scene.hpp>

using namespace exact4;

TEST_CASE("a rotation is exactly orthogonal, short, and near its angle") {
  test::Random random(1);
  for (int round = 0; round < test::rounds(500); ++round) {
    const double degrees =
        round < 97 ? 15.0 * (round - 48) : random.between(-720000, 720000) / 999.0;
    CAPTURE(degrees);
    const Transform turn = Transform::rotation(3, 1, degrees);
    const Point image = turn(Point{5, 0, 7, 1});
    CHECK(image[3] * image[3] + image[1] * image[1] == 1);
    CHECK(turn(Point{0, 1, 0, 0}) == Point{0, image[3], 0, -image[1]});
    CHECK((image[0] == 5 && image[2] == 7));
    CHECK(image[3].denominator() < 1e18);
    const double got =
        std::atan2(image[1].to_double(), image[3].to_double()) * 180 / std::numbers::pi;
    CHECK(std::abs(std::remainder(got - degrees, 360)) < 1e-6);
    CHECK(turn.then(Transform::rotation(3, 1, -degrees)) == Transform());
  }
}

TEST_CASE("quarter turns are exact, however many, and a tiny turn is not lost") {
  const Point point{1, 2, 3, 4};
  CHECK(Transform::rotation(0, 3, 90)(point) == Point{-4, 2, 3, 1});
  CHECK(Transform::rotation(0, 3, -180)(point) == Point{-1, 2, 3, -4});
  CHECK(Transform::rotation(0, 3, Rational(1e300) * 360 + 270)(point) == Point{4, 2, 3, -1});
  CHECK(Transform::rotation(0, 1, 1e-300)(Point{1, 0, 0, 0})[1] > 0);
  CHECK_THROWS_AS(Transform::rotation(1, 1, 30), ArgumentError);
  CHECK_THROWS_AS(Transform::rotation(0, 4, 30), ArgumentError);
}

TEST_CASE("transforms compose in order") {
  const Transform shrink = Transform::scaling(Rational(1, 3));
  const Transform move = Transform::translation({1, 0, 0, 0});
  CHECK(shrink.then(move)(Point{3, 1, 0, 0}) == Point{2, Rational(1, 3), 0, 0});
  CHECK(move.then(shrink)(Point{2, 0, 0, 6}) == Point{1, 0, 0, 2});
  const Transform turn = Transform::rotation(0, 2, 20);
  CHECK(move.then(turn).then(shrink)(Point{1, 2, 3, 4}) == shrink(turn(move(Point{1, 2, 3, 4}))));
}

TEST_CASE("rounding takes the nearest doubles, or says that there are none") {
  const Mesh mesh{{Point{1, 0, 0, 1e308}}, 1, {0}};
  CHECK(round_to_doubles(Transform::scaling(Rational(1, 3))(mesh)).vertices[0] ==
        Point{1.0 / 3, 0, 0, 1e308 / 3});
  CHECK_THROWS_AS(round_to_doubles(Transform::scaling(2)(mesh)), ArgumentError);
}
