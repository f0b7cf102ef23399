#include <tests/support/catch.hpp>

#include <exact4/io/read.hpp>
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
