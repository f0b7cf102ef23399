#include <exact4/structures/partitioning.hpp>

#include <algorithm>
#include <array>
#include <vector>

#include <exact4/io/polynomial_text.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/generate.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

/// By exact evaluation; null in a zero set.
const SignCell* cell_of(const Partitioning& partitioning, const Point& point) {
  std::vector<Sign> signs;
  signs.reserve(partitioning.polynomials.size());
  for (const Polynomial& polynomial : partitioning.polynomials)
    signs.push_back(polynomial(point).sign());
  const auto cell = std::ranges::find(partitioning.cells, signs, &SignCell::signs);
  return cell == partitioning.cells.end() ? nullptr : &*cell;
}

Point point_of(const Shape& shape, Random& random) {
  std::array<Rational, 4> sum;
  Rational total;
  for (const Point& point : shape.points()) {
    const Rational weight = random.between(shape.kind() == ShapeKind::flat ? -9 : 0, 9);
    total += weight;
    for (int axis = 0; axis < 4; ++axis) sum[axis] += weight * point[axis];
  }
  if (total == 0) return shape.point(0);
  return {sum[0] / total, sum[1] / total, sum[2] / total, sum[3] / total};
}

std::size_t listed(const Partitioning& partitioning) {
  std::size_t total = 0;
  for (const SignCell& cell : partitioning.cells) total += cell.shapes.size();
  return total;
}

TEST_CASE("integer polynomials share points evenly among their sign cells", "[partition]") {
  const auto [degree, cell_count] =
      GENERATE(table<int, std::size_t>({{1, 8}, {2, 16}, {3, 64}, {4, 128}}));
  const Shapes points = generate("points", 40 * cell_count);
  const Partitioning partitioning = partition_space(points, degree);
  REQUIRE(partitioning.cells.size() == cell_count);
  CHECK(partitioning.polynomials.back().degree() == degree);
  for (const Polynomial& polynomial : partitioning.polynomials) {
    for (const Polynomial::Term& term : polynomial.terms())
      REQUIRE(term.coefficient.denominator() == 1);
  }
  CHECK(listed(partitioning) == points.size());
  for (Id id = 0; id < points.size(); id += degree * degree) {
    REQUIRE(std::ranges::binary_search(cell_of(partitioning, points[id].point(0))->shapes, id));
  }
  std::size_t longest = 0;
  for (const SignCell& cell : partitioning.cells) longest = std::max(longest, cell.shapes.size());
  CHECK(partitioning.imbalance == static_cast<double>(longest) / 40);
  CHECK(partitioning.imbalance <= 1.2);
}

TEST_CASE("a shape is listed in the cell of each of its points", "[partition]") {
  const Family family = GENERATE(from_range(all_families()));
  Random random(static_cast<std::uint64_t>(family));
  const int degree = affordable(100, family) < 100 ? 2 : 1 + static_cast<int>(family) % 4;
  const Form form = random.pick(std::vector{point_form, segment_form, tetrahedron_form,
                                            tetrahedron_form, Form{ShapeKind::flat, 3}});
  CAPTURE(family, degree, form);
  const Shapes shapes = Scene(family, 1, {.places = 4}).shapes(form, affordable(30, family));
  const Partitioning partitioning = partition_space(shapes, degree);
  for (Id id = 0; id < shapes.size(); ++id) {
    const auto holds = [&](const Polynomial& cut) {
      return cut.on_flat(shapes[id].points()).is_zero();
    };
    REQUIRE(std::ranges::binary_search(partitioning.in_zero_set, id) ==
            std::ranges::any_of(partitioning.polynomials, holds));
    for (int round = 0; round < 6; ++round) {
      const SignCell* cell = cell_of(partitioning, point_of(shapes[id], random));
      REQUIRE((cell == nullptr || std::ranges::binary_search(cell->shapes, id)));
    }
  }
}

TEST_CASE("crossing lists are complete and short, for every number of threads", "[partition]") {
  const bool are_flats = GENERATE(false, true);
  Shapes shapes = generate(are_flats ? "triangles" : "large", 40);
  if (are_flats) shapes.set_kind(ShapeKind::flat);
  const Partitioning partitioning = partition_space(shapes, 3, 1);
  Random random(1);
  for (Id id = 0; id < shapes.size(); ++id) {
    for (int round = 0; round < 20; ++round) {
      REQUIRE(std::ranges::binary_search(
          cell_of(partitioning, point_of(shapes[id], random))->shapes, id));
    }
  }
  CHECK(listed(partitioning) < shapes.size() * partitioning.cells.size() * 2 / 3);
  CHECK(partition_space(shapes, 3, 2).polynomials == partitioning.polynomials);
}

TEST_CASE("degrees, cuts and kinds out of range are refused", "[partition]") {
  const Shapes shapes = generate("large", 100);
  CHECK(partition_space({}, 4).imbalance == 1);
  for (const int degree : {0, 5}) {
    CHECK_THROWS_AS(partition_space(shapes, degree), ArgumentError);
    CHECK_THROWS_AS(Index(shapes, {.degree = degree}), ArgumentError);
  }
  CHECK_THROWS_AS(partition_space({Ray{{0, 0, 0, 0}, {1, 0, 0, 0}}}, 1), ArgumentError);
  for (const char* cut : {"0", "3", "x5", "x^9-1"}) {
    CHECK_THROWS_AS(Index(shapes, {.cuts = {parse_polynomial(cut)}}), ArgumentError);
  }
  const Index cramped(shapes, {.max_bytes = 1000, .cuts = {parse_polynomial("x-y")}});
  CHECK_THROWS_AS(cramped.count(generate("segments", 1)), LimitError);
}

}  // namespace
}  // namespace exact4::test
