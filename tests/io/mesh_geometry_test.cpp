#include <tests/support/catch.hpp>

#include <algorithm>
#include <array>
#include <sstream>

#include <exact4/io/read.hpp>
#include <exact4/io/read_frames.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/oracle/scene.hpp>
#include <tests/support/scratch.hpp>

// No reader loses any geometry, or invents any.
namespace exact4::test {
namespace {

using Indices = std::vector<std::uint32_t>;
using Corner = std::array<long, 2>;
using Polygon = std::vector<Corner>;

MeshFile read(const std::string& text, const ReadOptions& options = {}) {
  return read_mesh_file(Scratch().write("file", text), options);
}

const std::string six_points = "0 0 0\n1 0 0\n0 1 0\n0 0 1\n5 5 5\n6 6 6\n";

std::string with_prefix(const std::string& prefix, const std::string& rows) {
  std::istringstream lines(rows);
  std::string text;
  for (std::string line; std::getline(lines, line);) text.append(prefix).append(line).append("\n");
  return text;
}

std::string ply(const std::string& elements, const std::string& rows) {
  return "ply\nformat ascii 1.0\nelement vertex 6\nproperty float x\nproperty float y\n"
         "property float z\n" +
         elements + "end_header\n" + six_points + rows;
}

std::string vtk(const std::string& sections) {
  return "# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS 6 float\n" + six_points +
         sections;
}

std::string gmsh2(const std::string& elements) {
  return "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n6\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n"
         "5 5 5 5\n6 6 6 6\n$EndNodes\n$Elements\n" +
         std::to_string(std::ranges::count(elements, '\n')) + "\n" + elements + "$EndElements\n";
}

std::string medit(const std::string& sections) {
  return "Dimension 3 Vertices 6 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 5 5 5 0 6 6 6 0\n" + sections +
         " End\n";
}

/// In a slanted plane; `bend` moves every third corner off it.
std::string obj(const Polygon& polygon, double bend = 0) {
  std::ostringstream text;
  text.precision(17);
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const auto [x, y] = polygon[k];
    text << "v " << x + y << ' ' << static_cast<double>(2 * x - y) + (k % 3 == 0 ? bend : 0) << ' '
         << 3 * y << '\n';
  }
  text << 'f';
  for (std::size_t k = 1; k <= polygon.size(); ++k) text << ' ' << k;
  text << '\n';
  return text.str();
}

long twice_area(const Corner& a, const Corner& b, const Corner& c) {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/// For an anticlockwise polygon: areas add up to its own without their signs only if no triangle
/// sticks out.
void check_covered_once(const Polygon& polygon, const Mesh& mesh) {
  REQUIRE(mesh.size() == polygon.size() - 2);
  long uncovered = 0;
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    uncovered += twice_area({}, polygon[k], polygon[(k + 1) % polygon.size()]);
  }
  for (std::size_t at = 0; at < mesh.corners.size(); at += 3) {
    const std::uint32_t* ids = &mesh.corners[at];
    uncovered -= std::abs(twice_area(polygon[ids[0]], polygon[ids[1]], polygon[ids[2]]));
  }
  CHECK(uncovered == 0);
}

/// A band between two random staircases, with many collinear corners.
Polygon random_band(Random& random, long steps) {
  Polygon lower;
  Polygon upper;
  for (long x = 0; x < steps; ++x) {
    const long y = random.between(0, 4);
    lower.push_back({x, y});
    upper.push_back({x, y + random.between(1, 2)});
  }
  lower.insert(lower.end(), upper.rbegin(), upper.rend());
  std::ranges::rotate(lower, lower.begin() + random.between(0, steps));
  return lower;
}

const Polygon horseshoe{{0, 0}, {3, 0}, {3, 3}, {2, 3}, {2, 1}, {1, 1}, {1, 3}, {0, 3}};
const Polygon octagon{{1, 0}, {2, 0}, {3, 1}, {3, 2}, {2, 3}, {1, 3}, {0, 2}, {0, 1}};

TEST_CASE("loose edges and points follow the faces, and those that label a face are left out") {
  const std::string off = "OFF 6 5 0\n" + six_points;
  const std::string faces = "1 5\n2 3 4\n2 1 0\n1 4\n3 0 1 2\n";
  for (const std::string& text :
       {with_prefix("v ", six_points) + "p 6 5\nl 4 5\nl 2 1 3\nf 1 2 3\n", off + faces,
        ply("element face 5\nproperty list uchar int vertex_indices\n", faces),
        ply("element face 2\nproperty list uchar int vertex_indices\nelement edge 2\n"
            "property int vertex1\nproperty int vertex2\nproperty uchar red\n",
            "3 0 1 2\n1 5\n3 4 255\n2 0 255\n"),
        vtk("VERTICES 1 3\n2 5 0\nLINES 2 6\n2 3 4\n2 1 2\nPOLYGONS 1 4\n3 0 1 2\n"),
        gmsh2("1 15 2 7 1 6\n2 1 2 0 1 4 5\n3 1 2 0 2 1 2\n4 2 2 0 1 1 2 3\n")}) {
    CAPTURE(text);
    const auto [mesh, info] = read(text);
    CHECK(mesh.corners == Indices{0, 1, 2, 3, 4, 4, 5, 5, 5});
    CHECK((mesh.vertices.size() == 6 && info.cell_count == 3 && info.warnings.empty()));
  }
}

TEST_CASE("loose parts of solid meshes are flat tetrahedra") {
  const Indices expected{0, 1, 2, 3, 0, 1, 4, 4, 4, 5, 5, 5};
  CHECK(read(medit("Edges 3 5 6 0 5 1 0 3 4 0 Triangles 2 3 2 1 0 1 2 5 0 Tetrahedra 1 1 2 3 4 0"))
            .mesh.corners == expected);
  CHECK(read(gmsh2("1 1 0 5 6\n2 2 0 4 2 1\n3 2 0 1 2 5\n4 4 0 1 2 3 4\n")).mesh.corners ==
        expected);
  CHECK(read("4DO 1\n" + with_prefix("v 0 ", six_points) +
             "pformat co v/vt\np 9 0/9 3/9 4/9\nt 0 1 2 3\n")
            .mesh.corners == Indices{0, 1, 2, 3, 3, 4, 4, 4});
}

TEST_CASE("a file without faces is edges, or points") {
  const Mesh rods = read("OFF 6 2 0\n" + six_points + "1 5\n2 0 1\n").mesh;
  CHECK((rods.corners_per_simplex == 2 && rods.corners == Indices{0, 1, 5, 5}));
  CHECK(read("4OFF 6 0 0\n" + with_prefix("0 ", six_points)).mesh.size() == 6);
  CHECK(read("4DO 1\n" + with_prefix("v 0 ", six_points)).mesh.size() == 6);
}

TEST_CASE("elements that would be lost are refused") {
  CHECK_THROWS_WITH(read(gmsh2("1 4 0 1 2 3 4\n2 8 0 4 5 6\n")), EXACT4_CONTAINS("curved edge"));
  CHECK_THROWS_WITH(read(ply("element edge 1\nproperty int a\nproperty int b\n", "0 1\n")),
                    EXACT4_CONTAINS("needs properties vertex1 and vertex2"));
  CHECK_THROWS_WITH(
      read(ply("element tetra 1\nproperty list uchar int vertex_indices\n", "4 0 1 2 3\n")),
      EXACT4_CONTAINS("'tetra' cannot be read"));
  CHECK_THROWS_WITH(read("Dimension 3 Vertices 1 0 0 0 0\n"), EXACT4_CONTAINS("no End"));
}

TEST_CASE("Gmsh's elements count once, and its construction points not at all") {
  CHECK(read(gmsh2("1 4 2 1 1 1 2 3 4\n2 4 2 2 1 2 1 3 4\n")).mesh.corners == Indices{0, 1, 2, 3});
  CHECK(read(gmsh2("1 4 2 1 1 1 2 3 4\n2 4 2 1 1 1 2 3 4\n")).mesh.size() == 2);
  CHECK(read(gmsh2("1 15 2 0 1 6\n2 15 2 0 0 5\n3 1 2 0 1 1 2\n")).mesh.corners ==
        Indices{0, 1, 4, 4});
  CHECK(read("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n2 0 0 0\n1 0 0 0 0\n2 1 0 0 1 9\n"
             "$EndEntities\n$Nodes\n1 2 1 2\n0 1 0 2\n1\n2\n0 0 0\n1 0 0\n$EndNodes\n"
             "$Elements\n2 2 1 2\n0 1 15 1\n1 1\n0 2 15 1\n2 2\n$EndElements\n")
            .mesh.corners == Indices{1});
}

TEST_CASE("PLY's w is a coordinate") {
  const auto [mesh, info] = read(
      "ply\nformat ascii 1.0\nelement vertex 1\nproperty float w\nproperty float x\n"
      "property float y\nproperty float z\nend_header\n5 1 2 3\n");
  CHECK((mesh.vertices == std::vector<Point>{{1, 2, 3, 5}} && info.space_dimension == 4));
}

TEST_CASE("4DO's cells group its tetrahedra, which keep their order") {
  const std::string tetrahedra = "4DO 1\n" + with_prefix("v 0 ", six_points) +
                                 "t 0 1 2 3\nt 1 2 3 4\nt 0 1 2 4\nt 0 1 3 4\np 4 5\n";
  const auto [mesh, info] = read(tetrahedra + "c 3 0 3\nc 2\n");
  CHECK((info.cell_of_simplex == Indices{0, 2, 1, 0, 3} && info.cell_count == 4));
  CHECK(mesh.corners == read(tetrahedra).mesh.corners);
  CHECK_THROWS_WITH(read(tetrahedra + "c 4\n"), EXACT4_CONTAINS("file:13: tetrahedron 4 does not"));
  CHECK_THROWS_WITH(read(tetrahedra + "c 0\nc 0\n"),
                    EXACT4_CONTAINS("file:14: tetrahedron 0 is already"));
}

TEST_CASE("each polygon is one cell") {
  for (const std::string& text :
       {with_prefix("v ", six_points) + "l 5 6\nf 1 2 3 4\n", gmsh2("1 1 0 5 6\n2 3 0 1 2 3 4\n"),
        medit("Edges 1 5 6 0 Quadrilaterals 1 1 2 3 4 0"),
        vtk("LINES 1 3\n2 4 5\nPOLYGONS 1 5\n4 0 1 2 3\n")}) {
    const auto [mesh, info] = read(text);
    CHECK(mesh.corners == Indices{0, 1, 2, 0, 2, 3, 4, 5, 5});
    CHECK((info.cell_of_simplex == Indices{0, 0, 1} && info.cell_count == 2));
  }
}

TEST_CASE("a convex polygon is a fan from its first corner") {
  for (const double bend : {0.0, 0.01}) {
    CHECK(read(obj(octagon, bend)).mesh.corners ==
          Indices{0, 1, 2, 0, 2, 3, 0, 3, 4, 0, 4, 5, 0, 5, 6, 0, 6, 7});
  }
}

TEST_CASE("polygons that are concave, collapsed or touch themselves are covered just once") {
  for (Polygon polygon : std::vector<Polygon>{
           horseshoe,
           {{0, 0},
            {1000000000, 0},
            {1000000000, 1000000000},
            {0, 1000000000},
            {0, 2},
            {1, 2},
            {1, 1},
            {0, 1}},
           {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}},
           {{0, 0}, {2, 1}, {2, 1}, {4, 0}, {2, 4}},
           {{0, 0}, {2, 0}, {5, -1}, {2, 0}, {2, 2}},
           {{0, 0}, {4, 0}, {4, 2}, {2, 0}, {0, 2}},
           {{0, 0}, {2, 0}, {1, 0}, {5, 0}}}) {
    for (std::size_t start = 0; start < polygon.size(); ++start) {
      CAPTURE(polygon);
      check_covered_once(polygon, read(obj(polygon)).mesh);
      std::ranges::rotate(polygon, polygon.begin() + 1);
    }
  }
}

