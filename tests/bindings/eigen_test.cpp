#include <Eigen/Dense>

#include <sstream>

#include <exact4/eigen.hpp>
#include <exact4/exact4.hpp>
#include <exact4/gmp.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

using Matrix = Eigen::Matrix<Rational, 5, 5>;

/// By the first row's cofactors, for which Eigen has a closed formula that needs no pivots.
Rational expanded(const Matrix& matrix) {
  Rational sum;
  for (int column = 0; column < 5; ++column) {
    Eigen::Matrix<Rational, 4, 4> minor;
    for (int k = 0; k < 4; ++k) minor.col(k) = matrix.col(k < column ? k : k + 1).tail<4>();
    sum += (column % 2 == 0 ? 1 : -1) * matrix(0, column) * minor.determinant();
  }
  return sum;
}

TEST_CASE("Eigen pivots on rationals of either sign") {
  CHECK(Matrix(-Matrix::Identity()).determinant() == -1);
  Random random(1);
  int regular = 0;
  for (int round = 0; round < 40; ++round) {
    Matrix matrix;
    for (int at = 0; at < 25; ++at) matrix(at) = Rational(random.between(-2, 1), 3);
    CAPTURE(round);
    REQUIRE(matrix.determinant() == expanded(matrix));
    REQUIRE(matrix.fullPivLu().isInvertible() == (expanded(matrix) != 0));
    if (expanded(matrix) == 0) continue;
    REQUIRE(Matrix(matrix * matrix.inverse()) == Matrix::Identity());
    ++regular;
  }
  CHECK(regular > 10);
}

TEST_CASE("Eigen's vectors and their expressions are points") {
  const Eigen::Vector4d vector(0.1, -2, 5e-324, 1e300);
  CHECK(to_point(vector) == Point{0.1, -2, 5e-324, 1e300});
  CHECK(to_point(vector.head(3).transpose()) == Point{0.1, -2, 5e-324, 0});
  CHECK(to_point(Eigen::Matrix2i{{1, 2}, {3, 4}} * Eigen::Vector2i(1, 1)) == Point{3, 7, 0, 0});
  CHECK(to_point(Eigen::MatrixXf{{0.1F, 2}}) == Point{double{0.1F}, 2, 0, 0});
  CHECK_THROWS_AS(to_point(Eigen::VectorXd::Zero(5)), ArgumentError);
  CHECK_THROWS_AS(to_point(Eigen::MatrixXd::Zero(2, 2)), ArgumentError);
  CHECK_THROWS_AS(to_point(Eigen::Vector2d(HUGE_VAL, 0)), ArgumentError);

  CHECK(from_point<Eigen::VectorXd>(to_point(vector)) == vector);
  CHECK(from_point<Eigen::RowVector3i>({1, 2, 3, 0}) == Eigen::RowVector3i(1, 2, 3));
  const Point thirds{Rational(1, 3), Rational(-2, 3), 0, 0};
  CHECK(from_point<Eigen::Vector2<mpq_class>>(thirds)[1] == mpq_class(-2, 3));
  CHECK(to_point(3 * from_point<Eigen::Vector4<Rational>>(thirds)) == Point{1, -2, 0, 0});
  CHECK_THROWS_AS(from_point<Eigen::Vector4d>(thirds), ArgumentError);
  CHECK_THROWS_AS(from_point<Eigen::Vector3d>({1, 2, 3, 4}), ArgumentError);
}

TEST_CASE("the rows of Eigen's matrices are points and shapes") {
  const Eigen::MatrixXd rows{{0, 1, 2}, {3, 4, 5}, {6, 7, 8}, {9, 10, 0.1}};
  const std::vector<Point> points = to_points(rows);
  CHECK(points == std::vector<Point>{{0, 1, 2, 0}, {3, 4, 5, 0}, {6, 7, 8, 0}, {9, 10, 0.1, 0}});
  const Shapes rays{Ray(points[0], points[1]), Ray(points[2], points[3])};
  CHECK(to_shapes(rows, 2, ShapeKind::ray) == rays);
  CHECK(to_shapes(rows.cast<Rational>(), 2, ShapeKind::ray) == rays);
  CHECK(from_shapes<Eigen::MatrixX3d>(rays) == rows);
  CHECK(from_points<Eigen::MatrixXd>(points).leftCols(3) == rows);
  CHECK(to_shapes(Eigen::MatrixX4d(0, 4), 3).empty());
  CHECK_THROWS_AS(to_shapes(rows, 3), ArgumentError);
  CHECK_THROWS_AS(to_shapes(rows.cast<Rational>(), 3), ArgumentError);
  CHECK_THROWS_AS(to_shapes(rows, 0), ArgumentError);
  CHECK_THROWS_AS(to_shapes(Eigen::MatrixXd::Zero(4, 5), 1), ArgumentError);
  CHECK_THROWS_AS(from_points<Eigen::Matrix3d>(points), ArgumentError);
}

TEST_CASE("Eigen rounds and prints rationals") {
  const Eigen::Array2<Rational> numbers(Rational(-1, 3), Rational(7, 2));
  std::ostringstream text;
  text << numbers.floor().transpose() << '|' << numbers.abs().maxCoeff();
  CHECK(text.str() == "-1  3|7/2");
}

TEMPLATE_TEST_CASE("exact numbers state their limits", "", Rational, Algebraic) {
  using Limits = std::numeric_limits<TestType>;
  STATIC_REQUIRE((Limits::is_specialized && Limits::is_signed && Limits::is_exact));
  STATIC_REQUIRE(!(Limits::is_integer || Limits::is_bounded));
  CHECK(Limits::epsilon() == 0);
  CHECK_THROWS_AS(Limits::max(), ArgumentError);
  CHECK((abs(TestType(-2.5)) == 2.5 && abs(TestType(3)) == 3));
}

}  // namespace
}  // namespace exact4::test
