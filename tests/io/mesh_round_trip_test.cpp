#include <tests/support/catch.hpp>

#include <array>

#include <exact4/io/read_points.hpp>
#include <exact4/io/write.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/generate.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/scratch.hpp>

using namespace exact4;

TEST_CASE("written meshes read back as the same simplices, corner for corner") {
  const test::Scratch scratch;
  for (const test::Family family : test::all_families()) {
    for (const auto& [name, corners] :
         {std::pair{"a.4do", 4}, {"a.off", 4}, {"a.off", 3}, {"a.off", 2}, {"a.off", 1}}) {
      CAPTURE(family, name, corners);
      const Shapes shapes = test::Scene(family, corners).shapes({ShapeKind::simplex, corners}, 30);
      write_simplices(scratch.path(name), shapes);
      CHECK(read_simplices(scratch.path(name)) == shapes);
    }
  }
}

TEST_CASE("repeated and unused vertices, and empty meshes, can be written") {
  const test::Scratch scratch;
  const Point x{1, 0, 0, 0};
  const Mesh mesh{
      {x, {}, {0, 1, 0, 0}, {9, 9, 9, 9}, x, {0, 0, 1, 0}}, 4, {4, 1, 2, 5, 0, 4, 5, 1}};
  for (const char* name : {"a.off", "a.4do"}) {
    write_mesh(scratch.path(name), mesh);
    CHECK(read_mesh_file(scratch.path(name)).mesh.vertices == mesh.vertices);
    CHECK(read_simplices(scratch.path(name)) == to_shapes(mesh));
    for (const std::size_t corners : {0, 4, 5}) {
      write_mesh(scratch.path(name), Mesh{{}, corners, {}});
      CHECK(read_simplices(scratch.path(name)).empty());
    }
  }
}

TEST_CASE("written 4OFF is a plain polytope without its comments") {
  const test::Scratch scratch;
  write_mesh(scratch.path("a.off"), regular_polytope("600-cell"));
  std::string text = scratch.read("a.off");
  CHECK(text.starts_with("4OFF\n120 1200 720 600\n"));
  text.erase(text.find("exact4"), 6);
  const MeshFile file = read_mesh_file(scratch.write("b.off", text));
  CHECK((file.info.cell_of_simplex.size() == 600 && file.info.warnings.empty()));
}

TEST_CASE("numbers are rounded only on request") {
  const test::Scratch scratch;
  const Mesh mesh{{Point{Rational(1, 3), 0, 0, 0.5}}, 4, {0, 0, 0, 0}};
  write_mesh(scratch.path("a.4do"), mesh);
  CHECK(scratch.read("a.4do") == "4DO 1\nv 1/3 0 0 0.5\nt 0 0 0 0\n");
  write_mesh(scratch.path("a.4do"), mesh, {.round = true});
  CHECK(scratch.read("a.4do") == "4DO 1\nv 0.3333333333333333 0 0 0.5\nt 0 0 0 0\n");
}

TEST_CASE("simplices that a format cannot hold are refused, and leave no file") {
  const test::Scratch scratch;
  CHECK_THROWS_AS(write_simplices(scratch.path("a.off"), generate("pentatopes", 1)), FileError);
  CHECK_THROWS_AS(write_simplices(scratch.path("a.4do"), generate("triangles", 1)), FileError);
  CHECK(scratch.names().empty());
}

namespace {

/// Two simplices on vertices that are out of order, with one to spare. No float holds 0.1.
Mesh sample_mesh(std::size_t dimension, std::size_t corners, double offset = 0.1) {
  Mesh mesh{{}, corners, {}};
  for (std::size_t id = 0; id < corners + 2; ++id) {
    const auto t = static_cast<double>(id);
    mesh.vertices.emplace_back(t + offset, t * t, dimension > 2 ? t * t * t : 0,
                               dimension > 3 ? -t : 0);
  }
  for (std::uint32_t k = 0; k < 2 * corners; ++k)
    mesh.corners.push_back(corners - k % corners + k / corners);
  return mesh;
}

struct Capacity {
  const char* name;
  std::size_t least_corners;
  std::size_t most_corners;
  std::size_t most_axes;
};

constexpr std::array<Capacity, 10> capacities{{{"a.obj", 1, 3, 3},
                                               {"a.off", 1, 3, 3},
                                               {"a.ply", 1, 3, 3},
                                               {"a.stl", 3, 3, 3},
                                               {"a.vtk", 1, 4, 3},
                                               {"a.vtu", 1, 4, 3},
                                               {"a.msh", 1, 4, 3},
                                               {"a.mesh", 2, 5, 4},
                                               {"a.mfem", 2, 5, 4},
                                               {"a.npy", 1, 5, 4}}};

}  // namespace

