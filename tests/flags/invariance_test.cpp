// Built three times: plainly, with -ffast-math, and with FMA contraction. Input and expected
// answers are made in the default mode, by code compiled without those flags.
#include <bit>
#include <set>

#include <exact4/exact4.hpp>
#include <tests/flags/float_modes.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/formulas.hpp>
#include <tests/support/oracle/answers.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/spheres.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

std::uint64_t bits(double value) { return std::bit_cast<std::uint64_t>(value); }

// Calls check(compute()) for each mode, with only `compute` running in that mode.
template <class Compute, class Check>
void in_every_mode(const Compute& compute, const Check& check) {
  for (const FloatMode& mode : all_float_modes()) {
    CAPTURE(mode.name);
    std::optional<FloatModeScope> scope(mode);
    const auto result = compute();
    const bool mode_is_intact = scope->is_intact();
    scope.reset();
    REQUIRE(mode_is_intact);
    check(result);
  }
}

template <class Compute, class Result>
void require_in_every_mode(const Compute& compute, const Result& expected) {
  in_every_mode(compute, [&](const Result& result) { REQUIRE((result == expected)); });
}

// A program linked with -ffast-math starts out flushing, which the oracle cannot bear.
struct InDefaultMode {
  FloatModeScope scope{FloatMode{"default"}};
};

#ifdef EXACT4_EXPECT_FAST_MATH
TEST_CASE("this program is compiled and linked with -ffast-math") {
  CHECK(__FINITE_MATH_ONLY__ == 1);
  CHECK((read_control() & flush_results) == flush_results);
}
#endif

#ifdef EXACT4_EXPECT_FMA
TEST_CASE("this program contracts products and sums") {
  volatile double factor = 1 + 0x1p-30;
  volatile double rounded_square = 1 + 0x1p-29;
  CHECK(factor * factor - rounded_square == 0x1p-60);
}
#endif

TEST_CASE_METHOD(InDefaultMode, "the modes do change plain arithmetic") {
  volatile double one = 1;
  volatile double minus_one = -1;
  volatile double small = 0x1p-80;
  volatile double subnormal = 0x1p-1060;
  std::set<std::array<std::uint64_t, 4>> behaviours;
  for (const FloatMode& mode : all_float_modes()) {
    const FloatModeScope scope(mode);
    const volatile double results[] = {one + small, one - small, minus_one - small,
                                       subnormal * one};
    behaviours.insert({bits(results[0]), bits(results[1]), bits(results[2]), bits(results[3])});
  }
  CHECK(behaviours.size() >= (flush_results != 0 ? 6 : 4));
}

TEST_CASE_METHOD(InDefaultMode, "numbers are the same in every mode") {
  const auto compute = [] {
    const std::vector<Rational> values{0,     -0.0, 5e-324,         -1e-310,         0.1,
                                       1e308, -3,   Rational(1, 3), (1LL << 53) + 1, ~0ULL};
    std::vector<std::string> results;
    for (const Rational& a : values) {
      for (const Rational& b : values) {
        for (const Rational& c : {a + b, a - b, a * b, -a, b == 0 ? a : a / b}) {
          results.push_back(c.to_string() + ' ' + std::to_string(bits(c.to_double())) + ' ' +
                            std::to_string(static_cast<int>(c.sign())));
        }
        results.emplace_back(a < b ? "less" : a == b ? "equal" : "greater");
        results.emplace_back(Point{a, 0, 0, 0} == Point{b, 0, 0, 0} ? "same" : "distinct");
      }
    }
    return results;
  };
  require_in_every_mode(compute, compute());
  require_in_every_mode([] { return bits((Rational(1) / 10).to_double()); }, bits(0.1));
  require_in_every_mode([] { return bits((Rational(5e-324) * 3 / 2).to_double()); },
                        std::uint64_t{2});
  require_in_every_mode(
      [] {
        return bits(Shapes(1, {5e-324, 0, 0, 0}).to_doubles()[0]);
      },
      std::uint64_t{1});
}

TEST_CASE("NaN and infinity are refused whatever the flags") {
  for (const std::uint64_t pattern : {0x7ff8ULL << 48, 0x7ff0ULL << 48}) {
    const auto value = std::bit_cast<double>(pattern);
    CHECK_THROWS_AS(Rational(value), ArgumentError);
    CHECK_THROWS_AS(Shapes(1, {0, 0, value, 0}), ArgumentError);
  }
}

