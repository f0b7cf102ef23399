#include <tests/support/catch.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <random>
#include <sstream>

#include <exact4/io/read.hpp>
#include <exact4/kernel/error.hpp>
#include <tests/support/environment.hpp>
#include <tests/support/scratch.hpp>

using namespace exact4;

namespace {

using Indices = std::vector<std::uint32_t>;
using Size = std::uint64_t;

enum class Form { text, little, big };

/// Spells a file whose values are text or binary.
struct Writer {
  Form form;
  std::string bytes = {};

  template <class... Values>
  Writer& row(Values... values) {
    (put(values), ...);
    if (form == Form::text) bytes += '\n';
    return *this;
  }
  Writer& words(const std::string& text) {
    bytes += text;
    return *this;
  }

  template <class Value>
  void put(Value value) {
    if (form == Form::text) {
      std::ostringstream text;
      text.precision(17);
      text << +value << ' ';
      bytes += text.str();
      return;
    }
    auto raw = std::bit_cast<std::array<char, sizeof value>>(value);
    if ((form == Form::big) != (std::endian::native == std::endian::big)) std::ranges::reverse(raw);
    bytes.append(raw.begin(), raw.end());
  }
};

// 0.1 is no float, and the vertices are in no sorted order.
constexpr std::array<std::array<double, 3>, 5> places{
    {{0.1, 0, 1}, {0, 0, 0}, {1, 0, 0}, {0, -1e300, 0}, {1, 1, 1}}};
const Indices triangles{2, 1, 0, 4, 3, 0};
const Indices tetrahedra{2, 1, 0, 3, 4, 3, 0, 2};
const std::string text_places = "0.1 0 1\n0 0 0\n1 0 0\n0 -1e300 0\n1 1 1\n";

std::string ply(Form form) {
  constexpr std::array names{"ascii", "binary_little_endian", "binary_big_endian"};
  Writer file{form};
  file.words("ply\nformat ").words(names[static_cast<std::size_t>(form)]);
  file.words(
      " 1.0\ncomment any\nelement vertex 5\nproperty double x\nproperty uchar red\n"
      "property double y\nproperty double z\nelement face 2\n"
      "property list uchar int vertex_indices\nproperty float quality\nend_header\n");
  for (const auto& [x, y, z] : places) file.row(x, std::uint8_t{200}, y, z);
  return file.row(std::uint8_t{3}, 2, 1, 0, 0.5F).row(std::uint8_t{3}, 4, 3, 0, 0.5F).bytes;
}

Writer gmsh_header(const std::string& version, Form form) {
  Writer file{form};
  file.words("$MeshFormat\n" + version + (form == Form::text ? " 0 8\n" : " 1 8\n"));
  if (form != Form::text) file.row(1).words("\n");
  return file.words("$EndMeshFormat\n$PhysicalNames\n1\n3 1 \"a b\"\n$EndPhysicalNames\n$Nodes\n");
}

// The nodes' tags are 50, 40, ... 10.
std::string gmsh2(Form form) {
  Writer file = gmsh_header("2.2", form).words("5\n");
  for (int tag = 60; const auto& [x, y, z] : places) file.row(tag -= 10, x, y, z);
  file.words("\n$EndNodes\n$Elements\n3\n");
  if (form == Form::text) {
    file.words("1 2 0 10 20 30\n2 4 2 7 7 30 40 50 20\n3 4 2 7 7 10 20 50 30");
  } else {
    file.row(2, 1, 0, 1, 10, 20, 30).row(4, 2, 2, 2, 7, 7, 30, 40, 50, 20, 3, 7, 7, 10, 20, 50, 30);
  }
  return file.words("\n$EndElements\n").bytes;
}

std::string gmsh4(Form form) {
  Writer file = gmsh_header("4.1", form).row(Size{2}, Size{5}, Size{10}, Size{50});
  file.row(1, 9, 1, Size{1}).row(Size{50}).row(0.1, 0.0, 1.0, 0.75);
  file.row(3, 1, 0, Size{4}).row(Size{40}).row(Size{30}).row(Size{20}).row(Size{10});
  for (const auto& [x, y, z] : std::span(places).subspan(1)) file.row(x, y, z);
  file.words("\n$EndNodes\n$Elements\n").row(Size{2}, Size{3}, Size{1}, Size{3});
  file.row(0, 1, 15, Size{1}).row(Size{1}, Size{10}).row(3, 1, 4, Size{2});
  file.row(Size{2}, Size{30}, Size{40}, Size{50}, Size{20});
  file.row(Size{3}, Size{10}, Size{20}, Size{50}, Size{30});
  return file.words("\n$EndElements\n").bytes;
}

Writer vtk_points(Form form, const std::string& dataset) {
  Writer file{form};
  file.words("# vtk DataFile Version 4.2\n4OFF\n").words(form == Form::text ? "ASCII" : "BINARY");
  file.words("\nDATASET " + dataset + "\nFIELD f 1\nTIME 1 1 double\n").row(2.5);
  file.words("\nPOINTS 5 double\n");
  for (const auto& [x, y, z] : places) file.row(x, y, z);
  return file;
}

std::string vtk_grid(Form form, bool has_offsets) {
  Writer file = vtk_points(form, "UNSTRUCTURED_GRID");
  if (has_offsets) {
    file.words("\nMETADATA\nINFORMATION 0\n\nCELLS 4 11\nOFFSETS vtktypeint64\n");
    file.row(Size{0}, Size{4}, Size{7}, Size{11}).words("\nCONNECTIVITY int\n");
    file.row(2, 1, 0, 3, 0, 1, 2, 4, 3, 0, 2);
  } else {
    file.words("\nCELLS 3 14\n").row(4, 2, 1, 0, 3).row(3, 0, 1, 2).row(4, 4, 3, 0, 2);
  }
  return file.words("\nCELL_TYPES 3\n").row(10, 5, 10).bytes;
}

std::string vtk_surface(Form form) {
  return vtk_points(form, "POLYDATA").words("\nPOLYGONS 2 8\n").row(3, 2, 1, 0, 3, 4, 3, 0).bytes;
}

const std::string obj =
    "mtllib a.mtl\no thing\nv 0.1 0 1\nv 0 0 0 1\nv 1 0 0 .5 .5 .5\nvn 0 0 1\nf 3/1/1 2//1 1/1\n"
    "v 0 -1e300 0\nv 1 1 1\ns off\nf -1 -2 \\\n 1\n";
const std::string off = "OFF\n# counts\n5 2 0\n" + text_places + "3 2 1 0 255 0 0\n3 4 3 0\n";
const std::string text_stl =
    "solid a b\nfacet normal 0 0 nan\nouter loop\nvertex 1 0 0\nvertex 0 0 0\nvertex 0 2.5 0\n"
    "endloop\nendfacet\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1 0 0\nvertex 0 0 7\n"
    "endloop\nendfacet\nendsolid a b\n";

std::string binary_stl() {
  Writer file{Form::little, "solid, as some exporters begin"};
  file.bytes.resize(80, ' ');
  file.row(2, 0.F, 0.F, 1.F, 1.F, 0.F, 0.F, 0.F, 0.F, 0.F, 0.F, 2.5F, 0.F, std::uint16_t{0});
  return file.row(0.F, 0.F, 1.F, 0.F, 0.F, 0.F, 1.F, 0.F, 0.F, 0.F, 0.F, 7.F, std::uint16_t{9})
      .bytes;
}

struct Sample {
  std::string format;
  std::string bytes;
  Indices corners;
};

std::vector<Sample> samples() {
  std::vector<Sample> all{{"OBJ", obj, triangles}, {"OFF", off, triangles}};
  for (const Form form : {Form::text, Form::little, Form::big}) {
    all.push_back({"PLY", ply(form), triangles});
    all.push_back({"Gmsh", gmsh2(form), tetrahedra});
    all.push_back({"Gmsh", gmsh4(form), tetrahedra});
    if (form == Form::little) continue;
    all.push_back({"VTK", vtk_grid(form, false), tetrahedra});
    all.push_back({"VTK", vtk_grid(form, true), tetrahedra});
    all.push_back({"VTK", vtk_surface(form), triangles});
  }
  return all;
}

MeshFile read(const std::string& bytes, const std::string& name = "file") {
  return read_mesh_file(test::Scratch().write(name, bytes));
}

void check_sample(const MeshFile& file, const std::string& format, const Indices& corners) {
  std::vector<Point> expected;
  expected.reserve(places.size());
  for (const auto& [x, y, z] : places) expected.emplace_back(x, y, z, 0);
  CHECK(file.mesh.vertices == expected);
  CHECK(file.mesh.corners == corners);
  CHECK((file.info.format == format && file.info.space_dimension == 3 && file.mesh.size() == 2));
  CHECK(file.info.warnings.empty());
}

std::string edited(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

void check_refused(const std::string& bytes, const std::string& message,
                   const std::string& name = "file") {
  CAPTURE(bytes);
  CHECK_THROWS_WITH(read(bytes, name), EXACT4_CONTAINS(message));
}

}  // namespace

TEST_CASE("3D formats keep their doubles and their order, as text and in binary") {
  for (const auto& [format, bytes, corners] : samples()) {
    CAPTURE(bytes);
    check_sample(read(bytes), format, corners);
    if (bytes.find('\0') != std::string::npos) continue;
    std::string from_windows = "\xef\xbb\xbf";
    for (const char c : bytes) from_windows += c == '\n' ? "\r\n" : std::string(1, c);
    check_sample(read(from_windows), format, corners);
  }
}

TEST_CASE("STL's equal points are joined, in order of first use") {
  for (const std::string& bytes : {text_stl, binary_stl()}) {
    const Mesh mesh = read(bytes).mesh;
    CHECK(mesh.corners == Indices{0, 1, 2, 1, 0, 3});
    CHECK(mesh.vertices == std::vector<Point>{{1, 0, 0, 0}, {}, {0, 2.5, 0, 0}, {0, 0, 7, 0}});
  }
}

TEST_CASE("TetGen is read from either file, with ids from 0 or 1") {
  const test::Scratch folder;
  const std::string nodes =
      "5 3 0 1\n1 0.1 0 1 9\n2 0 0 0 9\n3 1 0 0 9\n4 0 -1e300 0 9\n5 1 1 1 9\n";
  const std::string node_path = folder.write("a.1.node", nodes + "# made by hand\n");
  CHECK_THROWS_WITH(read_mesh_file(node_path), EXACT4_CONTAINS("a.1.ele"));
  const std::string element_path = folder.write("a.1.ele", "2 4 1\n1 3 2 1 4 7\n2 5 4 1 3 7\n");
  check_sample(read_mesh_file(node_path), "TetGen", tetrahedra);
  check_sample(read_mesh_file(element_path), "TetGen", tetrahedra);
  folder.write("a.1.node", "5\n0 0.1 0 1\n1 0 0 0\n2 1 0 0\n3 0 -1e300 0\n4 1 1 1\n");
  CHECK_THROWS_WITH(read_mesh_file(node_path), EXACT4_CONTAINS("ele:3: vertex 5 does not exist"));
  folder.write("a.1.ele", "2\n0 2 1 0 3\n1 4 3 0 2\n");
  check_sample(read_mesh_file(node_path), "TetGen", tetrahedra);
  folder.write("a.1.ele", "4000000000\n0 2 1 0 3\n");
  CHECK_THROWS_WITH(read_mesh_file(node_path), EXACT4_CONTAINS("too short"));
  folder.write("a.1.ele", "0 8 0\n");
  CHECK_THROWS_WITH(read_mesh_file(node_path), EXACT4_CONTAINS("8 nodes"));
}

TEST_CASE("bad 3D files are refused with their place") {
  const std::string huge = "4000000000";
  for (const Form form : {Form::text, Form::big}) {
    check_refused(edited(ply(form), "vertex 5", "vertex " + huge), "too short");
    check_refused(edited(ply(form), "face 2", "face 1"), "more data than its header counts");
    check_refused(edited(gmsh2(form), "$Nodes\n5", "$Nodes\n" + huge), "too short");
    check_refused(edited(gmsh2(form), "$Elements\n3", "$Elements\n" + huge), "too short");
    check_refused(edited(vtk_surface(form), "POINTS 5", "POINTS " + huge), "too short");
    check_refused(edited(vtk_surface(form), "2 8", "2 9"), "the 9 numbers announced");
    check_refused(edited(vtk_grid(form, true), "4 11", "4 12"), "must ascend from 0 to 12");
  }
  check_refused(edited(gmsh4(Form::text), "2 5 10", "2 " + huge + " 10"), "too short");
  check_refused(edited(gmsh4(Form::text), "2 5 10", "2 6 10"), "the section counts 6");
  check_refused(edited(gmsh4(Form::text), "4.1", "3"), "file:2: Gmsh format '3'");
  check_refused(edited(gmsh2(Form::text), "50 30", "50 31"), "file:21: node 31 does not exist");
  check_refused(edited(gmsh2(Form::text), "2 0 10", "7 0 40 50 10"), "file:19: element type 7");
  check_refused(edited(vtk_grid(Form::text, false), "10 5 10", "10 13 10"), "cell type 13");
  check_refused(edited(vtk_grid(Form::text, false), "10 5 10", "10 10 10"), "cannot have 3");
  check_refused(edited(off, "5 2", huge + " 2"), "file:3: the file is too short");
  check_refused(edited(off, "4 3 0", "5 3 0"), "file:10: vertex 5 does not exist");
  check_refused(edited(obj, "f -1", "f -6"), "file:11: vertex -6 does not exist");
  check_refused(edited(obj, "f 3/", "f 6/"), "file:7: vertex 6 does not exist");
  check_refused(edited(obj, "s off", "surf 0 1"), "file:10: 'surf'");
  check_refused(edited(text_stl, "0 2.5", "0 inf"), "file:6:");
  check_refused(binary_stl().replace(80, 4, "\xff\xff\xff\xff"), "the count is wrong", "a.stl");
}

TEST_CASE("no truncated 3D file passes in silence") {
  std::vector<Sample> all = samples();
  all.push_back({"STL", text_stl, {}});
  all.push_back({"STL", binary_stl(), {}});
  const test::Scratch folder;
  for (const auto& [format, bytes, corners] : all) {
    if (format == "OBJ") continue;  // It has no counts and no end.
    const std::string name = format == "STL" ? "a.stl" : "a";
    const Shapes whole = read_simplices(folder.write(name, bytes));
    for (std::size_t size = 0; size < bytes.size(); ++size) {
      CAPTURE(bytes.substr(0, size));
      try {
        const SimplexFile part = read_simplex_file(folder.write(name, bytes.substr(0, size)));
        CHECK((part.simplices == whole || !part.info.warnings.empty()));
      } catch (const FileError& error) {
        CHECK(error.file() == folder.path(name));
      }
    }
  }
}

TEST_CASE("a damaged 3D file gives a valid mesh or a FileError") {
  std::mt19937 random(1);
  const test::Scratch folder;
  for (const Sample& sample : samples()) {
    for (int round = 0; round < test::rounds(100); ++round) {
      std::string bytes = sample.bytes;
      bytes[random() % bytes.size()] = "0379- \n\x7f\xff"[random() % 10];
      CAPTURE(bytes);
      try {
        const Mesh mesh = read_mesh_file(folder.write("a", bytes)).mesh;
        CHECK_NOTHROW(to_shapes(mesh));
      } catch (const FileError& error) {
        CHECK(error.file() == folder.path("a"));
      }
    }
  }
}
