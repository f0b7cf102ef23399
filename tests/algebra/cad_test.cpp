#include <exact4/algebra/cad.hpp>

#include <algorithm>
#include <cfenv>
#include <numeric>
#include <random>
#include <set>

#include <exact4/algebra/roots.hpp>
#include <exact4/io/detail/sign_text.hpp>
#include <tests/support/cad_cases.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>

namespace exact4 {
namespace {

using detail::sign_text;
using SamplePoint = std::vector<Algebraic>;

std::vector<Polynomial> parsed(const std::string& texts) {
  std::vector<Polynomial> list;
  for (const std::string& text : test::split(texts, ';')) list.push_back(parse_polynomial(text));
  return list;
}

std::vector<SamplePoint> all_samples(const Cad& cad) {
  std::vector<std::size_t> cells(cad.cell_count());
  std::iota(cells.begin(), cells.end(), 0);
  return cad.samples(cells);
}

std::set<std::string> sign_vectors(const Cad& cad) {
  std::set<std::string> found;
  for (std::size_t cell = 0; cell < cad.cell_count(); ++cell)
    found.insert(sign_text(cad.signs(cell)));
  return found;
}

/// By the arithmetic of algebraic numbers, which shares no code with lifting.
std::string signs_at(std::span<const Polynomial> polynomials, const SamplePoint& point) {
  std::vector<Sign> signs;
  for (const Polynomial& polynomial : polynomials) {
    Algebraic sum;
    for (const Polynomial::Term& term : polynomial.terms()) {
      Algebraic product = term.coefficient;
      for (std::size_t i = 0; i < term.exponents.size(); ++i) {
        for (int power = 0; power < term.exponents[i]; ++power) product = product * point[i];
      }
      sum = sum + product;
    }
    signs.push_back(sum.sign());
  }
  return sign_text(signs);
}

bool is_simple(const SamplePoint& point) {
  int degree = 1;
  for (const Algebraic& coordinate : point) degree *= coordinate.minimal_polynomial().degree();
  return degree <= 8;
}

void check_euler_characteristic(const Cad& cad) {
  long sum = 0;
  for (std::size_t cell = 0; cell < cad.cell_count(); ++cell)
    sum += cad.dimension(cell) % 2 == 0 ? 1 : -1;
  CHECK(sum == (cad.variable_count() % 2 == 0 ? 1 : -1));
}

/// Without elimination, a coordinate must be the same number, and a root inside its interval.
void check_triangular_samples(const Cad& cad, std::size_t cell, const SamplePoint& point) {
  std::vector<SampleCoordinate> sample;
  cad.visit_samples({&cell, 1}, 0, [&](auto /*cells*/, auto samples) { sample = samples[0]; });
  for (std::size_t axis = 0; axis < point.size(); ++axis) {
    const auto& [value, polynomial, interval, nearest] = sample[axis];
    if (value) {
      REQUIRE(*value == point[axis]);
      continue;
    }
    REQUIRE((interval.low <= point[axis] && point[axis] <= interval.high));
    REQUIRE(nearest == point[axis].to_double());
    if (!is_simple(point)) continue;
    REQUIRE(signs_at({&polynomial, 1}, point) == "0");
    for (const Rational& end : {interval.low, interval.high}) {
      SamplePoint moved = point;
      moved[axis] = end;
      REQUIRE((end == point[axis] || signs_at({&polynomial, 1}, moved) != "0"));
    }
  }
}

/// Checks about `count` cells, evenly spread.
void check_samples(const Cad& cad, std::size_t count) {
  std::vector<std::size_t> cells;
  const std::size_t stride = (cad.cell_count() / count) | 1;
  for (std::size_t cell = 0; cell < cad.cell_count(); cell += stride) cells.push_back(cell);
  const std::vector<SamplePoint> samples = cad.samples(cells);
  CHECK(std::ranges::adjacent_find(samples, std::greater_equal<>()) == samples.end());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    CAPTURE(cells[i]);
    const std::size_t located = cad.locate(samples[i]);
    REQUIRE(located == cells[i]);
    if (i % 3 == 0) check_triangular_samples(cad, cells[i], samples[i]);
    if (!is_simple(samples[i])) continue;
    REQUIRE(signs_at(cad.polynomials(), samples[i]) == sign_text(cad.signs(cells[i])));
  }
}

/// On a coarse grid, which meets many sections, and on the zero sets above it.
void check_located_points(const Cad& cad, std::mt19937& random, int count) {
  const std::size_t last = cad.variable_count() - 1;
  for (int round = 0; round < count; ++round) {
    SamplePoint point;
    std::vector<Polynomial> line;
    for (std::size_t i = 0; i <= last; ++i) {
      const int denominator = round % 3 == 0 ? 1 : round % 3 == 1 ? 2 : 97;
      const Rational value(static_cast<int>(random() % (4 * denominator + 1)) - 2 * denominator,
                           denominator);
      point.emplace_back(value);
      line.push_back(i == last ? Polynomial::variable(0) : value);
    }
    std::vector<Univariate> restricted;
    std::vector<Algebraic> heights{point.back()};
    for (const Polynomial& polynomial : cad.polynomials()) {
      restricted.push_back(polynomial.substitute(line).to_univariate());
      if (restricted.back().is_zero()) continue;
      for (const Root& root : real_roots(restricted.back()).list()) heights.push_back(root.value);
    }
    for (const Algebraic& height : heights) {
      point.back() = height;
      std::vector<Sign> signs(restricted.size());
      for (std::size_t i = 0; i < signs.size(); ++i) signs[i] = sign_at(restricted[i], height);
      REQUIRE(sign_text(cad.signs(cad.locate(point))) == sign_text(signs));
    }
  }
}

void check_all(const Cad& cad) {
  std::mt19937 random(5);
  check_euler_characteristic(cad);
  check_samples(cad, 30);
  check_located_points(cad, random, 30);
}

/// Few terms and tiny coefficients make tangencies, drops in degree and nullification common.
Polynomial sparse_polynomial(std::mt19937& random, int variables, int degree) {
  std::vector<Polynomial::Term> terms(2 + random() % 3);
  for (Polynomial::Term& term : terms) {
    term = {random() % 2 == 0 ? 1 : -1 - static_cast<int>(random() % 2),
            std::vector<int>(variables)};
    for (auto left = random() % (degree + 1); left > 0; --left)
      ++term.exponents[random() % variables];
  }
  return Polynomial(terms);
}

TEST_CASE("A decomposition has the sign vectors that QEPCAD finds") {
  const auto cases = test::read_cad_cases(test::cases_folder() + "/cad.tsv");
  REQUIRE(cases.size() == 18);
  for (const test::CadCase& row : cases) {
    CAPTURE(row.name);
    const Cad cad(row.polynomials, row.variables.size());
    CHECK(sign_vectors(cad) == std::set(row.expected.begin(), row.expected.end()));
    check_all(cad);
  }
}

TEST_CASE("The quicker hard decompositions hold together") {
  std::mt19937 random(3);
  for (const test::CadCase& row : test::read_cad_cases(test::cases_folder() + "/cad-hard.tsv")) {
    if (row.variables.size() == 4 && row.qepcad_seconds() > 5) continue;
    CAPTURE(row.name);
    const Cad cad(row.polynomials, row.variables.size());
    check_euler_characteristic(cad);
    check_located_points(cad, random, 12);
  }
}

TEST_CASE("The cells of a circle") {
  const Cad cad(parsed("x^2 + y^2 - 2"), 2);
  REQUIRE(cad.cell_count() == 13);
  CHECK(cad.sample(2) == SamplePoint{-sqrt(Algebraic(2)), 0});
  CHECK(cad.sample(7) == SamplePoint{0, sqrt(Algebraic(2))});
  CHECK(cad.positions(7) == std::vector<std::size_t>{2, 3});
  CHECK(cad.locate(std::vector<Rational>{1, 1}) == 7);
  CHECK(cad.locate(std::vector<Rational>{1, 1 + Rational(0x1p-900)}) == 8);
  const std::vector<Stratum> strata = cad.strata(0);
  REQUIRE(strata.size() == 4);
  CHECK((strata[0].cell == 2 && strata[0].free_variables.empty()));
  CHECK((strata[2].cell == 7 && strata[2].free_variables == std::vector<std::size_t>{0}));
  CHECK_THROWS_AS(cad.signs(13), ArgumentError);
  CHECK_THROWS_AS(cad.strata(1), ArgumentError);
  CHECK_THROWS_AS(cad.locate(std::vector<Rational>{1}), ArgumentError);
  CHECK_THROWS_AS(Cad(parsed("z"), 2), ArgumentError);
  CHECK_THROWS_AS(Cad({}, 0), ArgumentError);
}

TEST_CASE("A nullified polynomial has a vertical stratum") {
  const Cad cad(parsed("x*z - y"), 3);
  const std::size_t axis = cad.locate(std::vector<Rational>{0, 0, 7});
  const std::vector<Stratum> strata = cad.strata(0);
  const auto found = std::ranges::find(strata, axis, &Stratum::cell);
  REQUIRE(found != strata.end());
  CHECK(found->free_variables == std::vector<std::size_t>{2});
}

TEST_CASE("Constants, repeats and unused variables decompose") {
  CHECK(Cad({}, 3).cell_count() == 1);
  CHECK(sign_vectors(Cad(parsed("0; -3; 1/2"), 2)) == std::set<std::string>{"0-+"});
  CHECK(sign_vectors(Cad(parsed("y; -y^2; 2*y"), 4)) == std::set<std::string>{"---", "000", "+-+"});
}

TEST_CASE("Degenerate decompositions hold together") {
  const auto [variables, texts] = GENERATE(table<std::size_t, std::string>({
      {1, "x^9 - 2*(101*x - 1)^2; x*(x^2 - 1)*(4*x^2 - 1); x^3 - 2"},
      // Roots on the points where bisection cuts.
      {2, "y*(y^2 - 1)*(y^2 - 4)*(4*y^2 - 1)*(64*y^2 - 1) + x"},
      {2, "y^4 - x^3; y^3 - x^2; y^5 - x^2*y - x^7"},
      {2, "(y^2 - x)^2 - (x^2 - 2)^2*x; (y^2 - x)^3 + x^2 - 2"},
      {2, "(x^2 - 2)*y^3 + (x^2 - 2)*y^2 + y - x; y^2 - 2; (x^2 - 2)*y + 1"},
      {2, "x^2 + y^2 - 1; x^2 + y^2 - 1 - 1/2^400; y - 1"},
      // A tie between two doubles, and a zero, that only exact arithmetic shows.
      {2, "x^2 - 2; y - 1 - 1/2^53 + x^2 - 2; y^3 + y + x^2 - 2"},
      {2, "y^3 - 10^400*x*y + 1; 10^400*y - x"},
      {3, "(x^2 - 2)*z - (y^2 - 2); z^2 - x*y"},
      // Over (r, r) the conjugate (r, -r) nullifies, and the other way round.
      {3, "x^2 - 2; y^2 + x^2 - 4; (y + x)*z^2 + (y + x)*z - (y^2 - 2) - x - y"},
      {3, "z^3 + x*z + y; z^2 - x - y; x^2 - 3"},
      {4, "w^2 + (x^2 - 2)*z + y^2 - 2; w - z"},
      {4, "w^2 - x*z - y^2; w*z - x*y"},
  }));
  CAPTURE(texts);
  check_all(Cad(parsed(texts), variables));
}

TEST_CASE("Random sparse decompositions hold together") {
  std::mt19937 random(11);
  int finished = 0;
  for (int round = 0; round < test::rounds(36); ++round) {
    const int variables = 2 + round % 3;
    std::vector<Polynomial> polynomials;
    std::string text;
    for (int i = 0; i < (variables == 2 ? 3 : 2); ++i) {
      polynomials.push_back(sparse_polynomial(random, variables, 7 - variables));
      text += polynomials.back().to_string() + "; ";
    }
    CAPTURE(text);
    try {
      const Cad cad(polynomials, variables, {.budget = 300'000});
      check_euler_characteristic(cad);
      check_located_points(cad, random, 20);
      check_samples(cad, 15);
      // Another order of projection cuts other cells, with the same signs.
      std::vector<Polynomial> turned(variables);
      for (int i = 0; i < variables; ++i) turned[i] = Polynomial::variable(variables - 1 - i);
      for (Polynomial& polynomial : polynomials) polynomial = polynomial.substitute(turned);
      CHECK(sign_vectors(Cad(polynomials, variables, {.budget = 300'000})) == sign_vectors(cad));
      ++finished;
    } catch (const LimitError&) {
      continue;
    }
  }
  CHECK(finished >= test::rounds(30));
}

TEST_CASE("Threads and the rounding mode change nothing in a decomposition") {
  const auto polynomials = parsed("x^2 + y^2 + z^2 - 3; x*y*z - 1; z^2 - x");
  const Cad one(polynomials, 3, {.threads = 1});
  std::fesetround(FE_UPWARD);
  const Cad many(polynomials, 3, {.threads = 4});
  std::fesetround(FE_TONEAREST);
  CHECK(one.steps() == many.steps());
  REQUIRE(one.cell_count() == many.cell_count());
  const std::vector<SamplePoint> samples = all_samples(one);
  CHECK(samples == all_samples(many));
  for (std::size_t cell = 0; cell < one.cell_count(); cell += 37) {
    CHECK(sign_text(one.signs(cell)) == sign_text(many.signs(cell)));
    CHECK(one.sample(cell) == samples[cell]);
  }
}

TEST_CASE("A decomposition stops at its budget") {
  const auto polynomials = parsed("x^2 + y^2 + z^2 - 3; x*y*z - 1");
  const std::uint64_t needed = Cad(polynomials, 3).steps();
  CHECK_NOTHROW(Cad(polynomials, 3, {.budget = needed}));
  CHECK_THROWS_WITH(Cad(polynomials, 3, {.budget = needed - 1}),
                    EXACT4_CONTAINS("budget of " + std::to_string(needed - 1) + " steps"));
  // One discriminant, one factorization and one isolation, each of which would take hours.
  for (const char* giant :
       {"(x + y + z + 1)^14 + x^3*y + z^5*x + 7*y^9*z^2 + 2", "x^4000 + x + 3", "y^60000 + x"}) {
    CHECK_THROWS_AS(Cad(parsed(giant), 3, {.budget = 200'000}), LimitError);
  }
}

TEST_CASE("A point is found just for the sign vectors that occur") {
  const auto polynomials = parsed("x^2 + y^2 - 2; x*y - 1; x - y");
  const std::set<std::string> occurring = sign_vectors(Cad(polynomials, 2));
  for (int code = 0; code < 27; ++code) {
    const std::vector signs{static_cast<Sign>(code % 3 - 1), static_cast<Sign>(code / 3 % 3 - 1),
                            static_cast<Sign>(code / 9 - 1)};
    std::vector<SignCondition> conditions(3);
    for (int i = 0; i < 3; ++i) conditions[i] = {polynomials[i], {signs[i]}};
    const auto point = find_point(conditions, 2);
    REQUIRE(point.has_value() == occurring.contains(sign_text(signs)));
    if (point) CHECK(signs_at(polynomials, *point) == sign_text(signs));
  }
  const std::vector<SignCondition> touching{
      {parse_polynomial("(x^2 - 2)^2 + (y - x)^2"), {Sign::negative, Sign::zero}},
      {parse_polynomial("x"), {Sign::positive}}};
  CHECK(find_point(touching, 2) == SamplePoint(2, sqrt(Algebraic(2))));
  CHECK_FALSE(find_point(std::vector<SignCondition>{{1, {Sign::zero}}}, 1));
}

TEST_CASE("The search for a point stops early") {
  const auto spheres = parsed("x^2+y^2+z^2+w^2-9; (x-1)^2+(y-2)^2+(z+1)^2+(w-1)^2-7");
  const std::vector<SignCondition> inside{{spheres[0], {Sign::negative}},
                                          {spheres[1], {Sign::negative}}};
  const auto point = find_point(inside, 4, {.budget = Cad(spheres, 4).steps() / 4});
  REQUIRE(point);
  CHECK(signs_at(spheres, *point) == "--");
}

}  // namespace
}  // namespace exact4
