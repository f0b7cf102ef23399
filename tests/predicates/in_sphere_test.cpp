#include <exact4/predicates/in_sphere.hpp>

#include <limits>
#include <map>

#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/spheres.hpp>

namespace exact4::test {
namespace {

const Point origin;
const Point x{1, 0, 0, 0};
const Point y{0, 1, 0, 0};
const Point z{0, 0, 1, 0};
const Point w{0, 0, 0, 1};

TEST_CASE("inside the sphere of a positive simplex is positive") {
  CHECK(orientation({0, 0}, {1, 0}, {0, 1}) == Sign::positive);
  CHECK(in_sphere({0, 0}, {1, 0}, {0, 1}, {0.5, 0.5}) == Sign::positive);
  CHECK(in_sphere({0, 0}, {0, 1}, {1, 0}, {0.5, 0.5}) == Sign::negative);
  CHECK(orientation({0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}) == Sign::positive);
  CHECK(in_sphere(origin, x, y, z, 0.5 * x) == Sign::positive);
  CHECK(in_sphere(origin, x, y, z, w, 0.5 * x) == Sign::positive);
  CHECK(in_sphere(origin, x, y, z, w, x + y + z + w) == Sign::zero);
  CHECK(in_sphere(origin, x, y, z, w, 2 * x) == Sign::negative);
  CHECK(in_sphere(origin, x, y, z, 3 * x, 5 * y) == Sign::zero);
  CHECK(in_sphere(origin, origin, origin, origin) == Sign::zero);
}

TEST_CASE("in_sphere compares with the radius, however it is asked") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  std::map<Sign, int> counts;
  for (const auto& [row, expected] : sphere_cases(dimension, rounds(600))) {
    CAPTURE(row);
    for (const Sign sign : in_sphere_each_way(row)) REQUIRE(sign == expected);
    ++counts[expected];
  }
  CHECK(counts.size() == 3);
}

TEST_CASE("orientation is the determinant's sign in each dimension, however it is asked") {
  std::map<Sign, int> counts;
  for (const auto& [row, expected] : orientation_cases(GENERATE(2, 3, 4), rounds(60))) {
    CAPTURE(row);
    for (const Sign sign : orientations_each_way(row)) REQUIRE(sign == expected);
    ++counts[expected];
  }
  CHECK(counts.size() == 3);
}

TEST_CASE("long batches of rows keep their order on any number of threads") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  std::vector<double> coordinates;
  std::vector<Sign> expected;
  const std::vector<SignCase> cases = sphere_cases(dimension, 41);
  for (std::size_t at = 0; expected.size() < 17'001; ++at) {
    const auto& [row, sign] = cases[at % cases.size()];
    if (!std::ranges::all_of(row, &Point::is_double) || abs(row[0][0]) < 1) continue;
    for (const Point& point : row) {
      std::copy_n(point.to_doubles().begin(), dimension, std::back_inserter(coordinates));
    }
    expected.push_back(sign);
  }
  CHECK(in_sphere(dimension, coordinates, 1) == expected);
  CHECK(in_sphere(dimension, coordinates, 2) == expected);
}

TEST_CASE("one sphere is set against many points, and one point against many spheres") {
  const Simplex triangle{origin, x, y};
  CHECK(in_sphere(Shapes{triangle}, Shapes({0.5 * x, x + y, 2 * y})) ==
        std::vector{Sign::positive, Sign::zero, Sign::negative});
  CHECK(in_sphere(Shapes{triangle, Simplex{origin, y, x}}, Shapes({0.5 * x})) ==
        std::vector{Sign::positive, Sign::negative});
  CHECK(in_sphere(Shapes{triangle}, Shapes()).empty());
  CHECK(in_sphere(3, {}).empty());
  CHECK_THROWS_AS(in_sphere(Shapes{triangle, triangle}, Shapes({x, y, x})), ArgumentError);
}

TEST_CASE("points that are not of the dimension asked for are refused") {
  const Point almost{0, 0, 0, Rational(1, 3)};
  const Point nearly{0, 1, 0, 1.0 / 3};
  CHECK_THROWS_WITH(orientation(origin, x, y + z), EXACT4_CONTAINS("must agree in z"));
  CHECK_THROWS_WITH(in_sphere(origin, x, y, z, w), EXACT4_CONTAINS("must agree in w"));
  CHECK_THROWS_AS(orientation(almost, almost + x, nearly), ArgumentError);
  CHECK(orientation(almost, almost + x, almost + y) == Sign::positive);
  CHECK_THROWS_AS(orientation(Shapes{Simplex{origin, x}}), ArgumentError);
  CHECK_THROWS_AS(orientation(5, std::vector<double>(30)), ArgumentError);
  CHECK_THROWS_WITH(in_sphere(2, std::vector<double>(9)), EXACT4_CONTAINS("rows of 4 points"));
}

TEST_CASE("NaN and infinity are refused in each place of a row") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  Random random(3);
  for (const double bad : {std::numeric_limits<double>::quiet_NaN(), HUGE_VAL, -HUGE_VAL}) {
    for (std::size_t at = 0; at < dimension * (dimension + 2); ++at) {
      std::vector<double> row(dimension * (dimension + 2));
      for (double& coordinate : row) coordinate = static_cast<double>(random.between(-99, 99));
      row[at] = bad;
      CHECK_THROWS_AS(in_sphere(dimension, row), ArgumentError);
      row.resize(dimension * (dimension + 1));
      if (at < row.size()) CHECK_THROWS_AS(orientation(dimension, row), ArgumentError);
    }
  }
}

}  // namespace
}  // namespace exact4::test
