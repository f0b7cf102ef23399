#include <exact4/kernel/shapes.hpp>

#include <algorithm>
#include <cmath>
#include <sstream>

#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

const Rational third(1, 3);
const Point origin;
const Point mixed{third, 0.5, -2, 0};

TEST_CASE("a point mixes integers, doubles and rationals") {
  CHECK(mixed[0] == third);
  CHECK(mixed[1] == Rational(1, 2));
  CHECK(!mixed.is_double());
  CHECK(mixed.to_doubles() == std::array{1.0 / 3, 0.5, -2.0, 0.0});
  CHECK((3 * mixed).is_double());
  CHECK(mixed + mixed == 2 * mixed);
  CHECK(mixed - mixed == origin);
  CHECK_THROWS_AS(mixed[4], ArgumentError);
  CHECK_THROWS_AS(Point(0, NAN, 0, 0), ArgumentError);
  std::ostringstream text;
  text << mixed;
  CHECK(text.str() == "1/3 1/2 -2 0");
}

TEST_CASE("points compare exactly, axis by axis") {
  const Point rounded{1.0 / 3, 0.5, -2, 0};
  CHECK(rounded != mixed);
  CHECK(rounded < mixed);
  CHECK(Point{1.0 / 3, 9, 9, 9} < mixed);
  CHECK(Point{third, 0.5, -2, 5e-324} > mixed);
  CHECK(Point{-0.0, 0, 0, 0} == origin);
}

TEST_CASE("a shape keeps its kind and its points") {
  CHECK(Simplex{origin, mixed}.points() == std::vector{origin, mixed});
  CHECK(Shape(mixed) == Simplex{mixed});
  CHECK(Ray(origin, mixed).kind() == ShapeKind::ray);
  CHECK(Flat{origin, mixed}.kind() == ShapeKind::flat);
  CHECK(Flat{origin, mixed} != Simplex{origin, mixed});
  CHECK(Simplex{mixed, origin} != Simplex{origin, mixed});
  CHECK_THROWS_AS(Shape(mixed).point(1), ArgumentError);
}

TEST_CASE("a sweep rounds nothing") {
  const Point far{1e300, 0, 0, 0};
  const Point direction{0.1, 0, 0, 1};
  const Point shift{Rational(0.1) / 3, 0, 0, third};
  const Simplex segment{origin, far};
  CHECK(Swept(segment, direction, third).points() == std::vector{origin, far, shift, far + shift});
  CHECK(Swept(segment, direction, third).point(3) != far + Point{0, 0, 0, third});
  CHECK(Swept(segment, direction).points() == std::vector{origin, far, direction});
  CHECK_THROWS_AS(Swept(segment, direction, -third), ArgumentError);
  CHECK_THROWS_AS(Swept(Ray(origin, far), direction), ArgumentError);
}

TEST_CASE("each kind takes only its own numbers of points") {
  const std::vector<Form> forms = all_forms();
  for (const ShapeKind kind : {ShapeKind::simplex, ShapeKind::ray, ShapeKind::flat,
                               ShapeKind::swept, ShapeKind::swept_forever}) {
    for (int count = 0; count <= 12; ++count) {
      CAPTURE(Form{kind, count});
      const std::vector<Point> points(count);
      if (std::any_of(forms.begin(), forms.end(),
                      [&](Form form) { return form.kind == kind && form.points == count; })) {
        CHECK(Shape(kind, points).point_count() == points.size());
      } else {
        CHECK_THROWS_AS(Shape(kind, points), ArgumentError);
        CHECK_THROWS_AS(Shapes(count, {}, kind), ArgumentError);
      }
    }
  }
}

TEST_CASE("shapes come back as they went in, whole and in slices") {
  Scene scene(GENERATE(Family::grid, Family::mixed, Family::beyond_doubles), 1);
  for (const Form form : all_forms()) {
    std::vector<Shape> given;
    Shapes shapes;
    for (int id = 0; id < 12; ++id) shapes.push_back(given.emplace_back(scene.shape(form)));
    REQUIRE(shapes.size() == given.size());
    const Shapes tail = shapes.slice(5, 100);
    REQUIRE(tail.size() == 7);
    for (std::size_t id = 0; id < given.size(); ++id) REQUIRE(shapes[id] == given[id]);
    for (std::size_t id = 0; id < tail.size(); ++id) REQUIRE(tail[id] == given[id + 5]);
    CHECK(shapes.slice(0, 12) == shapes);
    CHECK(shapes.slice(0, 11) != shapes);
    CHECK(shapes.slice(50, 1).empty());
    CHECK_THROWS_AS(shapes[12], ArgumentError);
  }
}

TEST_CASE("packed coordinates are checked") {
  CHECK(Shapes(1, {-0.0, 1, 2, 3}) == Shapes{Point{0, 1, 2, 3}});
  CHECK(Shapes(1, {0, 1, 2, 3}).is_double());
  CHECK(!Shapes{origin, mixed}.is_double());
  CHECK_THROWS_AS(Shapes(2, {0, 1, 2, 3}), ArgumentError);
  CHECK_THROWS_WITH(Shapes(1, {0, 0, 0, 0, 0, HUGE_VAL, 0, 0}), EXACT4_CONTAINS("shape 1"));
}

TEST_CASE("a refused change leaves shapes as they were") {
  Shapes shapes{Simplex{origin, mixed}};
  CHECK_THROWS_AS(shapes.push_back(mixed), ArgumentError);
  CHECK_THROWS_AS(shapes.push_back(Ray(origin, mixed)), ArgumentError);
  CHECK(shapes == Shapes{Simplex{origin, mixed}});
  shapes.set_kind(ShapeKind::ray);
  CHECK(shapes[0] == Ray(origin, mixed));

  Shapes points{mixed};
  CHECK_THROWS_AS(points.set_kind(ShapeKind::ray), ArgumentError);
  CHECK(points.kind() == ShapeKind::simplex);
}

TEST_CASE("a file error names file, line and cause") {
  const FileError error("a.txt", 7, "too few numbers");
  CHECK(std::string(error.what()) == "a.txt:7: too few numbers");
  CHECK(error.file() == "a.txt");
  CHECK(error.line() == 7);
  CHECK(error.cause() == "too few numbers");
  CHECK(std::string(FileError("a.txt", 0, "is empty").what()) == "a.txt: is empty");
}

}  // namespace
}  // namespace exact4::test
