#include <tests/support/catch.hpp>

#include <set>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/mesh.hpp>
#include <tests/support/oracle/scene.hpp>

using namespace exact4;

TEST_CASE("to_mesh joins exactly the equal points, and to_shapes undoes it") {
  for (const test::Family family : test::all_families()) {
    for (int corners = 1; corners <= 5; ++corners) {
      CAPTURE(family, corners);
      const Shapes shapes = test::Scene(family, corners).shapes({ShapeKind::simplex, corners}, 40);
      std::set<Point> distinct;
      for (std::size_t id = 0; id < shapes.size(); ++id) {
        for (const Point& point : shapes[id].points()) distinct.insert(point);
      }
      const Mesh mesh = to_mesh(shapes);
      CHECK(mesh.vertices.size() == distinct.size());
      CHECK(to_shapes(mesh) == shapes);
    }
  }
}

TEST_CASE("a rational is not joined with its nearest double") {
  const Point third{Rational(1, 3), 0, 0, 0};
  const Point near{1.0 / 3, 0, 0, 0};
  const Mesh mesh = to_mesh({Simplex{third, near}, Simplex{near, near}, Simplex{near, third}});
  CHECK(mesh.corners == std::vector<std::uint32_t>{0, 1, 1, 1, 1, 0});
}

TEST_CASE("empty meshes convert, and broken ones are refused") {
  CHECK(to_shapes(to_mesh({})).empty());
  CHECK(to_shapes(Mesh{{}, 3, {}}).points_per_shape() == 3);
  CHECK_THROWS_WITH(to_shapes(Mesh{{Point{}}, 2, {0, 1}}), EXACT4_CONTAINS("names vertex 1"));
  CHECK_THROWS_AS(to_shapes(Mesh{{Point{}}, 2, {0, 0, 0}}), ArgumentError);
  CHECK_THROWS_AS(to_shapes(Mesh{{Point{}}, 0, {0}}), ArgumentError);
  CHECK_THROWS_AS(to_shapes(Mesh{{Point{}}, 6, {0, 0, 0, 0, 0, 0}}), ArgumentError);
  CHECK_THROWS_AS(to_mesh({Ray(Point{}, Point{1, 0, 0, 0})}), ArgumentError);
}
