#include <exact4/predicates/detail/minors.hpp>

#include <cmath>
#include <vector>

#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

using detail::IntegerWidth;
using detail::Minors;

detail::Minor edges_from_first(int order) {
  detail::Minor minor{order};
  for (int row = 0; row < order; ++row) minor.rows[row] = {static_cast<std::uint8_t>(row + 1), 0};
  return minor;
}

Minors minors_of(const detail::ShapeView& shape) {
  Minors minors(shape.dimension);
  for (int index = 0; index < shape.size; ++index) minors.add(shape[index]);
  return minors;
}

mpq_class true_value(const detail::ShapeView& shape) {
  return oracle::determinant(oracle::edges(oracle::to_matrix(shape)));
}

TEST_CASE("an estimate encloses the determinant, and the exact stage has its sign") {
  const Family family = GENERATE(from_range(all_families()));
  for (int dimension = 1; dimension <= detail::max_dimension; ++dimension) {
    for (int round = 0; round < rounds(40); ++round) {
      Scene scene(family, round, {.dimension = dimension});
      const AnyShape simplex = scene.any_shape({ShapeKind::simplex, dimension + 1});
      INFO(family << ": " << describe(simplex.view()));
      const mpq_class truth = true_value(simplex.view());
      Minors minors = minors_of(simplex.view());
      const detail::Estimate estimate = minors.estimate(edges_from_first(dimension));
      if (std::isfinite(estimate.error)) REQUIRE(abs(truth - estimate.value) <= estimate.error);
      REQUIRE(static_cast<int>(minors.exact_sign(edges_from_first(dimension))) == sgn(truth));
    }
  }
}

TEST_CASE("the filter decides generic input") {
  Random random(1);
  for (int round = 0; round < rounds(2000); ++round) {
    std::vector<double> coordinates(20);
    for (double& value : coordinates) value = std::ldexp(random.between(1, 1L << 53), -53);
    Minors minors = minors_of({coordinates.data(), nullptr, 5, ShapeKind::simplex});
    REQUIRE(minors.sign(edges_from_first(4)) != Sign::zero);
    REQUIRE(minors.width() == IntegerWidth::not_needed_yet);
  }
}

// Entries as large as each width admits, in sign patterns that include Hadamard's worst case.
TEST_CASE("each integer width is exact up to its last bit") {
  const auto [bits, width] = GENERATE(table<int, IntegerWidth>({{7, IntegerWidth::one_word},
                                                                {12, IntegerWidth::one_word},
                                                                {15, IntegerWidth::one_word},
                                                                {61, IntegerWidth::one_word},
                                                                {62, IntegerWidth::two_words},
                                                                {125, IntegerWidth::two_words},
                                                                {126, IntegerWidth::unbounded}}));
  const bool as_rationals = GENERATE(false, true);
  const double largest = std::ldexp(1, bits) - std::ldexp(1, std::max(0, bits - 53));
  Random random(bits);
  for (int round = 0; round < rounds(150); ++round) {
    const int order = 2 + round % 5;
    // Each row is a point less its mirror image. A last point of ones fixes the unit of each axis.
    std::vector<double> coordinates((2 * order + 1) * order, 1);
    oracle::Matrix rows(order, oracle::Vector(order));
    detail::Minor minor{order};
    for (int row = 0; row < order; ++row) {
      minor.rows[row] = {static_cast<std::uint8_t>(row), static_cast<std::uint8_t>(row + order)};
      for (int axis = 0; axis < order; ++axis) {
        const double value = random.one_in(2) ? largest : -largest;
        coordinates[row * order + axis] = value;
        coordinates[(row + order) * order + axis] = -value;
        rows[row][axis] = 2 * value;
      }
    }
    const std::vector<Rational> exact(coordinates.begin(), coordinates.end());
    Minors minors = minors_of({coordinates.data(), as_rationals ? exact.data() : nullptr,
                               2 * order + 1, ShapeKind::simplex, order});
    mpz_class value;
    minors.scaled_value(minor, value);
    CAPTURE(bits, order, as_rationals);
    REQUIRE(minors.width() == width);
    REQUIRE(value == oracle::determinant(rows));
  }
}

}  // namespace
}  // namespace exact4::test