TEST_CASE("each format gives back the mesh and its dimension, or refuses it") {
  const test::Scratch scratch;
  for (const auto& [name, least, most, most_axes] : capacities) {
    const std::string path = scratch.path(name);
    for (std::size_t dimension = 2; dimension <= (path.ends_with("off") ? 3 : 4); ++dimension) {
      for (std::size_t corners = 1; corners <= dimension + 1; ++corners) {
        CAPTURE(path, dimension, corners);
        const Mesh mesh = sample_mesh(dimension, corners);
        if (corners < least || corners > most || dimension > most_axes) {
          CHECK_THROWS_WITH(write_mesh(path, mesh, {.dimension = dimension}),
                            EXACT4_CONTAINS("cannot hold"));
          continue;
        }
        for (const Decimals decimals : {Decimals::nearest, Decimals::exact}) {
          write_mesh(path, mesh, {.decimals = decimals, .dimension = dimension});
          const MeshFile file = read_mesh_file(path, {.decimals = decimals});
          CHECK(to_shapes(file.mesh) == to_shapes(mesh));
          CHECK(file.info.warnings.empty());
          CHECK(file.info.format == output_format(path, dimension));
          if (path.ends_with("stl")) continue;
          CHECK(file.info.space_dimension == dimension);
          if (!path.ends_with("npy"))
            CHECK((file.mesh.vertices == mesh.vertices && file.mesh.corners == mesh.corners));
        }
      }
    }
    write_mesh(path, Mesh{}, {.dimension = 3});
    CHECK(read_simplices(path).empty());
  }
}

TEST_CASE("a format of doubles takes fractions only when asked to round") {
  Mesh mesh = sample_mesh(3, 3);
  mesh.vertices[1] = {Rational(1, 3), 1, 1, 0};
  for (const Capacity& format : capacities) {
    const test::Scratch scratch;
    const std::string path = scratch.path(format.name);
    CHECK_THROWS_WITH(write_mesh(path, mesh, {.dimension = 3}), EXACT4_CONTAINS("--round"));
    CHECK_THROWS_WITH(write_simplices(path, to_shapes(mesh), {.dimension = 3}),
                      EXACT4_CONTAINS("--round"));
    CHECK(scratch.names().empty());
    write_mesh(path, mesh, {.round = true, .dimension = 3});
    CHECK(read_simplices(path)[0].points()[2] == Point{1.0 / 3, 1, 1, 0});
  }
}

TEST_CASE("padded points fit a format of R^3, and STL is binary where that is exact") {
  const test::Scratch scratch;
  const Mesh mesh = sample_mesh(3, 3, 0.5);
  write_mesh(scratch.path("a.stl"), mesh);
  CHECK(scratch.read("a.stl").size() == 84 + 2 * 50);
  CHECK(read_simplices(scratch.path("a.stl")) == to_shapes(mesh));
  write_mesh(scratch.path("a.off"), mesh);
  CHECK(scratch.read("a.off").starts_with("4OFF\n"));
}

TEST_CASE("a polytope keeps its polygons and cells") {
  const test::Scratch scratch;
  const Polytope pyramid{{{0, 0, 0, 0}, {1, 0, 0, 0}, {1, 1, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}},
                         {{3, 2, 1, 0}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}},
                         {{0, 1, 2, 3, 4}}};
  for (const char* name : {"a.off", "a.obj", "a.ply"}) {
    CHECK(holds_polytopes(name, 3));
    write_polytope(scratch.path(name), pyramid, {.dimension = 3});
    const MeshFile file = read_mesh_file(scratch.path(name));
    CHECK((file.info.cell_count == 5 && file.mesh.size() == 6 &&
           file.mesh.vertices == pyramid.vertices));
  }
  write_polytope(scratch.path("a.off"), pyramid);
  CHECK(scratch.read("a.off").starts_with("4OFF\n5 5 8 1\n"));
  CHECK(read_mesh_file(scratch.path("a.off")).info.cell_count == 1);
  CHECK_FALSE((holds_polytopes("a.obj", 4) || holds_polytopes("a.stl", 3)));
  CHECK_THROWS_AS(write_polytope(scratch.path("a.stl"), pyramid), FileError);
}

TEST_CASE("points of any dimension go to a table or an array") {
  const test::Scratch scratch;
  const PointSet points(5, {1, 2, 3, 4, 0.1, 6, 7, 8, 9, 10});
  write_points(scratch.path("a.csv"), points, 2);
  CHECK(scratch.read("a.csv") == "1,2,3,4,0.1,6,7,8,9,10\n");
  write_points(scratch.path("a.npy"), points);
  CHECK(read_point_file(scratch.path("a.npy")).points[0] == points[0]);
  PointSet third;
  third.push_back(std::vector{Rational(1, 3)});
  CHECK_THROWS_WITH(write_points(scratch.path("a.npy"), third), EXACT4_CONTAINS("--round"));
}
