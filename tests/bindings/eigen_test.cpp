#include <Eigen/Dense>

#include <exact4/exact4.hpp>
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
