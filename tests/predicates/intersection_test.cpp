#include <exact4/predicates/intersection.hpp>

#include <algorithm>
#include <bit>
#include <set>

#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using oracle::Convex;
using oracle::Matrix;
using oracle::Vector;
using Facet = std::vector<std::size_t>;

Matrix to_matrix(const std::vector<Point>& points) {
  Matrix rows;
  for (const Point& point : points) rows.push_back(oracle::to_vector(point));
  return rows;
}

Matrix joined(Matrix first, const Matrix& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Matrix both_ways(Matrix directions) {
  for (const Vector& direction : Matrix(directions))
    directions.push_back(oracle::negated(direction));
  return directions;
}

Matrix without(Matrix rows, std::size_t position) {
  rows.erase(rows.begin() + static_cast<std::ptrdiff_t>(position));
  return rows;
}

// An intersection in the oracle's terms.
struct Claim {
  explicit Claim(const Intersection& common)
      : vertices(to_matrix(common.vertices)),
        rays(to_matrix(common.rays)),
        lines(to_matrix(common.lines)),
        set(vertices, joined(rays, both_ways(lines))),
        across(oracle::null_space(joined(oracle::edges(vertices), set.rays), 4)) {}

  Matrix vertices;
  Matrix rays;
  Matrix lines;
  Convex set;
  Matrix across;  // The normals of its affine hull.
};

void check_within(const Claim& claim, const Convex& shape) {
  for (const Vector& vertex : claim.vertices) REQUIRE(oracle::meet(Matrix{vertex}, shape));
  const Convex directions({Vector(4)}, shape.rays);
  for (const Vector& ray : claim.set.rays) REQUIRE(oracle::meet(Matrix{ray}, directions));
}

void check_irredundant(const Claim& claim) {
  for (std::size_t i = 0; i < claim.vertices.size() && claim.vertices.size() > 1; ++i) {
    REQUIRE(!oracle::meet(Matrix{claim.vertices[i]}, {without(claim.vertices, i), claim.set.rays}));
  }
  for (std::size_t i = 0; i < claim.rays.size(); ++i) {
    REQUIRE(!oracle::meet(Matrix{claim.rays[i]}, {{Vector(4)}, without(claim.set.rays, i)}));
  }
  REQUIRE(oracle::null_space(claim.lines, 4).size() + claim.lines.size() == 4);
}

struct Side {
  Vector outward;
  Facet vertices;
};

// The side of a bounded set that the chosen vertices span, if they span one.
std::optional<Side> side_through(const Claim& claim, const Facet& chosen) {
  Matrix points;
  for (const std::size_t position : chosen) points.push_back(claim.vertices.at(position));
  const Matrix normals = oracle::null_space(joined(oracle::edges(points), claim.across), 4);
  if (normals.size() != 1) return std::nullopt;
  Facet level;
  int inward = 0;
  for (std::size_t i = 0; i < claim.vertices.size(); ++i) {
    const int sign = sgn(oracle::dot(normals[0], oracle::difference(claim.vertices[i], points[0])));
    if (sign * inward < 0) return std::nullopt;
    if (sign == 0) level.push_back(i);
    if (sign != 0) inward = sign;
  }
  return Side{inward < 0 ? normals[0] : oracle::negated(normals[0]), level};
}

// Returns the outward normals.
Matrix check_facets(const Intersection& common, const Claim& claim) {
  Matrix normals;
  for (const Facet& facet : common.facets) {
    const std::optional<Side> side = side_through(claim, facet);
    REQUIRE(side.has_value());
    REQUIRE(side->vertices == facet);
    normals.push_back(side->outward);
  }
  const std::set<Facet> listed(common.facets.begin(), common.facets.end());
  REQUIRE(listed.size() == common.facets.size());

  // Only a small set can afford the search for a missing facet.
  const std::size_t count = claim.vertices.size();
  REQUIRE(listed.size() > static_cast<std::size_t>(common.dimension));
  for (unsigned subset = 0; count <= 10 && subset < 1U << count; ++subset) {
    if (std::popcount(subset) != common.dimension) continue;
    Facet chosen;
    for (std::size_t i = 0; i < count; ++i) {
      if ((subset >> i & 1) != 0) chosen.push_back(i);
    }
    if (const auto side = side_through(claim, chosen)) REQUIRE(listed.contains(side->vertices));
  }
  return normals;
}

void check_polygon_order(const Intersection& polygon) {
  const std::vector<Point>& vertices = polygon.vertices;
  REQUIRE(std::min_element(vertices.begin(), vertices.end()) == vertices.begin());
  REQUIRE(vertices[1] < vertices.back());
  std::set<Facet> edges{{0, vertices.size() - 1}};
  for (std::size_t i = 1; i < vertices.size(); ++i) edges.insert({i - 1, i});
  REQUIRE(std::set<Facet>(polygon.facets.begin(), polygon.facets.end()) == edges);
}

// Any other direction has no finite support, and so shows little.
Vector direction_across(const Matrix& lines, Random& random) {
  Vector direction(4);
  for (const Vector& normal : oracle::null_space(lines, 4)) {
    const auto weight = static_cast<long>(random.between(-3, 3));
    for (std::size_t axis = 0; axis < 4; ++axis) direction[axis] += weight * normal[axis];
  }
  return direction;
}

bool is_bounded(const Intersection& common) { return common.rays.empty() && common.lines.empty(); }

// The claim lies in both shapes, and they have no common point beyond it in any direction tried.
// For a bounded set those directions are all its normals, which proves equality.
void check(const Intersection& common, const Shape& first, const Shape& second, Random& random) {
  REQUIRE((common.dimension >= 0) == oracle::meet(first, second));
  if (common.dimension < 0) {
    REQUIRE((common.vertices.empty() && is_bounded(common) && common.facets.empty()));
    return;
  }
  REQUIRE(!common.vertices.empty());
  const Claim claim(common);
  REQUIRE(common.dimension + claim.across.size() == 4);
  check_within(claim, first);
  check_within(claim, second);
  check_irredundant(claim);

  Matrix directions = both_ways(claim.across);
  if (is_bounded(common) && common.dimension > 0) {
    directions = joined(directions, check_facets(common, claim));
  } else {
    REQUIRE(common.facets.empty());
  }
  for (int tried = 0; tried < (is_bounded(common) ? 1 : 8); ++tried) {
    directions.push_back(direction_across(claim.lines, random));
  }
  for (const Vector& direction : directions) {
    REQUIRE(oracle::support(first, second, direction) ==
            oracle::support(claim.set, claim.set, direction));
  }

  if (is_bounded(common) && common.dimension == 2) {
    check_polygon_order(common);
  } else {
    REQUIRE(std::is_sorted(common.vertices.begin(), common.vertices.end()));
  }
}

TEST_CASE("the intersection is the oracle's, with nothing redundant") {
  const std::vector<Family> families = all_families();
  const std::vector<Form> forms = all_forms();
  Random random(1);
  std::multiset<int> dimensions;
  Tally bounded;
  Tally has_lines;
  for (int round = 0; round < rounds(1); ++round) {
    for (const Form first_form : forms) {
      for (const Form second_form : forms) {
        const Family family = random.one_in(4) ? random.pick(families) : Family::grid;
        Scene scene(family, random.bits(),
                    {.rank = family == Family::grid && random.one_in(3) ? 4 : 0});
        const Shape first = scene.shape(first_form);
        const Shape second = scene.shape(second_form);
        CAPTURE(family, describe(first), describe(second));
        const Intersection common = intersection(first, second);
        check(common, first, second, random);
        dimensions.insert(common.dimension);
        if (common.dimension > 0) bounded.add(is_bounded(common));
        if (!is_bounded(common)) has_lines.add(!common.lines.empty());
      }
    }
  }
  for (int dimension = -1; dimension <= 4; ++dimension) CHECK(dimensions.count(dimension) >= 5);
  CHECK_VARIETY(bounded.rarer_share() > 0.1);
  CHECK_VARIETY(has_lines.rarer_share() > 0.1);
}

TEST_CASE("the intersection of simplices is the oracle's, in either order") {
  const Family family = GENERATE(from_range(all_families()));
  Random random(2);
  Tally met;
  for (int round = 0; round < rounds(affordable(12, family)); ++round) {
    Scene scene(family, round);
    const Shape first = scene.shape({ShapeKind::simplex, 2 + round % 4});
    const Shape second = scene.shape({ShapeKind::simplex, 3 + round % 3});
    CAPTURE(family, describe(first), describe(second));
    const Intersection common = intersection(first, second);
    check(common, first, second, random);
    REQUIRE(intersection(second, first).vertices == common.vertices);
    met.add(common.dimension >= 0);
  }
  CHECK_VARIETY(met.rarer_share() > 0);
}

TEST_CASE("two triangles of a star meet in a hexagon") {
  const auto at = [](int x, int y) { return Point{x, y, x + y, 7}; };
  const Intersection hexagon =
      intersection(Simplex{at(0, 1), at(6, 1), at(3, 4)}, Simplex{at(0, 3), at(6, 3), at(3, 0)});
  CHECK(hexagon.dimension == 2);
  CHECK(hexagon.vertices ==
        std::vector{at(1, 2), at(2, 1), at(4, 1), at(5, 2), at(4, 3), at(2, 3)});
}

}  // namespace
}  // namespace exact4::test