TEST_CASE_METHOD(InDefaultMode, "formulas have their signs in every mode") {
  Random random(1);
  for (int round = 0; round < rounds(1500); ++round) {
    const DrawnFormula formula = draw_formula(random, random.pick(all_inputs), round % 2 == 0);
    require_in_every_mode([&] { return formula.sign(); }, formula.expected);
  }
}

// These formulas are there for the compiler to rearrange, fuse and fold.
TEST_CASE_METHOD(InDefaultMode, "formulas that the compiler sees have their signs in every mode") {
  const auto in_circle = [](auto a, auto b, auto c, auto p) {
    const auto lifted = [&](auto v) { return append(v - p, dot(v - p, v - p)); };
    const auto planar = [](auto v) {
      return linear::tabulate<3>([&](int i) { return v[i + i / 2 * 2]; });
    };
    return determinant(planar(lifted(a)), planar(lifted(b)), planar(lifted(c)));
  };
  for (const SignCase& drawn : sphere_cases(2, rounds(500))) {
    const PointRow& p = drawn.row;
    require_in_every_mode([&] { return exact_sign(in_circle, p[0], p[1], p[2], p[3]); },
                          drawn.expected);
  }
  const auto gaps = [](auto a, auto b, auto c, auto d) { return (a - b) + (c - d); };
  require_in_every_mode([&] { return exact_sign(gaps, 1e20, 1e20, 2, 1); }, Sign::positive);
  require_in_every_mode([&] { return exact_sign(gaps, 1e-323, 5e-324, 0, 0); }, Sign::positive);
  require_in_every_mode([&] { return exact_sign(gaps, 1e-45F, 0, 0, 1e-46); }, Sign::positive);
  const auto huge = [](auto a, auto b) { return a * a * b * b - 2; };
  require_in_every_mode([&] { return exact_sign(huge, 0x1p600, 0x1p-599); }, Sign::positive);
  CHECK_THROWS_AS(exact_sign(huge, std::bit_cast<double>(0x7ff8ULL << 48), 1), ArgumentError);
}

#ifdef __GLIBC__
TEST_CASE_METHOD(InDefaultMode, "a formula sets off no trap") {
  const auto product = [](auto a, auto b) { return a * a - b * b; };
  volatile double huge = 1e200;
  feenableexcept(FE_OVERFLOW | FE_INVALID | FE_UNDERFLOW | FE_DIVBYZERO);
  const Sign sign = exact_sign(product, double{huge}, 2e200);
  fedisableexcept(FE_ALL_EXCEPT);
  CHECK(sign == Sign::negative);
}
#endif

TEST_CASE_METHOD(InDefaultMode,
                 "spheres and orientations of each dimension are right in every mode") {
  for (const int dimension : {2, 3, 4}) {
    const auto require_all = [](const std::vector<SignCase>& cases, const auto& ask) {
      for (const SignCase& drawn : cases) {
        in_every_mode([&] { return ask(drawn.row); },
                      [&](const std::vector<Sign>& signs) {
                        REQUIRE(signs == std::vector(signs.size(), drawn.expected));
                      });
      }
    };
    require_all(sphere_cases(dimension, rounds(100)), in_sphere_each_way);
    require_all(orientation_cases(dimension, rounds(12)), orientations_each_way);
  }
}

TEST_CASE_METHOD(InDefaultMode, "orientations are right in every mode") {
  Shapes pentatopes;
  Shapes lines;
  Shapes planes;
  std::vector<Sign> expected;
  Tally positive;
  for (int round = 0; round < rounds(100); ++round) {
    for (const Family family : all_families()) {
      const Shape shape = Scene(family, round, {.rank = 3 + round % 2}).shape(pentatope_form);
      pentatopes.push_back(shape);
      lines.push_back(Flat{shape.point(0), shape.point(1)});
      planes.push_back(Flat{shape.point(2), shape.point(3), shape.point(4)});
      expected.push_back(oracle::orientation(oracle::to_matrix(detail::view(shape))));
      positive.add(expected.back() == Sign::positive);
    }
  }
  CHECK_VARIETY(positive.rarer_share() > 0.1);
  for (const unsigned threads : {1, 2}) {
    require_in_every_mode([&] { return orientation(pentatopes, threads); }, expected);
    require_in_every_mode([&] { return line_against_plane(lines, planes, threads); }, expected);
  }
  for (std::size_t id = 0; id < pentatopes.size(); ++id) {
    CAPTURE(describe(pentatopes[id]));
    const std::vector<Point> p = pentatopes[id].points();
    const auto compute = [&] {
      const Flat hyperplane{p[0], p[1], p[2], p[3]};
      return std::vector{orientation(p[0], p[1], p[2], p[3], p[4]),
                         side_of_hyperplane(hyperplane, p[4]),
                         side_of_hyperplane(hyperplane, Shapes{p[4]}, 1).at(0),
                         line_against_plane(lines[id], planes[id])};
    };
    require_in_every_mode(compute, std::vector(4, expected[id]));
  }
}