TEST_CASE("random polygons of any size are covered just once, also when slightly bent") {
  Random random(1);
  for (int round = 0; round < rounds(40); ++round) {
    const Polygon polygon = random_band(random, round == 0 ? 3000 : 2 + round % 40);
    CAPTURE(round);
    check_covered_once(polygon, read(obj(polygon, round % 2 * 1e-6)).mesh);
  }
}

TEST_CASE("a face that crosses itself is refused with its line, unless a signed sum will do") {
  const std::string bow = "0 0 0\n1 0 1\n1 0 0\n0 0 1\n";
  for (const auto& [text, place] : std::vector<std::pair<std::string, std::string>>{
           {with_prefix("v ", bow) + "f 1 2 3\nf 1 2 3 4\n", "file:6: this face"},
           {"OFF 4 1 0\n" + bow + "4 0 1 2 3\n", "file:6: this face"},
           {"4OFF 4 1 0\n" + with_prefix("0 ", bow) + "4 0 1 2 3\n", "file:6: face 0"},
           {"# vtk DataFile Version 3.0\nt\nASCII\nDATASET POLYDATA\nPOINTS 4 float\n" + bow +
                "POLYGONS 2 9\n4 0 1 2 3\n3 0 1 2\n",
            "file:11: this face"}}) {
    CAPTURE(text);
    CHECK_THROWS_WITH(read(text), EXACT4_CONTAINS(place) && EXACT4_CONTAINS("--signed-cells"));
    CHECK(read(text, {.signed_cells = true}).info.star_cell_count == 1);
  }
}

TEST_CASE("all frames get the first one's cut") {
  const Scratch folder;
  const std::string diagonal = "l 1 3\n";
  Polygon crossed = octagon;
  std::swap(crossed[1], crossed[5]);
  const std::string first = folder.write("0", obj(horseshoe) + diagonal);
  const std::vector paths{first, folder.write("1", obj(octagon) + diagonal),
                          folder.write("2", obj(crossed) + diagonal)};
  for (const MeshFile& frame : read_frame_files(paths)) {
    CHECK(frame.mesh.corners == read_mesh_file(first).mesh.corners);
  }
  CHECK_THROWS_WITH(read_frame_files(std::vector{paths[2], first}),
                    EXACT4_CONTAINS("crosses itself"));

  std::string other = obj(octagon) + diagonal;
  other.replace(other.find("7 8\n"), 3, "8 7");
  CHECK_THROWS_WITH(read_frame_files(std::vector{first, folder.write("3", other)}),
                    EXACT4_CONTAINS("do not match"));
}

}  // namespace
}  // namespace exact4::test
