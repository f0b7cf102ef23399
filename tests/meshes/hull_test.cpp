#include <exact4/meshes/hull.hpp>

#include <algorithm>
#include <map>

#include <exact4/meshes/validate.hpp>
#include <tests/meshes/clouds.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/triangulations.hpp>
#include <tests/support/tally.hpp>

namespace exact4::test {
namespace {

using Ids = std::vector<std::uint32_t>;

/// From CGAL's boundary, by textbook algebra.
struct TrueHull {
  explicit TrueHull(const oracle::Matrix& points) {
    const std::size_t dimension = points[0].size();
    std::map<Ids, oracle::Vector> normal_by_points;
    for (const Ids& simplex : oracle::hull_boundary(points)) {
      oracle::Matrix corners = chosen(points, simplex);
      const oracle::Vector normal =
          oracle::null_space(oracle::edges(corners), static_cast<int>(dimension))[0];
      Ids on_it;
      for (std::uint32_t id = 0; id < points.size(); ++id) {
        if (oracle::dot(normal, points[id]) == oracle::dot(normal, corners[0])) on_it.push_back(id);
      }
      normal_by_points[on_it] = normal;
      corners.push_back(points[0]);
      volume += abs(oracle::determinant(oracle::edges(corners))) / mpz_class::factorial(dimension);
    }
    for (std::uint32_t id = 0; id < points.size(); ++id) {
      oracle::Matrix normals;
      for (const auto& [on_it, normal] : normal_by_points) {
        if (std::ranges::binary_search(on_it, id)) normals.push_back(normal);
      }
      if (rank_of(normals, dimension) == dimension) vertices.push_back(id);
    }
    for (const auto& entry : normal_by_points) {
      Ids facet;
      std::ranges::set_intersection(entry.first, vertices, std::back_inserter(facet));
      facets.insert(facet);
    }
  }

