// CGAL's corefinement with exact constructions, as a second opinion on Booleans in R^3.
#include <tests/support/catch.hpp>

#include <sstream>

#define CGAL_DISABLE_ROUNDING_MATH_CHECK
#define CGAL_NDEBUG
#include <CGAL/Exact_predicates_exact_constructions_kernel.h>
#include <CGAL/Polygon_mesh_processing/corefinement.h>
#include <CGAL/Surface_mesh.h>

#include <exact4/io/read.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/volume.hpp>
#include <tests/support/environment.hpp>

namespace exact4::test {
namespace {

using Kernel = CGAL::Exact_predicates_exact_constructions_kernel;
using Surface = CGAL::Surface_mesh<Kernel::Point_3>;
using ExactNumber = Kernel::FT::Exact_type;

Surface to_surface(const Mesh& mesh) {
  Surface surface;
  for (const Point& vertex : mesh.vertices) {
    const auto [x, y, z, w] = vertex.to_doubles();
    surface.add_vertex({x, y, z});
  }
  for (std::size_t at = 0; at < mesh.corners.size(); at += 3) {
    const auto corner = [&](std::size_t k) { return Surface::Vertex_index(mesh.corners[at + k]); };
    surface.add_face(corner(0), corner(1), corner(2));
  }
  return surface;
}

Rational volume_of(const Surface& surface) {
  std::vector<ExactNumber> cones;
  for (const Surface::Face_index face : surface.faces()) {
    const auto edge = surface.halfedge(face);
    const auto at = [&](Surface::Vertex_index vertex) {
      return CGAL::exact(surface.point(vertex)) - CGAL::ORIGIN;
    };
    cones.push_back(CGAL::determinant(at(surface.source(edge)), at(surface.target(edge)),
                                      at(surface.target(surface.next(edge)))));
  }
  for (std::size_t step = 1; step < cones.size(); step *= 2) {
    for (std::size_t at = 0; at + step < cones.size(); at += 2 * step)
      cones[at] += cones[at + step];
  }
  std::ostringstream text;
  text << cones.at(0);
  return Rational(text.str()) / 6;
}

TEST_CASE("Booleans of the public meshes have the volumes of CGAL's", "[boolean][data]") {
  const std::string name = GENERATE("meshes/scikit-fem/box.msh", "meshes/scikit-fem/beams.msh",
                                    "meshes/scikit-fem/cuubat.msh", "meshes/swept-volume/init.msh",
                                    "ccd-scenes/armadillo-rollers/frame0.ply");
  CAPTURE(name);
  const Mesh first = Solid(read_mesh_file(data_folder() + '/' + name).mesh).tetrahedra();
  const Mesh second =
      round_to_doubles(Transform::rotation(0, 1, 9)
                           .then(Transform::rotation(1, 2, 4))
                           .then(Transform::translation({0.02, 0.01, 0.03, 0}))(first));
  Surface one = to_surface(first), other = to_surface(second), rest;
  REQUIRE(CGAL::Polygon_mesh_processing::corefine_and_compute_difference(one, other, rest));
  const Rational ours =
      winding_volume(boolean(Operation::subtract, {Solid(first), Solid(second)}).mesh);
  const bool are_equal = ours == volume_of(rest);
  CHECK(are_equal);
  CHECK(ours.to_double() < winding_volume(first).to_double());
}

}  // namespace
}  // namespace exact4::test
