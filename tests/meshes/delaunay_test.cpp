#include <exact4/meshes/delaunay.hpp>

#include <algorithm>
#include <numeric>

#include <exact4/meshes/validate.hpp>
#include <tests/meshes/clouds.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/triangulations.hpp>

namespace exact4::test {
namespace {

std::vector<std::uint32_t> corners_of(const Mesh& mesh, std::size_t simplex) {
  const auto first = mesh.corners.begin() + simplex * mesh.corners_per_simplex;
  return {first, first + mesh.corners_per_simplex};
}

oracle::Simplices simplices_of(const Mesh& mesh) {
  oracle::Simplices simplices;
  for (std::size_t simplex = 0; simplex < mesh.size(); ++simplex) {
    std::vector<std::uint32_t> ids = corners_of(mesh, simplex);
    std::ranges::sort(ids);
    simplices.insert(ids);
  }
  REQUIRE(simplices.size() == mesh.size());
  return simplices;
}

/// The documented rule for ties, as weights: each point gets far more than all that follow it.
oracle::Vector with_ties_broken(const oracle::Matrix& points, oracle::Vector weights) {
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(
      order, {}, [&](std::size_t id) -> const auto& { return points[id]; });
  mpq_class bonus = mpq_class(1) >> 2600;
  for (const std::size_t id : order) weights[id] += bonus >>= 256;
  return weights;
}

void require_valid_delaunay(const Mesh& mesh, const std::vector<Rational>& weights = {}) {
  const Validation verdict = validate(mesh, {.delaunay = true, .weights = weights});
  REQUIRE(verdict.is_valid());
  REQUIRE(verdict.count(Symptom::reversed) == 0);
}

TEST_CASE("delaunay is CGAL's mesh once the ties are broken as documented") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  const Cloud cloud = GENERATE(from_range(all_clouds));
  for (int seed = 0; seed < rounds(1); ++seed) {
    CAPTURE(dimension, cloud, seed);
    Random random(seed);
    const oracle::Matrix points = draw_cloud(
        cloud, dimension, cloud == Cloud::beyond_doubles || cloud == Cloud::tiny ? 11 : 18, random);
    const Mesh mesh = delaunay(to_point_set(points));
    REQUIRE(simplices_of(mesh) ==
            oracle::regular_triangulation(points,
                                          with_ties_broken(points, oracle::Vector(points.size()))));
    for (std::size_t simplex = 0; simplex < mesh.size(); ++simplex) {
      REQUIRE(oracle::determinant(oracle::edges(chosen(points, corners_of(mesh, simplex)))) > 0);
    }
    require_valid_delaunay(mesh);
  }
}

TEST_CASE("a weighted mesh is CGAL's, and leaves out the points that it hides") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  const Cloud cloud = GENERATE(Cloud::grid, Cloud::thirds, Cloud::last_bit, Cloud::generic);
  for (int seed = 0; seed < rounds(2); ++seed) {
    CAPTURE(dimension, cloud, seed);
    Random random(seed);
    const oracle::Matrix points = draw_cloud(cloud, dimension, 20, random);
    oracle::Vector weights(points.size());
    for (mpq_class& weight : weights)
      weight = mpq_class(random.between(-1, 2)) / (cloud == Cloud::thirds ? 9 : 1);
    const Mesh mesh = delaunay(to_point_set(points), to_rationals(weights));
    REQUIRE(simplices_of(mesh) ==
            oracle::regular_triangulation(points, with_ties_broken(points, weights)));
    require_valid_delaunay(mesh, to_rationals(weights));
  }
}

TEST_CASE("a point whose power cell has no interior is no vertex") {
  const PointSet points(2, {0, 0, 2, 0, 0, 2, 2, 2, 1, 1});
  const auto size_with = [&](const Rational& weight) {
    return delaunay(points, std::vector<Rational>{0, 0, 0, 0, weight}).size();
  };
  CHECK(size_with(-3) == 2);
  CHECK(size_with(-2) == 2);
  CHECK(size_with(Rational(-2) + 0x1p-200) == 4);
}

