#include <tests/support/catch.hpp>

#include <exact4/io/detail/mesh_formats.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/interrupt.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/volume.hpp>
#include <tests/support/scratch.hpp>

using namespace exact4;

namespace {

using Indices = std::vector<std::uint32_t>;

std::optional<MeshFile> parse(const std::string& text) {
  return detail::read_mesh_format({"file", text}, {});
}

std::string edited(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

void check_refused(const std::string& text, const std::string& message) {
  CAPTURE(text);
  CHECK_THROWS_WITH(parse(text), EXACT4_CONTAINS(message));
}

const std::string corner_points = "0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n";

// A pyramid over a square pyramid, so that one face and two cells need cutting.
const std::string stella =
    "# first\n4OFF\n6 13 0 6#counts\n"
    "0 0 0 0\n1 0 0 0\n1 1 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n\n# Faces\n"
    "4 0 1 2 3 255 0 0\n3 0 1 4\n3 1 2 4\n3 2 3 4\n3 3 0 4\n3 0 1 5\n3 1 2 5\n3 2 3 5\n3 3 0 5\n"
    "3 0 4 5\n3 1 4 5\n3 2 4 5\n3 3 4 5\n"
    "5 0 1 2 3 4 .5 .5 .5\n4 1 5 9 10\n4 2 6 10 11\n4 3 7 11 12\n4 4 8 12 9\n5 0 5 6 7 8";

const std::string mfem =
    "MFEM mesh v1.0\n\n# comment\ndimension\n4\nelements\n1\n1 7 0 1 2 4 3\n"
    "boundary\n1\n1 4 0 1 2 3\nvertices\n5\n4\n" +
    corner_points;

const std::string medit =
    "MeshVersionFormatted 2\nDimension\n4 Vertices 5\n0 0 0 0 7 1 0 0 0 -1\n0 1 0\n0 0\n"
    "0 0 1 0 0\n0 0 0 1 0\nCorners 2 1 2\nTetrahedra 1 1 2 3 4 9\nPentatopes 1\n1 2 3 5 4 0\nEnd";

const std::string four_do = "# first\n4do 1\nv 1 2 3 4\nV 1 0 0 0\nv 0 1 0 0\nv 0 0 1 0\nt 0 1 3 2";

TEST_CASE("a last number that may be cut short gets a warning, where nothing else would show it") {
  const std::string vertices = "0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 12";
  for (const std::string& text :
       {"MFEM mesh v1.0\ndimension 4\nelements 1\n1 8 0 1 2 3 4\nboundary 0\nvertices 5 4\n" +
            vertices,
        std::string("4DO 1\nv 0 0 0 0\nv 0 0 0 1\nt 0 0 0 1")}) {
    const test::Scratch scratch;
    CHECK(read_mesh_file(scratch.write("whole", text + "\n")).info.warnings.empty());
    CHECK_THAT(read_mesh_file(scratch.write("cut", text)).info.warnings.at(0),
               EXACT4_CONTAINS("may be truncated"));
  }
}

TEST_CASE("the cutting of faces and of cells can be cancelled") {
  const std::string vertices = "0 0 0 0\n2 1 0 0\n4 0 0 0\n2 3 0 0\n";
  for (const std::string& text : {"4OFF\n4 1 0\n" + vertices + "4 0 1 2 3\n",
                                  "4OFF\n4 1 0 1\n" + vertices + "3 0 1 2\n2 0 0\n"}) {
    const test::Scratch scratch;
    const std::string path = scratch.write("in.off", text);
    CHECK_NOTHROW(read_mesh_file(path));
    const InterruptScope scope([] { throw std::logic_error("cancelled"); });
    CHECK_THROWS_WITH(read_mesh_file(path), "cancelled");
  }
}

}  // namespace

TEST_CASE("4OFF with cells is cut, oriented and numbered by cell") {
  const auto [mesh, info] = *parse(stella);
  CHECK((info.format == "4OFF" && info.cell_count == 6 && info.star_cell_count == 0));
  CHECK(info.cell_of_simplex == Indices{0, 0, 1, 2, 3, 4, 5, 5});
  CHECK(is_oriented(mesh));
  CHECK(volume(mesh) == Rational(1, 12));
}

TEST_CASE("4OFF without cells is triangles") {
  const auto [mesh, info] =
      *parse("4OFF 5 3 9\n" + corner_points + "3 2 1 0 .5 0 1\n4 0 1 2 3 7\n2 3 4");
  CHECK(mesh.corners_per_simplex == 3);
  CHECK(info.cell_of_simplex == Indices{0, 1, 1, 2});
  CHECK(Indices(mesh.corners.begin(), mesh.corners.begin() + 3) == Indices{2, 1, 0});
}

TEST_CASE("an edited file of ordered cells is read as any other 4OFF") {
  const std::string comment = "# exact4: the cell a b c d lists its faces as abc abd acd bcd\n";
  CHECK(volume(parse(comment + stella)->mesh) == Rational(1, 12));
}

TEST_CASE("bad 4OFF is refused with its line") {
  check_refused(edited(stella, "6 13", "99999999999 13"), "file:3: the file is too short");
  check_refused(edited(stella, "0 6#", "0 5#"), "file:30: the file has more rows");
  check_refused(edited(stella, "0 6#", "0 7#"), "ends after 6 of 7 cells");
  check_refused(edited(stella, "1 1 0 0", "1 1 0 0 0"), "file:6: unexpected '0'");
  check_refused(edited(stella, "1 1 0 0", "1 nan 0 0"), "file:6:");
  check_refused(edited(stella, "3 0 1 4", "3 0 1 6"), "file:13: vertex 6 does not exist");
  check_refused(edited(stella, "3 0 1 4", "3 0 -1 4"), "file:13:");
  check_refused(edited(stella, "3 0 1 4", "0"), "file:13: a face or cell cannot be empty");
  check_refused(edited(stella, "4 1 5 9 10", "4 1 5 9 13"), "file:26: face 13 does not exist");
  check_refused(edited(stella, "4 1 5 9 10", "4 1 5 9 11"), "file:26: cell 1 is not closed");
}

TEST_CASE("4DO follows tformat and orient") {
  for (const std::string line :
       {"t 0 1 3 2", "tformat v/co/vn\nt 0/9/9 1/9/9 3/9/9 2/9/9", "TFORMAT CO V\nT 9 0 1 3 2",
        "tformat co vn/v\nt 9 8/0 8/1 8/3 8/2",
        "vn 0 0 0 1\nusemtl x\nt 0 1 3 2 # last\np 0 1\nc 0"}) {
    CHECK(parse(edited(four_do, "t 0 1 3 2", line))->mesh.corners == Indices{0, 1, 3, 2});
  }
  CHECK(parse(edited(four_do, "1\n", "1\norient -Y W +x -Z\n"))->mesh.vertices[0] ==
        Point{-2, 4, 1, -3});
}

TEST_CASE("bad 4DO is refused with its line") {
  check_refused(edited(four_do, "4do 1", "4DO 7"), "file:2: 4DO version '7'");
  check_refused(edited(four_do, "1\n", "1\norient X Y Z X\n"), "file:3: orient must name each");
  check_refused(four_do + "\norient X Y Z W", "file:8: orient must come before");
  check_refused(four_do + "\nf 0 1 2", "file:8: 'f' is no command");
  check_refused(four_do + "\nt 0 1 2 4\nt 0 1 2 5", "file:8: vertex 4 does not exist");
  check_refused(four_do + "\nt 0 1 2 4294967296", "file:8: vertex 4294967296 does not exist");
  check_refused(four_do + "\nt 0 0 1 2 3", "file:8: unexpected '3'");
  check_refused(four_do + "\nt 0/0 1/1 2/2 3/3", "does not match tformat");
  check_refused(four_do + "\ntformat vn/co", "must hold v");
}

TEST_CASE("MFEM and Medit give their pentatopes as listed") {
  for (const std::string& text :
       {mfem, edited(mfem, "1 7", "1 6"), edited(mfem, "1 7", "1 8"), medit}) {
    const Mesh mesh = parse(text)->mesh;
    CHECK(mesh.corners == Indices{0, 1, 2, 4, 3});
    CHECK(volume(mesh) == Rational(1, 24));
  }
}

TEST_CASE("a Medit mesh in three dimensions lies at w = 0") {
  const auto [mesh, info] = *parse("Dimension 3 Vertices 2 1 2 3 9 4 5 6 9 Edges 1 2 1 0 End");
  CHECK(to_shapes(mesh) == Shapes{Simplex{{4, 5, 6, 0}, {1, 2, 3, 0}}});
  CHECK(info.space_dimension == 3);
}

TEST_CASE("bad MFEM and Medit are refused with their line") {
  check_refused(edited(mfem, "mesh", "NURBS mesh"), "file:1: 'MFEM NURBS mesh v1.0'");
  check_refused(edited(mfem, "n\n4", "n\n5"), "file:5: an MFEM mesh must have dimension 1 to 4");
  check_refused(edited(mfem, "1 7", "1 5"), "file:8: geometry code 5");
  check_refused(edited(mfem, "4 3\n", "4 3 2 1\n"), "only pentatopes");
  check_refused(edited(mfem, "4 3\n", "5 3\n"), "file:8: vertex 5 does not exist");
  check_refused(edited(mfem, "5\n4\n", "5\nnodes\n"), "curved");
  check_refused(mfem + "1 1 1 1", "file:20: unexpected '1' after the last vertex");
  check_refused(edited(medit, "1 2 3 5", "0 2 3 5"), "file:12: vertex 0 does not exist");
  check_refused(edited(medit, "1 2 3 5", "1 2 3 6"), "file:12: vertex 6 does not exist");
  check_refused(edited(medit, "Pentatopes 1", "Pentatopes 0"), "more rows than its count");
  check_refused(edited(medit, "Pentatopes", "Hexahedra"), "file:11: 'Hexahedra' cannot be read");
  check_refused(edited(medit, "End", "Vertices 0"), "a second section");
}

TEST_CASE("an unknown Medit section is an error, as it may hold elements") {
  const std::string renamed = edited(medit, "Pentatopes", "Pentachora");
  check_refused(renamed, "file:11: the section 'Pentachora' is unknown");
  check_refused(edited(renamed, "Tetrahedra 1 1 2 3 4 9", ""), "'Pentachora' is unknown");
  check_refused(edited(medit, "Corners", "Polyhedra"), "'Polyhedra' is unknown");
}

TEST_CASE("no truncated file passes in silence") {
  for (const std::string& whole : {stella, mfem.substr(0, mfem.size() - 1), medit}) {
    for (std::size_t size = 24; size < whole.size(); ++size) {
      CAPTURE(whole.substr(0, size));
      try {
        const std::vector<std::string> warnings =
            parse(whole.substr(0, size)).value().info.warnings;
        CHECK_THAT(warnings.empty() ? "" : warnings.back(), EXACT4_CONTAINS("truncated"));
      } catch (const FileError& error) {
        CHECK(error.line() > 0);
      }
    }
  }
}

TEST_CASE("other formats are refused by name, and tables are left alone") {
  check_refused("5OFF\n1 0 0 0 0\n0 0 0 0 0", "file:1: 5OFF");
  check_refused("4nOFF\n", "4nOFF");
  check_refused("$NOD\n1\n", "Gmsh format 1");
  check_refused("v 1 2 3 4\n", "'4DO 1'");
  for (const std::string title :
       {"", "v x y z", "solid parts", "Dimension 4", "MFEM results", "CUTOFF", "ply"}) {
    CHECK_FALSE(parse(title + "\n1 2 3 4\n").has_value());
  }
}