TEST_CASE_METHOD(InDefaultMode, "pair tests are right in every mode") {
  const std::vector<Form> forms = all_forms();
  Random random(1);
  Tally met;
  for (int round = 0; round < rounds(25); ++round) {
    for (const Family family : all_families()) {
      Scene scene(family, round);
      const Shape path = scene.shape(random.one_in(2) ? segment_form : ray_form);
      const Shape shape = scene.shape(random.one_in(2) ? tetrahedron_form : random.pick(forms));
      const Shape first = scene.shape(triangle_form);
      const Shape second = scene.shape(triangle_form);
      CAPTURE(describe(path), describe(shape), describe(first), describe(second));
      const std::optional<Contact> expected = oracle::contact(path, shape);
      require_in_every_mode([&] { return contact(path, shape); }, expected);
      require_in_every_mode([&] { return intersects(path, shape); }, expected.has_value());
      require_in_every_mode([&] { return intersects(first, second); }, oracle::meet(first, second));
      require_in_every_mode([&] { return intersects_improperly(first, second); },
                            oracle::meet_improperly(first, second));
      const auto corners = [&] { return intersection(first, second).vertices; };
      require_in_every_mode(corners, corners());
      met.add(expected.has_value());
    }
  }
  CHECK_VARIETY(met.rarer_share() > 0.1);
}

// For reaching the subnormal doubles and floats.
Shapes shrunk(const Shapes& shapes, const Rational& factor) {
  Shapes result;
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    std::vector<Point> points = shapes[id].points();
    for (Point& point : points) point = factor * point;
    result.push_back(Shape(shapes.kind(), points));
  }
  return result;
}

TEST_CASE_METHOD(InDefaultMode, "an index is right in every mode") {
  const auto [family, factor] =
      GENERATE(std::pair(Family::grid, 5e-324), std::pair(Family::grid, 0x1p-1023),
               std::pair(Family::rounded, 0x1p-130), std::pair(Family::nudged, 1.0),
               std::pair(Family::extreme_mixed, 1.0), std::pair(Family::far, 1.0));
  Random random(static_cast<std::uint64_t>(family));
  Scene scene(family, 1, {.rank = 4, .places = 3});
  const Shapes objects = shrunk(scene.shapes(tetrahedron_form, 40), factor);
  Tally detected;
  for (const Form form : {segment_form, ray_form, triangle_form}) {
    const Shapes queries = shrunk(scene.shapes(form, form.points == 2 ? 4 : 2), factor);
    const Answers expected = try_every_pair(objects, queries, Judge::predicates);
    for (const bool outcome : expected.detected) detected.add(outcome);
    for (const Engine engine : all_engines()) {
      INFO(family << ", " << form << ", " << engine_name(engine));
      const auto compute = [&] {
        const Index index(objects, {.engine = engine, .threads = random.one_in(2) ? 1U : 2U});
        return std::array{ask_in_batches(index, queries), ask_singly(index, queries)};
      };
      in_every_mode(compute, [&](const std::array<Answers, 2>& results) {
        for (const Answers& given : results) {
          REQUIRE(fault(given, expected, objects, queries) == no_fault);
        }
      });
    }
  }
  CHECK_VARIETY(detected.rarer_share() > 0);
}

TEST_CASE_METHOD(InDefaultMode, "worker threads are right in every mode") {
  Scene scene(Family::grid, 1, {.rank = 4, .places = 8});
  const Shapes whole = scene.shapes(triangle_form, 1000);
  const Shapes objects = shrunk(whole, 0x1p-1024);
  const auto expected = Pairs::within(Index(whole, {.threads = 1})).report();
  CHECK(expected.size() > 100);
  for (const Engine engine : all_engines()) {
    require_in_every_mode(
        [&] { return Pairs::within(Index(objects, {.engine = engine})).report(); }, expected);
  }
}

TEST_CASE_METHOD(InDefaultMode, "an exception leaves the caller's mode as it was") {
  const Shapes points{Point()};
  const auto is_cancelled = [&] {
    try {
      Index(points).count(points, [](std::size_t, std::size_t) { throw LimitError("cancelled"); });
    } catch (const LimitError&) {
      return true;
    }
    return false;
  };
  require_in_every_mode(is_cancelled, true);
}

}  // namespace
}  // namespace exact4::test
