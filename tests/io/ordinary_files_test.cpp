#include <tests/support/catch.hpp>

#include <algorithm>
#include <sstream>

#include <exact4/io/read.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/scratch.hpp>

// tests/python/test_formats.py has the files that other programs write.
namespace exact4 {
namespace {

using namespace std::string_literals;

MeshFile mesh_from(const std::string& bytes, const std::string& name = "file") {
  return read_mesh_file(test::Scratch().write(name, bytes));
}

std::string ordinary(const std::string& name) {
  return test::file_bytes(test::cases_folder() + "/files/" + name);
}

std::string with(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

void check_fault(const std::string& bytes, const std::string& message) {
  CAPTURE(bytes);
  CHECK_THROWS_WITH(mesh_from(bytes), EXACT4_CONTAINS(message));
}

const Shapes unit_triangle(3, {0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0});

void check_triangle(const std::string& bytes, std::size_t dimension = 3) {
  CAPTURE(bytes);
  const MeshFile file = mesh_from(bytes);
  CHECK(to_shapes(file.mesh) == unit_triangle);
  CHECK(file.info.space_dimension == dimension);
}

TEST_CASE("ordinary files open, whatever their names") {
  std::istringstream table(ordinary("expected.tsv"));
  std::string name;
  std::getline(table, name);
  int count = 0;
  std::size_t vertices = 0;
  std::size_t simplices = 0;
  for (std::string why; table >> name >> vertices >> simplices && std::getline(table, why);
       ++count) {
    CAPTURE(name);
    const MeshFile file = mesh_from(ordinary(name));
    CHECK(file.mesh.vertices.size() == vertices);
    CHECK(file.mesh.size() == simplices);
    CHECK(file.info.warnings.empty());
  }
  CHECK(count == 17);
}

TEST_CASE("OFF may break its lines anywhere, but a missing number is no line break") {
  check_triangle("OFF\n3\n1 0 0 0 0 1 0\n0 0 1 0\n3 0\n1 2 255 0 0\n");
  check_triangle("nOFF 2 3 1 0\n0 0\n1 0\n0 1\n3 0 1 2\n", 2);
  check_triangle("4OFF\n3 1 0\n0 0 0 0\n1 0 0 0\n0 1 0 0\n3 0\n1 2\n", 4);
  check_triangle("C4OFF\n3 1 0\n0 0 0 0 1 1 1 1\n1 0 0 0 1 1 1 1\n0 1 0 0 1 1 1 1\n3 0 1 2\n", 4);
  check_fault("OFF\n3 1 0\n0 0 0\n1 0\n0 1 0\n3 2 0 1\n", "file:4: ");
  check_fault("OFF\n3 2 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1\n3 0 1 2\n", "file:6: ");
  CHECK(mesh_from("2 1 0\n0 0 0\n1 0 0\n2 0 1\n").info.format == "table");
  CHECK(mesh_from("2 1 0\n0 0 0\n1 0 0\n2 0 1\n", "edge.off").info.format == "OFF");
}

TEST_CASE("binary OFF is read in both byte orders, with colours or without") {
  const std::string full = ordinary("off_binary.off");
  for (std::string bytes : {full, full.substr(0, full.size() - 4)}) {
    check_triangle(bytes);
    for (auto word = bytes.begin() + 11; word != bytes.end(); word += 4)
      std::reverse(word, word + 4);
    check_triangle(bytes);
    CHECK_THROWS_AS(mesh_from(bytes.substr(0, 70)), FileError);
  }
}

TEST_CASE("every cut of a binary Medit file is refused") {
  const std::string bytes = ordinary("two_tets.meshb");
  for (std::size_t size = 8; size + 8 < bytes.size(); ++size) {
    CHECK_THROWS_AS(mesh_from(bytes.substr(0, size)), FileError);
  }
  check_fault(with(bytes, "\x08\0\0\0\x30"s, "\x0a\0\0\0\x30"s), "Hexahedra");
}

TEST_CASE("OBJ has two coordinates for all vertices or for none") {
  check_triangle(ordinary("obj_2d.obj"), 2);
  check_fault("v 0 0 0\nv 1 0\n", "file:2: ");
  check_fault("v 0 0\nv 1 0 0\n", "file:2: ");
  check_fault("v nan 0 0\nv 0 0 0\n", "file:1: ");
}

TEST_CASE("VTK's strings are passed over, even empty ones") {
  const std::string text = ordinary("vtk_string_field.vtk");
  check_triangle(with(text, "1 1 string\nhello", "1 3 string\n\nPOINTS\n"));
  check_triangle(with(text, "1 1 string\nhello", "2 1 bit\n0 1"));
}

TEST_CASE("second-order simplices are read only if their edges are straight") {
  const std::string medit =
      "MeshVersionFormatted 2\nDimension 2\nVertices 6\n0 0 1\n1 0 1\n0 1 1\n"
      "0.5 0 1\n0.5 0.5 1\n0 0.5 1\nTrianglesP2 1\n1 2 3 4 5 6 1\nEnd\n";
  check_triangle(medit, 2);
  check_triangle(with(medit, "0.5 0.5", "0.3 0.7"), 2);
  check_fault(with(medit, "0.5 0.5", "0.5 0.5000000001"), "file:11: a second-order element");
  check_fault(with(medit, "0.5 0.5", "0.1 0.9"), "curved");
  const std::string thirds = with(with(medit, "\n0 1 1", "\n0 0.33333333 1"), "0.5 0.5 1\n0 0.5",
                                  "0.5 0.16666667 1\n0 0.16666667");
  CHECK(mesh_from(thirds).mesh.size() == 1);
  check_fault(with(thirds, "0.5 0.16666667", "0.5 0.166668"), "curved");
  const std::string mfem =
      "MFEM mesh v1.3\ndimension\n2\nelements\n1\n1 2 0 1 2\nattribute_sets\n1\n\"all\" 1 1\n"
      "boundary\n0\nbdr_attribute_sets\n0\nvertices\n3\nnodes\nFiniteElementSpace\n"
      "FiniteElementCollection: H1_2D_P2\nVDim: 2\nOrdering: 0\n0 1 0 .5 .5 0\n0 0 1 0 .5 .5\n";
  check_triangle(mfem, 2);
  check_fault(with(mfem, "0 .5 .5\n", "0 .5 .8\n"), "file:6: a second-order element");
  check_fault(with(mfem, "H1_2D_P2", "L2_2D_P1"), "'L2_2D_P1'");
}

TEST_CASE("other cells are refused by name") {
  check_fault(with(ordinary("mfem_3d.mesh"), "1 4 0", "1 5 0"), "a cube");
  check_fault(with(ordinary("gmsh_40.msh"), "1 3 4 1", "1 3 6 1"), "a prism");
  check_fault("<VTKFile type=\"ImageData\"/>", "'ImageData'");
}

TEST_CASE("VTK's XML files have pieces, and their faults have lines") {
  const std::string piece = R"(<Piece NumberOfPoints="3" NumberOfPolys="1">
<Points><DataArray type="Float32" NumberOfComponents="3">0 0 0 1 0 0 0 1 0</DataArray></Points>
<Polys><DataArray type="Int32" Name="offsets">3</DataArray>
<DataArray type="UInt8" Name="connectivity" format="binary">AwAAAA==AAEC</DataArray></Polys></Piece>)";
  const std::string one =
      "<VTKFile type=\"PolyData\"><PolyData>\n" + piece + "</PolyData></VTKFile>";
  check_triangle(one);
  check_triangle(with(one, "AwAAAA==AAEC", "AwAAAAABAg=="));
  CHECK(mesh_from(with(one, piece, piece + piece)).mesh.corners ==
        std::vector<std::uint32_t>{0, 1, 2, 3, 4, 5});
  check_fault(with(one, "0 1 0<", "0 1<"), "file:3: ");
  check_fault(with(one, "0 1 0<", "0 1 0 0<"), "file:3: ");
  check_fault(with(one, "AAEC", "AAED"), "point 3 does not exist");
  check_fault(with(one, "AAEC", "AA"), "file:5: ");
  check_fault(one.substr(0, one.size() - 5), "truncated");
}

}  // namespace
}  // namespace exact4