  Ids vertices;
  oracle::Simplices facets;
  mpq_class volume;
};

std::set<std::set<oracle::Vector>> facets_by_coordinates(const Hull& found) {
  std::set<std::set<oracle::Vector>> facets;
  const oracle::Matrix vertices = to_matrix(found.vertices());
  for (std::size_t number = 0; number < found.facet_count(); ++number) {
    const oracle::Matrix corners = chosen(vertices, found.facet(number));
    facets.emplace(corners.begin(), corners.end());
  }
  return facets;
}

/// The simplices face outward, lie in their facets, and have each ridge twice.
void require_outward_boundary(const Hull& found) {
  const std::size_t width = found.dimension();
  const oracle::Matrix vertices = to_matrix(found.vertices());
  oracle::Vector centre(width);
  for (const oracle::Vector& vertex : vertices) {
    for (std::size_t axis = 0; axis < width; ++axis)
      centre[axis] += vertex[axis] / static_cast<long>(vertices.size());
  }
  const Ids corners = found.corners(), facet_of = found.facet_of_simplex();
  std::map<Ids, int> ridges;
  for (std::size_t simplex = 0; simplex < facet_of.size(); ++simplex) {
    Ids ids(corners.begin() + width * simplex, corners.begin() + width * (simplex + 1));
    oracle::Matrix cone = chosen(vertices, ids);
    cone.push_back(centre);
    REQUIRE(sgn(oracle::determinant(oracle::edges(cone))) == (width == 2 ? 1 : -1));
    std::ranges::sort(ids);
    REQUIRE(std::ranges::includes(found.facet(facet_of[simplex]), ids));
    for (const std::uint32_t omitted : ids) {
      Ids ridge = ids;
      std::erase(ridge, omitted);
      ++ridges[ridge];
    }
  }
  REQUIRE(std::ranges::all_of(ridges, [](const auto& entry) { return entry.second == 2; }));
  if (width == 3 || width == 4) REQUIRE(validate(found.mesh(), {.dimension = width}).is_valid());
}

TEST_CASE("a hull has CGAL's vertices, facets and volume, and so has that of its half-spaces") {
  const std::size_t dimension = GENERATE(2, 3, 4, 5, 6);
  const Cloud cloud = GENERATE(from_range(all_clouds));
  for (int seed = 0; seed < rounds(1); ++seed) {
    CAPTURE(dimension, cloud, seed);
    Random random(seed);
    const bool is_long = cloud == Cloud::beyond_doubles || cloud == Cloud::tiny;
    const oracle::Matrix points =
        draw_cloud(cloud, dimension, dimension > 4 || is_long ? dimension + 4 : 24, random);
    const TrueHull truth(points);
    const Hull found = hull(to_point_set(points));
    REQUIRE(found.dimension() == dimension);
    REQUIRE(found.point_ids() == truth.vertices);
    REQUIRE(to_matrix(found.vertices()) == chosen(points, truth.vertices));
    std::vector<Ids> facets(found.facet_count());
    for (std::size_t number = 0; number < facets.size(); ++number) {
      for (const std::uint32_t vertex : found.facet(number))
        facets[number].push_back(truth.vertices[vertex]);
    }
    REQUIRE(facets == std::vector(truth.facets.begin(), truth.facets.end()));
    REQUIRE(detail::to_mpq(found.volume()) == truth.volume);
    require_outward_boundary(found);

    // With rows that repeat, rows that touch at a face, and one that always holds.
    oracle::Matrix rows = to_matrix(found.halfspaces());
    const std::size_t needed = rows.size();
    for (int extra = 0; extra < 6; ++extra)
      rows.push_back(oracle::difference(random.pick(rows), oracle::negated(random.pick(rows))));
    rows.emplace_back(dimension + 1)[0] = 1;
    const Hull again = hull_of_halfspaces(to_point_set(rows));
    REQUIRE(facets_by_coordinates(again) == facets_by_coordinates(found));
    REQUIRE(std::ranges::max(again.halfspace_ids()) == needed - 1);
    REQUIRE(again.volume() == found.volume());
    require_outward_boundary(again);
  }
}

TEST_CASE("a grid's hull is a cube") {
  const std::size_t dimension = GENERATE(1, 2, 3, 4, 5, 6);
  const Hull found = hull(grid_points(dimension, 3));
  CHECK(found.vertices().size() == 1U << dimension);
  CHECK(found.facet_count() == 2 * dimension);
  CHECK(found.volume() == 1 << dimension);
}

TEST_CASE("a hull's polygons run round their faces") {
  const Polytope tesseract = hull(grid_points(4, 3)).polytope();
  CHECK(tesseract.cells.size() == 8);
  CHECK(tesseract.faces.size() == 24);
  CHECK(std::ranges::all_of(tesseract.cells, [](const Ids& cell) { return cell.size() == 6; }));
  for (const Ids& face : tesseract.faces) CHECK(face[0] + face[2] == face[1] + face[3]);
  CHECK(hull(grid_points(3, 2)).polytope().faces ==
        std::vector<Ids>{
            {0, 2, 3, 1}, {0, 1, 5, 4}, {0, 4, 6, 2}, {1, 3, 7, 5}, {2, 6, 7, 3}, {4, 5, 7, 6}});
  CHECK_THROWS_AS(hull(grid_points(2, 2)).polytope(), ArgumentError);
  CHECK_THROWS_AS(hull(grid_points(5, 2)).mesh(), ArgumentError);
}

TEST_CASE("a flat hull has its own dimension, from points and from half-spaces") {
  const std::size_t rank = GENERATE(0, 1, 2, 3);
  CAPTURE(rank);
  oracle::Matrix points;
  for (oracle::Vector node : to_matrix(grid_points(3, 3))) {
    std::fill(node.begin() + rank, node.end(), 0);
    points.push_back(
        {mpq_class(1, 3), node[0] + node[1], node[0] - node[2] / 7, 2 * node[0], node[1] + 5});
  }
  const Hull found = hull(to_point_set(points));
  CHECK(found.dimension() == rank);
  CHECK(found.vertices().size() == 1U << rank);
  CHECK(found.facet_count() == 2 * rank);
  CHECK(found.volume() == 0);
  CHECK(found.halfspaces().size() == 2 * 5);
  const Hull again = hull_of_halfspaces(found.halfspaces());
  CHECK(again.dimension() == rank);
  CHECK(facets_by_coordinates(again) == facets_by_coordinates(found));
  CHECK(to_matrix(again.vertices())[0] == std::ranges::min(points));
}

TEST_CASE("half-spaces are empty, unbounded or a polytope just as linear programs say") {
  std::map<oracle::Outcome, int> seen;
  for (int seed = 0; seed < rounds(300); ++seed) {
    CAPTURE(seed);
    Random random(seed);
    const std::size_t dimension = random.between(1, 4);
    oracle::Matrix rows(random.between(1, 4 * static_cast<int>(dimension)),
                        oracle::Vector(dimension + 1));
    for (oracle::Vector& row : rows) {
      for (mpq_class& entry : row) entry = random.between(-1, 1);
      row[0] = random.between(-1, 4) / 2 - (random.one_in(8) ? 1 : 0);
    }
    // With x = u - v and a slack for each row, all unknowns are at least 0.
    oracle::Matrix equations(rows.size(), oracle::Vector(2 * dimension + rows.size()));
    oracle::Vector targets(rows.size());
    for (std::size_t id = 0; id < rows.size(); ++id) {
      for (std::size_t k = 0; k < 2 * dimension; ++k)
        equations[id][k] = rows[id][1 + k / 2] * (k % 2 == 0 ? 1 : -1);
      equations[id][2 * dimension + id] = -1;
      targets[id] = -rows[id][0];
    }
    oracle::Outcome outcome = oracle::Outcome::attained;
    oracle::Vector reach(2 * dimension);
    for (std::size_t k = 0; k < 2 * dimension && outcome == oracle::Outcome::attained; ++k) {
      oracle::Vector objective(equations[0].size());
      objective[k] = 1;
      objective[k ^ 1] = -1;
      const oracle::Optimum best = oracle::maximise(objective, equations, targets);
      outcome = best.outcome;
      reach[k] = best.value;
    }
    ++seen[outcome];
    if (outcome == oracle::Outcome::infeasible)
      REQUIRE_THROWS_AS(hull_of_halfspaces(to_point_set(rows)), EmptyHullError);
    if (outcome == oracle::Outcome::unbounded)
      REQUIRE_THROWS_AS(hull_of_halfspaces(to_point_set(rows)), UnboundedHullError);
    if (outcome != oracle::Outcome::attained) continue;
    const Hull found = hull_of_halfspaces(to_point_set(rows));
    REQUIRE(facets_by_coordinates(found) == facets_by_coordinates(hull(found.vertices())));
    for (std::size_t k = 0; k < 2 * dimension; ++k) {
      const auto height = [&](const oracle::Vector& vertex) -> mpq_class {
        return vertex[k / 2] * (k % 2 == 0 ? 1 : -1);
      };
      REQUIRE(height(std::ranges::max(to_matrix(found.vertices()), {}, height)) == reach[k]);
    }
  }
  CHECK_VARIETY(std::ranges::count_if(seen, [](const auto& entry) { return entry.second > 20; }) ==
                3);
}

TEST_CASE("the reason for no polytope has a witness") {
  CHECK_THROWS_WITH(hull_of_halfspaces(PointSet(3, {5, 0, 1, -1, 1, 0, 5, 0, -1, 0, -1, 0})),
                    EXACT4_CONTAINS("empty: no point is in all of the half-spaces 1, 3"));
  CHECK_THROWS_WITH(hull_of_halfspaces(PointSet(3, {0, 1, 0, 1, -1, 0, 0, 0, -1})),
                    EXACT4_CONTAINS("unbounded: it goes on in the direction (0, -1)"));
  CHECK_THROWS_AS(hull(PointSet()), ArgumentError);
  CHECK_THROWS_AS(hull(grid_points(7, 2)), ArgumentError);
  CHECK_THROWS_AS(hull_of_halfspaces(grid_points(8, 2)), ArgumentError);
}

TEST_CASE("a simplex too thin for a centre in doubles has a hull") {
  const Hull found = hull(PointSet(2, {1, 1, 1 + 0x1p-52, 1, 1, 1 + 0x1p-52, 1, 1}));
  CHECK(found.volume() == 0x1p-105);
  require_outward_boundary(found);
}

TEST_CASE("a large hull is the same on any number of threads") {
  oracle::Matrix points;
  const std::size_t dimension = GENERATE(3, 4);
  // A paraboloid over a grid: all are vertices, and each box gives a facet.
  const std::size_t side = dimension == 3 ? 100 : 20;
  for (oracle::Vector node : to_matrix(grid_points(dimension - 1, side))) {
    const mpq_class height = oracle::dot(node, node);
    node.push_back(height);
    points.push_back(node);
  }
  const PointSet lifted = to_point_set(points);
  const Hull alone = hull(lifted, {.threads = 1});
  CHECK(alone.vertices().size() == points.size());
  CHECK(alone.facet_count() == (dimension == 3 ? 99 * 99 + 4 + 1 : 19 * 19 * 19 + 6 + 1));
  CHECK(hull(lifted, {.threads = 5}).corners() == alone.corners());
  CHECK_THROWS_AS(hull(lifted, {.max_bytes = 100000}), MemoryLimitError);
}

TEST_CASE("no point of a large cloud is outside its hull") {
  const PointSet points = random_points(3, 6000, 3);
  const oracle::Matrix walls = to_matrix(hull(points).halfspaces());
  std::size_t outside = 0;
  for (oracle::Vector point : to_matrix(points)) {
    point.insert(point.begin(), 1);
    const auto excludes = [&](const oracle::Vector& wall) {
      double rough = 0, size = 0;
      for (std::size_t k = 0; k < 4; ++k) {
        rough += wall[k].get_d() * point[k].get_d();
        size += std::abs(wall[k].get_d());
      }
      return rough < size / 1024 && oracle::dot(wall, point) < 0;
    };
    outside += std::ranges::count_if(walls, excludes);
  }
  CHECK(outside == 0);
}

}  // namespace
}  // namespace exact4::test
