#include <exact4/predicates/detail/separation_filter.hpp>
#include <exact4/predicates/intersects.hpp>

#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

Shape reordered(const Shape& shape, Random& random) {
  if (shape.kind() != ShapeKind::simplex && shape.kind() != ShapeKind::flat) return shape;
  std::vector<Point> points = shape.points();
  random.shuffle(points);
  return {shape.kind(), points};
}

// Returns whether they meet.
bool check_pair(Scene& scene, Form first_form, Form second_form, Random& random) {
  const Shape first = scene.shape(first_form);
  const Shape second = scene.shape(second_form);
  CAPTURE(describe(first), describe(second));
  const bool expected = oracle::meet(first, second);
  REQUIRE(intersects(first, second) == expected);
  REQUIRE(intersects(reordered(second, random), reordered(first, random)) == expected);
  return expected;
}

TEST_CASE("intersects agrees with the oracle for every pairing of kinds") {
  const Family family = GENERATE(from_range(all_families()));
  CAPTURE(family);
  const std::vector<Form> forms = all_forms();
  Random random(1);
  Tally met;
  for (int round = 0; round < rounds(2); ++round) {
    for (std::size_t i = 0; i < forms.size(); ++i) {
      for (std::size_t j = i; j < forms.size(); ++j) {
        Scene scene(family, random.bits());
        met.add(check_pair(scene, forms[i], forms[j], random));
      }
    }
  }
  CHECK_VARIETY(met.rarer_share() > 0.1);
}

TEST_CASE("intersects agrees with the oracle for the commonest pairings") {
  const Family family = GENERATE(from_range(all_families()));
  Random random(2);
  for (const auto& [first, second] :
       {std::pair(segment_form, tetrahedron_form), std::pair(ray_form, tetrahedron_form),
        std::pair(triangle_form, triangle_form), std::pair(triangle_form, tetrahedron_form),
        std::pair(tetrahedron_form, tetrahedron_form), std::pair(point_form, pentatope_form)}) {
    Tally met;
    for (int round = 0; round < rounds(100); ++round) {
      Scene scene(family, random.bits());
      met.add(check_pair(scene, first, second, random));
    }
    INFO(family << ", " << first << ", " << second);
    // A generic point is all but never in a generic pentatope.
    if (family != Family::generic || first.points > 1) CHECK_VARIETY(met.rarer_share() >= 0.01);
  }
}

TEST_CASE("the least gap separates, and touching meets") {
  const Simplex wall{Point{-1e308, -1e308, -1e308, 0}, Point{1e308, 0, 0, 0}, Point{0, 1e308, 0, 0},
                     Point{0, 0, 1e308, 0}};
  const Point above{0, 0, 0, 1e308};
  const Rational tiny = Rational(5e-324) * 5e-324;
  CHECK(intersects(wall, Simplex{above, Point()}));
  CHECK(!intersects(wall, Simplex{above, Point{0, 0, 0, 5e-324}}));
  CHECK(!intersects(wall, Simplex{above, Point{0, 0, 0, tiny}}));
  CHECK(intersects(wall, Simplex{above, Point{0, 0, 0, -tiny}}));
  CHECK(intersects(wall, Ray(Point{0, 0, 0, 2 * tiny}, Point{0, 0, 0, tiny})));
  CHECK(!intersects(wall, Ray(Point{0, 0, 0, tiny}, Point{0, 0, 0, 2 * tiny})));
}

TEST_CASE("intersects_improperly agrees with the oracle, whatever is shared") {
  const Family family = GENERATE(from_range(all_families()));
  CAPTURE(family);
  Random random(3);
  Tally improper;
  Tally improper_among_neighbours;
  for (int round = 0; round < rounds(125); ++round) {
    Scene scene(family, round);
    const Shape first = scene.shape({ShapeKind::simplex, 1 + round % 5});
    std::vector<Point> points = scene.shape({ShapeKind::simplex, 1 + round / 5 % 5}).points();
    const std::size_t shared = random.between(0, std::min(first.point_count(), points.size()));
    for (std::size_t i = 0; i < shared; ++i) points[i] = first.point(i);
    const Shape second = reordered(Simplex(points), random);
    CAPTURE(describe(first), describe(second));
    const bool expected = oracle::meet_improperly(first, second);
    REQUIRE(intersects_improperly(first, second) == expected);
    REQUIRE(intersects_improperly(second, reordered(first, random)) == expected);
    improper.add(expected);
    if (shared > 0) improper_among_neighbours.add(expected);
  }
  CHECK_VARIETY(improper.rarer_share() > 0.02);
  CHECK_VARIETY(improper_among_neighbours.rarer_share() > 0.01);
}

TEST_CASE("one hyperplane proves thin neighbours in one flat proper, and no others") {
  const auto at = [](int x, int y) { return Point{x, Rational(y, 3000), Rational(x + y, 7), 1}; };
  const auto is_proved = [](const Shape& first, const Shape& second) {
    return detail::are_surely_proper(detail::view(first), detail::view(second));
  };
  const Simplex sliver{at(0, 0), at(900, 0), at(900, 1)};
  CHECK(is_proved(sliver, Simplex{at(0, 0), at(900, 1), at(90, 1)}));
  CHECK(is_proved(sliver, Simplex{at(0, 0), at(900, 2), at(90, 1)}));
  CHECK(is_proved(sliver, Simplex{at(0, 1), at(900, 2), at(90, 2)}));
  CHECK_FALSE(is_proved(sliver, Simplex{at(0, 0), at(1800, 2), at(90, 1)}));
  CHECK_FALSE(is_proved(sliver, Simplex{at(450, 0), at(900, -2), at(90, -2)}));
}

TEST_CASE("only simplices can intersect improperly") {
  const Point x{1, 0, 0, 0};
  CHECK_THROWS_AS(intersects_improperly(Ray(Point(), x), x), ArgumentError);
  CHECK_THROWS_AS(intersects_improperly(x, Flat{x}), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
