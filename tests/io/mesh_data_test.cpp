#include <tests/support/catch.hpp>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <set>
#include <sstream>
#include <tuple>

#include <exact4/io/detail/mesh_formats.hpp>
#include <exact4/io/read.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/volume.hpp>
#include <exact4/structures/pairs.hpp>
#include <tests/support/environment.hpp>

using namespace exact4;

namespace {

std::string path_of(const std::string& name) { return test::data_folder() + "/meshes/" + name; }

}  // namespace

TEST_CASE("every listed file loads closed, with its volume", "[data]") {
  const std::set<std::string> with_star_cells{
      "miratope-rs/Stellated_hecatonicosachoron.off",
      "miratope-rs/Great_grand_stellated_hecatonicosachoron.off",
      "miratope-rs/Quasitruncated_tesseract.off", "polytopeviewer/Gashi.off"};
  std::ifstream list(path_of("volumes.tsv"));
  std::string name;
  std::getline(list, name);
  int files = 0;
  for (double expected = 0; list >> name >> expected; ++files) {
    CAPTURE(name);
    const auto [mesh, info] = read_mesh_file(path_of(name), {.signed_cells = true});
    CHECK(is_closed(mesh));
    CHECK(is_oriented(mesh.corners_per_simplex == 5 ? boundary(mesh) : mesh));
    CHECK(std::abs(winding_volume(mesh).to_double() / expected - 1) < 1e-4);
    CHECK((info.star_cell_count > 0) == with_star_cells.contains(name));
    if (info.star_cell_count > 0) {
      CHECK_THROWS_WITH(read_mesh_file(path_of(name)), EXACT4_CONTAINS("crosses itself"));
    }
    CHECK(info.warnings.empty());
    CHECK(to_shapes(mesh).is_double());
  }
  CHECK(files == 24);
}

TEST_CASE("the other files in four dimensions load", "[data]") {
  CHECK(read_mesh_file(path_of("geomview/simplex.off")).mesh.size() == 10);
  CHECK(read_mesh_file(path_of("4do-lib/example.4do")).mesh.size() == 1);
  const MeshFile squares = read_mesh_file(path_of("geomview/hypercube.off"));
  CHECK((squares.mesh.size() == 24 && squares.info.cell_count == 12));
  const MeshFile medit = read_mesh_file(path_of("avro/cube-cylinder.mesh"));
  CHECK((medit.mesh.size() == 952 && is_closed(boundary(medit.mesh))));
  CHECK(medit.info.space_dimension == 3);
}

TEST_CASE("the 3D files load", "[data]") {
  // The counts are those of meshio.
  using Row = std::tuple<std::string, std::size_t, std::size_t>;
  for (const auto& [name, vertices, simplices] :
       std::vector<Row>{{"meshes/scikit-fem/box.msh", 358, 1105},
                        {"meshes/scikit-fem/cube_oriented_sub.msh", 81, 184},
                        {"meshes/scikit-fem/cuubat.msh", 419, 1391},
                        {"meshes/scikit-fem/beams.msh", 289, 851},
                        {"meshes/swept-volume/init.msh", 125, 320},
                        {"meshes/mfem-4d_dev/escher.vtk", 26, 42},
                        {"ccd-scenes/cloth-ball/frame0.ply", 46598, 92230},
                        {"ccd-scenes/armadillo-rollers/frame1.ply", 12135, 24242},
                        {"ccd-scenes/cloth-funnel/frame1.ply", 9450, 18484}}) {
    CAPTURE(name);
    const auto [mesh, info] = read_mesh_file(test::data_folder() + "/" + name);
    CHECK((mesh.vertices.size() == vertices && mesh.size() == simplices));
    CHECK((info.space_dimension == 3 && info.warnings.empty()));
    if (mesh.corners_per_simplex == 4) CHECK(is_closed(boundary(mesh)));
  }
}

TEST_CASE("files that cannot be read are refused by name", "[data]") {
  CHECK_THROWS_WITH(read_simplices(path_of("engine4d/Hexateron.off")), EXACT4_CONTAINS(":1: 5OFF"));
}

TEST_CASE("the broken MFEM file is refused at its first bad line, and loads once mended",
          "[data]") {
  const std::string path = path_of("mfem-psu/MMCP_4Dc_Aiso_1.MFEM");
  std::ifstream lines(path);
  detail::SourceFile mended{"mended", ""};
  std::size_t first_bad = 0;
  std::string line;
  for (std::size_t number = 1; std::getline(lines, line); ++number) {
    if (number >= 8 && number < 8 + 42170) {
      std::istringstream row(line);
      line = "1 7";
      for (int column = 0, value = 0; row >> value; ++column) {
        if (column < 2) continue;
        if (value >= 2440 && first_bad == 0) first_bad = number;
        line.append(" ").append(std::to_string(value - 15));
      }
    }
    mended.bytes.append(line).append("\n");
  }
  CHECK_THROWS_WITH(read_simplices(path),
                    EXACT4_CONTAINS(":" + std::to_string(first_bad) + ": vertex"));
  CHECK(boundary(detail::read_mesh_format(mended, {})->mesh).size() == 10500);
}

TEST_CASE("a ray from the centre through a vertex meets a convex polytope once, there", "[data]") {
  for (const std::string name :
       {"Hexacosichoron", "Hecatonicosachoron", "Omnitruncated_hecatonicosachoron"}) {
    const Mesh mesh = read_mesh_file(path_of("miratope-rs/" + name + ".off")).mesh;
    Shapes rays;
    for (const Point& vertex : mesh.vertices) rays.push_back(Ray(Point{}, vertex));
    for (const Engine engine : {Engine::scan, Engine::bvh}) {
      CAPTURE(name, engine_name(engine));
      const auto hits = Index(to_shapes(mesh), {.engine = engine}).all_hits(rays);
      const std::vector<Contact> once{{1, Rational(1)}};
      CHECK(static_cast<std::size_t>(std::count(hits.begin(), hits.end(), once)) == rays.size());
    }
  }
}

TEST_CASE("convex polytopes have no improper pair, and the grand 600-cell has", "[data]") {
  const auto crosses_itself = [](const std::string& name) {
    return Pairs::improper(Index(read_simplices(path_of(name + ".off")))).detect();
  };
  for (const char* name :
       {"miratope-rs/Hexacosichoron", "miratope-rs/Hecatonicosachoron",
        "polytopeviewer/Hecatonicosachoron", "miratope-rs/Omnitruncated_hecatonicosachoron",
        "miratope-rs/Truncated_pentachoron", "miratope-js/Runcinated_icositetrachoron",
        "miratope-js/Bialternatosnub_2-4_duoprism"}) {
    CAPTURE(name);
    CHECK_FALSE(crosses_itself(name));
  }
  CHECK(crosses_itself("miratope-rs/Grand_hexacosichoron"));
}
