#include <bench/peer/meshers.hpp>

#include <CGAL/Delaunay_triangulation.h>
#include <CGAL/Delaunay_triangulation_2.h>
#include <CGAL/Delaunay_triangulation_3.h>
#include <CGAL/Epick_d.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <libqhull_r/libqhull_r.h>

#include <stdexcept>
#include <string>
#include <utility>

namespace exact4::bench::peer {
namespace {

using Kernel4 = CGAL::Epick_d<CGAL::Dimension_tag<4>>;

template <class Vertex, std::size_t... Axis>
std::vector<Vertex> to_vertices(const std::vector<double>& coordinates,
                                std::index_sequence<Axis...> axes) {
  std::vector<Vertex> vertices;
  vertices.reserve(coordinates.size() / axes.size());
  for (std::size_t at = 0; at < coordinates.size(); at += axes.size())
    vertices.emplace_back(coordinates[at + Axis]...);
  return vertices;
}

template <class Mesher>
void fill_4d(Mesher& mesher, const std::vector<double>& coordinates) {
  const auto points = to_vertices<Kernel4::Point_d>(coordinates, std::make_index_sequence<4>());
  mesher.insert(points.begin(), points.end());
}

std::size_t run_qhull(std::string command, std::size_t dimension, std::vector<double> coordinates) {
  qhT state;
  qh_zero(&state, stderr);
  const int status = qh_new_qhull(&state, static_cast<int>(dimension),
                                  static_cast<int>(coordinates.size() / dimension),
                                  coordinates.data(), False, command.data(), nullptr, stderr);
  const auto simplices =
      static_cast<std::size_t>(state.DELAUNAY ? state.num_good : state.num_facets);
  qh_freeqhull(&state, False);
  int pieces = 0, bytes = 0;
  qh_memfreeshort(&state, &pieces, &bytes);
  if (status != 0) throw std::runtime_error("Qhull failed");
  return simplices;
}

}  // namespace

std::size_t cgal_delaunay(std::size_t dimension, const std::vector<double>& coordinates) {
  if (dimension == 2) {
    const auto points =
        to_vertices<CGAL::Epick::Point_2>(coordinates, std::make_index_sequence<2>());
    return CGAL::Delaunay_triangulation_2<CGAL::Epick>(points.begin(), points.end())
        .number_of_faces();
  }
  if (dimension == 3) {
    const auto points =
        to_vertices<CGAL::Epick::Point_3>(coordinates, std::make_index_sequence<3>());
    const CGAL::Delaunay_triangulation_3<CGAL::Epick> mesh(points.begin(), points.end());
    std::vector<CGAL::Delaunay_triangulation_3<CGAL::Epick>::Cell_handle> outer;
    mesh.incident_cells(mesh.infinite_vertex(), std::back_inserter(outer));
    return mesh.number_of_cells() - outer.size();
  }
  CGAL::Delaunay_triangulation<Kernel4> mesh(4);
  fill_4d(mesh, coordinates);
  std::vector<CGAL::Delaunay_triangulation<Kernel4>::Full_cell_handle> outer;
  mesh.incident_full_cells(mesh.infinite_vertex(), std::back_inserter(outer));
  return mesh.number_of_full_cells() - outer.size();
}

std::size_t cgal_hull_4d(const std::vector<double>& coordinates) {
  CGAL::Triangulation<Kernel4> mesh(4);
  fill_4d(mesh, coordinates);
  std::vector<CGAL::Triangulation<Kernel4>::Full_cell_handle> outer;
  mesh.incident_full_cells(mesh.infinite_vertex(), std::back_inserter(outer));
  return outer.size();
}

std::size_t qhull_delaunay(std::size_t dimension, const std::vector<double>& coordinates) {
  return run_qhull("qhull d Qbb Qc Qz Q12 Qt", dimension, coordinates);
}

std::size_t qhull_hull(std::size_t dimension, const std::vector<double>& coordinates) {
  return run_qhull(dimension > 4 ? "qhull Qx Qt" : "qhull Qt", dimension, coordinates);
}

}  // namespace exact4::bench::peer
