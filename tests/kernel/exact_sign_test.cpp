#include <exact4/kernel/exact_sign.hpp>

#include <cstdint>
#include <limits>
#include <map>

#include <exact4/kernel/error.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/formulas.hpp>

namespace exact4::test {
namespace {

constexpr auto two_by_two = [](auto a, auto b, auto c, auto d) { return a * d - b * c; };
constexpr auto difference = [](auto a, auto b) { return a - b; };

TEST_CASE("exact_sign sees what doubles round away") {
  constexpr double next = 1 + 0x1p-52;
  CHECK(exact_sign(two_by_two, next, 1, 1 + 0x1p-51, next) == Sign::positive);
  CHECK(exact_sign(two_by_two, 0.1, 0.3, 0.2, 0.6) == Sign::zero);
  CHECK(exact_sign(two_by_two, Rational(1, 3), 1, 1, 3) == Sign::zero);
  CHECK(exact_sign(two_by_two, 1.0 / 3, 1, 1, 3) == Sign::negative);
  CHECK(exact_sign(two_by_two, 1e308, 1e308, 1e308, 1.1e308) == Sign::positive);
  CHECK(exact_sign(two_by_two, 5e-324, 5e-324, 1e-323, 5e-324) == Sign::negative);
}

TEST_CASE("exact_sign takes integers and floats at their values") {
  constexpr std::int64_t odd = (std::int64_t{1} << 53) + 1;
  CHECK(exact_sign(difference, odd, 0x1p53) == Sign::positive);
  CHECK(exact_sign(difference, -odd, -0x1p53) == Sign::negative);
  CHECK(exact_sign(difference, ~std::uint64_t{0}, 0x1p64) == Sign::negative);
  CHECK(exact_sign(difference, std::numeric_limits<std::int64_t>::min(), -0x1p63) == Sign::zero);
  CHECK(exact_sign(difference, 0.1F, 0.1) == Sign::positive);
  CHECK(exact_sign([](auto a) { return a - odd; }, 0x1p53) == Sign::negative);
}

TEST_CASE("a formula may hold constants, loops and quotients") {
  const Rational third(1, 3);
  CHECK(exact_sign([&](auto a) { return 3 * (third * a) - a; }, 0.7) == Sign::zero);
  CHECK(exact_sign([](auto a, auto b) { return a / b * b - a; }, 0.1, 0.7) == Sign::zero);
  CHECK(exact_sign([](auto a) { return abs(a) + a + 0.0; }, -2.5) == Sign::zero);
  const auto ten_times_less_one = [](auto a) {
    decltype(a) sum = -1;
    for (int k = 0; k < 10; ++k) sum += a;
    return sum;
  };
  CHECK(exact_sign(ten_times_less_one, 0.1) == Sign::positive);
  CHECK(exact_sign(ten_times_less_one, Rational(1, 10)) == Sign::zero);
  const auto squared_often = [](auto a, auto b) {
    for (int k = 0; k < 80; ++k) a *= a;
    return a - b;
  };
  CHECK(exact_sign(squared_often, -1, 1) == Sign::zero);
}

TEST_CASE("a formula gets points and arrays as vectors") {
  const auto nearer = [](auto p, auto a, auto b) { return dot(p - b, p - b) - dot(p - a, p - a); };
  const Point a{0.1, 0, 0, Rational(1, 3)};
  CHECK(exact_sign(nearer, Point{}, a, Point{Rational(1, 3), 0, 0.1, 0}) == Sign::zero);
  CHECK(exact_sign(nearer, Point{}, a, Point{1.0 / 3, 0, 0.1, 0}) == Sign::negative);
  CHECK(exact_sign(nearer, Point{}, a, std::array{0, 0, 0, 1}) == Sign::positive);
  const auto triple_less_determinant = [](auto u, auto v, auto w) {
    return dot(cross(u, v), 2 * w) / 2 - determinant(u, v, w);
  };
  CHECK(exact_sign(triple_less_determinant, std::array{0.1, 0.2, 0.3}, std::array{1e9, 7.0, 0.7},
                   std::array<Rational, 3>{Rational(1, 7), 2, 3}) == Sign::zero);
}

TEST_CASE("exact_sign refuses NaN, infinity and division by zero") {
  for (const double bad : {std::numeric_limits<double>::quiet_NaN(), HUGE_VAL, -HUGE_VAL}) {
    CHECK_THROWS_AS(exact_sign(two_by_two, bad, 1, 1, 0), ArgumentError);
    CHECK_THROWS_AS(exact_sign([](auto a) { return a; }, bad), ArgumentError);
    CHECK_THROWS_AS(exact_sign([](auto a) { return 1 + 1 / a; }, bad), ArgumentError);
  }
  CHECK_THROWS_AS(exact_sign([](auto a) { return 1 + 0 * (1 / (a * a - a * a)); }, 0.1),
                  ArgumentError);
}

TEST_CASE("random formulas have the sign that GMP gives them") {
  const Inputs inputs = GENERATE(from_range(all_inputs));
  Random random(1);
  std::map<Sign, int> counts;
  for (int round = 0; round < rounds(3000); ++round) {
    const DrawnFormula formula = draw_formula(random, inputs, round % 2 == 0);
    CAPTURE(inputs, round);
    REQUIRE(formula.sign() == formula.expected);
    ++counts[formula.expected];
  }
  CHECK(counts.size() == 3);
}

TEST_CASE("the filter decides plain cases alone, and the grain decides zeros on a grid") {
  int runs = 0;
  const auto counted = [&](auto a, auto b, auto c) {
    ++runs;
    return determinant(b - a, c - a);
  };
  const auto runs_for = [&](double far, double step, double last) {
    runs = 0;
    exact_sign(counted, std::array{far, far}, std::array{far + step, far + step},
               std::array{far + 2 * step, far + last * step});
    return runs;
  };
  CHECK(runs_for(0, 0.1, 3) == 1);
  CHECK(runs_for(1e15, 1, 3) == 1);
  CHECK(runs_for(1e15, 0.25, 2) == 2);
  CHECK(runs_for(0, 0.1, 2) == 3);
}

TEST_CASE("determinants of each order are those of Gaussian elimination") {
  Random random(2);
  const auto check_order = [&]<std::size_t Order>(std::integral_constant<std::size_t, Order>) {
    detail::Matrix<mpq_class, Order> matrix;
    oracle::Matrix rows;
    for (auto& row : matrix) {
      for (mpq_class& entry : row) entry = static_cast<long>(random.between(-99, 99));
      rows.emplace_back(row.begin(), row.end());
    }
    CHECK(determinant(matrix) == oracle::determinant(rows));
  };
  [&]<std::size_t... Less>(std::index_sequence<Less...>) {
    (check_order(std::integral_constant<std::size_t, Less + 1>()), ...);
  }
  (std::make_index_sequence<6>());
}

}  // namespace
}  // namespace exact4::test
