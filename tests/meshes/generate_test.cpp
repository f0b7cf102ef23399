#include <tests/support/catch.hpp>

#include <bit>
#include <cfenv>
#include <cmath>
#include <numbers>
#include <set>

#include <exact4/kernel/error.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/solids/volume.hpp>
#include <exact4/structures/pairs.hpp>

using namespace exact4;

namespace {

double length(const Point& vector) {
  const auto& [x, y, z, w] = vector.to_doubles();
  return std::sqrt(x * x + y * y + z * z + w * w);
}

void check_convex_boundary(const Mesh& mesh, double expected_volume, double radius) {
  CHECK(is_oriented(mesh));
  CHECK(std::abs(volume(mesh).to_double() - expected_volume) < 1e-13);
  const Shapes shapes = to_shapes(mesh);
  std::size_t outward = 0;
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    outward += side_of_hyperplane(shapes[id], Point{}) == Sign::negative;
  }
  CHECK(outward == shapes.size());
  for (const Point& vertex : mesh.vertices) CHECK(std::abs(length(vertex) - radius) < 1e-15);
  CHECK_FALSE(Pairs::improper(Index(shapes)).detect());
}

std::uint64_t fingerprint_of_all() {
  std::uint64_t hash = 0;
  for (const Generator& generator : generators()) {
    const Shapes shapes =
        generate(generator.name == "duoprism-P-Q" ? "duoprism-5-7" : generator.name);
    for (const double value : shapes.to_doubles()) {
      hash = std::rotl(hash * 1099511628211, 7) + std::bit_cast<std::uint64_t>(value);
    }
  }
  return hash;
}

}  // namespace

TEST_CASE("the regular polytopes have their known sizes and volumes") {
  struct Known {
    const char* name;
    std::size_t vertices, tetrahedra;
    double volume;
  };
  const double root = std::sqrt(5.0);
  for (const Known& known : {Known{"5-cell", 5, 5, 25 * root / 384},
                             {"tesseract", 16, 48, 1},
                             {"16-cell", 8, 16, 2.0 / 3},
                             {"24-cell", 24, 96, 2},
                             {"120-cell", 600, 3240, 15 * root / 8},
                             {"600-cell", 120, 600, 25 * (root - 1) / 8}}) {
    CAPTURE(known.name);
    const Mesh mesh = regular_polytope(known.name);
    CHECK(mesh.vertices.size() == known.vertices);
    CHECK(mesh.size() == known.tetrahedra);
    check_convex_boundary(mesh, known.volume, 1);
  }
}

TEST_CASE("a duoprism's volume is the product of its polygons' areas") {
  const auto area = [](int sides) { return sides * std::sin(2 * std::numbers::pi / sides) / 2; };
  for (const auto& [p, q] : {std::pair{3, 3}, {3, 8}, {7, 4}, {12, 5}}) {
    CAPTURE(p, q);
    check_convex_boundary(duoprism(p, q), area(p) * area(q), std::sqrt(2.0));
  }
  CHECK(volume(duoprism(4, 4)) == Rational(4));
  CHECK(generate("duoprism", 5) == generate("duoprism-5-5"));
}

TEST_CASE("workloads have the stated shapes") {
  const auto each = [](const char* name, auto check) {
    const Shapes shapes = generate(name, 216, 3);
    REQUIRE(shapes.size() == 216);
    for (std::size_t id = 0; id < shapes.size(); ++id) check(shapes[id].points());
  };
  using Points = const std::vector<Point>&;
  double widest = 0;
  each("small", [&](Points p) { widest = std::max(widest, length(p[0] - p[3])); });
  CHECK((widest > 0.19 && widest <= 0.2));
  each("short-segments", [](Points p) { CHECK(std::abs(length(p[1] - p[0]) - 0.01) < 1e-14); });
  each("needles", [](Points p) {
    CHECK(length(p[1] - p[0]) <= 0.001);
    CHECK(std::abs(length(p[2] - p[0]) - 1) < 1e-6);
  });
  each("sheets", [](Points p) {
    for (int k = 1; k < 4; ++k) CHECK(std::abs(length(p[k] - p[k - 1]) - std::sqrt(54.0)) < 1e-12);
  });
  each("layers", [](Points p) {
    const Point edge = p[2] - p[1];
    CHECK(std::abs((edge[0] + edge[1] + edge[2] + edge[3]).to_double()) / 2 < 0.001 * length(edge));
  });
  std::set<int> orthants;
  each("segments", [&](Points p) {
    int orthant = 0;
    for (const double x : p[1].to_doubles()) {
      CHECK((x >= 0 && x < 1));
      orthant = 2 * orthant + (x < 0.5);
    }
    orthants.insert(orthant);
  });
  CHECK(orthants.size() == 16);
}

TEST_CASE("seeds and names give different workloads") {
  CHECK(generate("large", 1, 1) != generate("large", 1, 2));
  CHECK(generate("large", 1)[0].point(0) != generate("segments", 1)[0].point(0));
  CHECK(generate("small", 0).empty());
}

TEST_CASE("output is the same on every platform and in every rounding mode") {
  // Recorded on x86-64. Users' benchmarks depend on these bits, so they must not drift.
  constexpr std::uint64_t recorded = 0xac4f36ee609a6bd2;
  CHECK(fingerprint_of_all() == recorded);
  std::fesetround(FE_UPWARD);
  const std::uint64_t upward = fingerprint_of_all();
  std::fesetround(FE_TONEAREST);
  CHECK(upward == recorded);
}

TEST_CASE("bad requests are refused") {
  for (const char* name : {"", "cube", "duoprism-3", "duoprism-3-4-5", "duoprism--3-4"}) {
    CHECK_THROWS_WITH(generate(name), EXACT4_CONTAINS("tesseract, 16-cell"));
  }
  CHECK_THROWS_AS(generate("tesseract", 3), ArgumentError);
  CHECK_THROWS_AS(generate("duoprism-2-5"), ArgumentError);
  CHECK_THROWS_AS(regular_polytope("small"), ArgumentError);
  CHECK_THROWS_AS(generate("duoprism", std::size_t{1} << 32), LimitError);
  CHECK_THROWS_AS(generate("small", std::size_t{1} << 62), LimitError);
}