TEST_CASE("each box of a grid is cut into simplices of equal volume along its main diagonal") {
  const double step = GENERATE(1.0, 0.1, 0x1p-600, 0x1p700);
  const PointSet points = grid_points(4, 4, step);
  const Mesh mesh = delaunay(points);
  CHECK(mesh.size() == 81 * 24);
  CHECK(std::ranges::all_of(simplices_of(mesh),
                            [](const auto& ids) { return ids[4] - ids[0] == 1 + 4 + 16 + 64; }));
}

TEST_CASE("of equal points the heaviest is used, and then the first") {
  const PointSet points(2, {0, 0, 1, 0, 0, 0, 0, 1, 1, 0, -0.0, 1});
  CHECK(delaunay(points).corners == std::vector<std::uint32_t>{0, 1, 3});
  CHECK(delaunay(points).vertices.size() == 6);
  CHECK(delaunay(points, std::vector<Rational>{0, 1, 1, 0, 1, 0}).corners ==
        std::vector<std::uint32_t>{1, 3, 2});
}

TEST_CASE("large meshes are valid, and the same on any number of threads") {
  const auto [dimension, side] = GENERATE(std::pair(2, 120), std::pair(3, 22), std::pair(4, 8));
  const bool is_grid = GENERATE(false, true);
  CAPTURE(dimension, is_grid);
  const PointSet grid = grid_points(dimension, side);
  const PointSet points = is_grid ? grid : random_points(dimension, grid.size(), 1);
  const Mesh alone = delaunay(points, {.threads = 1});
  require_valid_delaunay(alone);
  for (const unsigned threads : {2, 7})
    REQUIRE(delaunay(points, {.threads = threads}).corners == alone.corners);
}

TEST_CASE("many points on one sphere make a cone from the least") {
  oracle::Matrix points;
  for (int a = -20; a < 20; ++a) {
    for (int b = -20; b < 20; ++b) points.push_back(on_sphere({a, b, 0}));
  }
  const Mesh mesh = delaunay(to_point_set(points), {.threads = 3});
  const auto least = std::ranges::min_element(points) - points.begin();
  CHECK(std::ranges::count(mesh.corners, least) == static_cast<long>(mesh.size()));
  require_valid_delaunay(mesh);
}

TEST_CASE("delaunay refuses what has no mesh") {
  CHECK_THROWS_WITH(delaunay(PointSet()), EXACT4_CONTAINS("no points"));
  CHECK_THROWS_WITH(delaunay(PointSet(3, {0, 0, 0, 1, 1, 1, 2, 0, 2, 3, 5, 3})),
                    EXACT4_CONTAINS("span 2 of their 3"));
  CHECK_THROWS_WITH(delaunay(PointSet(2, {1, 1, 1, 1, 1, 1})),
                    EXACT4_CONTAINS("span 0 of their 2"));
  CHECK_THROWS_AS(delaunay(grid_points(5, 2)), ArgumentError);
  CHECK_THROWS_AS(delaunay(grid_points(1, 3)), ArgumentError);
  CHECK_THROWS_WITH(delaunay(grid_points(2, 2), std::vector<Rational>(3)),
                    EXACT4_CONTAINS("4 points, but 3 weights"));
}

TEST_CASE("delaunay keeps to its memory limit, counts its points, and can be cancelled") {
  const PointSet points = random_points(4, 5000, 2);
  const unsigned threads = GENERATE(1, 2);
  CHECK_THROWS_AS(delaunay(points, {threads, 4 << 20}), MemoryLimitError);
  CHECK_THROWS_AS(delaunay(points, {threads, 0}), MemoryLimitError);
  std::vector<std::size_t> counts;
  const auto note = [&](std::size_t done, std::size_t /*total*/) { counts.push_back(done); };
  CHECK(delaunay(points, {threads, 16 << 20, note}).size() > 100000);
  CHECK((counts.size() > 1 && std::ranges::is_sorted(counts) && counts.back() == 5000));
  const auto cancel = [](std::size_t /*done*/, std::size_t /*total*/) {
    throw std::logic_error("enough");
  };
  CHECK_THROWS_AS(delaunay(points, {.threads = threads, .progress = cancel}), std::logic_error);
}

}  // namespace
}  // namespace exact4::test
