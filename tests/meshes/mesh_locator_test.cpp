#include <exact4/meshes/mesh_locator.hpp>

#include <exact4/kernel/error.hpp>
#include <exact4/predicates/intersects.hpp>
#include <tests/meshes/grid_mesh.hpp>
#include <tests/support/catch.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/scene.hpp>

namespace exact4::test {
namespace {

TEST_CASE("a point is located in the first simplex that holds it, in any mesh") {
  const std::size_t dimension = GENERATE(2, 3, 4);
  for (int seed = 0; seed < rounds(12); ++seed) {
    CAPTURE(dimension, seed);
    Random random(seed);
    GridMesh grid(dimension, dimension == 2 ? 6 : dimension == 3 ? 3 : 2);
    if (seed % 3 != 0) grid.shear(seed % 3 == 2);
    random.shuffle(grid.simplices);
    for (auto& corners : grid.simplices) random.shuffle(corners);
    grid.simplices.insert(grid.simplices.begin() + 1, GridMesh::Ids(grid.simplices[0]));
    if (seed % 4 == 1) grid.simplices.resize(grid.simplices.size() / 2);
    if (seed % 4 == 2) grid.simplices[0][0] = grid.simplices[2][0];
    if (seed % 4 == 3) grid = grid.surface();
    const Shapes simplices = to_shapes(grid.mesh());

    // On faces of all dimensions, beside them by rounding, and outside.
    Shapes points;
    while (points.size() < 60) {
      const std::vector<Point> corners = simplices[random.bits() % simplices.size()].points();
      Point point = corners[0];
      for (const Point& corner : corners) {
        point = point + Rational(random.between(-1, 4), 6) * (corner - point);
      }
      const auto [x, y, z, w] = point.to_doubles();
      points.push_back(random.one_in(2) ? point : Point(x, y, z, w + (random.one_in(20) ? 1 : 0)));
    }
    const MeshLocator locator(grid.mesh());
    const auto ids = locator.find(points);
    const auto places = locator.locate(points);
    for (std::size_t i = 0; i < points.size(); ++i) {
      Id first = 0;
      while (first < simplices.size() && !intersects(simplices[first], points[i])) ++first;
      REQUIRE(ids[i].value_or(simplices.size()) == first);
      REQUIRE(locator.locate(points[i].point(0)) == places[i]);
      const std::optional<MeshPoint>& place = places[i];
      REQUIRE(place.has_value() == ids[i].has_value());
      if (!place) continue;
      Point sum;
      for (std::size_t k = 0; k < place->weights.size(); ++k) {
        sum = sum + place->weights[k] * simplices[place->id].point(k);
      }
      REQUIRE((place->id == first && sum == points[i].point(0)));
    }
  }
}

TEST_CASE("an empty mesh holds no point, and only points are located") {
  const MeshLocator locator({});
  CHECK(!locator.find(Point()));
  CHECK_THROWS_AS(locator.find(Shapes{Simplex{Point(), Point()}}), ArgumentError);
  CHECK_THROWS_AS(MeshLocator({{Point()}, 1, {1}}), ArgumentError);
}

}  // namespace
}  // namespace exact4::test
