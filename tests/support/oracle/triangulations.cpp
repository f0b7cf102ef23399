#include <tests/support/oracle/triangulations.hpp>

#include <CGAL/Epeck_d.h>
#include <CGAL/Regular_triangulation.h>

#include <algorithm>

namespace exact4::oracle {
namespace {

using Kernel = CGAL::Epeck_d<CGAL::Dynamic_dimension_tag>;
using Traits = CGAL::Regular_triangulation_traits_adapter<Kernel>;
using Storage =
    CGAL::Triangulation_data_structure<CGAL::Dynamic_dimension_tag,
                                       CGAL::Triangulation_vertex<Traits, std::uint32_t>,
                                       CGAL::Triangulation_full_cell<Traits>>;

/// The finite cells, or the finite facets of the others.
Simplices cells_of(const Matrix& points, const Vector& weights, bool at_infinity) {
  const int dimension = static_cast<int>(points[0].size());
  CGAL::Regular_triangulation<Kernel, Storage> mesh(dimension);
  for (std::uint32_t id = 0; id < points.size(); ++id) {
    const std::vector<Kernel::FT> coordinates(points[id].begin(), points[id].end());
    const Kernel::Weighted_point_d point(
        Kernel::Point_d(dimension, coordinates.begin(), coordinates.end()),
        Kernel::FT(weights[id]));
    if (const auto vertex = mesh.insert(point); vertex != nullptr) vertex->data() = id;
  }
  Simplices simplices;
  for (auto cell = mesh.full_cells_begin(); cell != mesh.full_cells_end(); ++cell) {
    if (mesh.is_infinite(cell) != at_infinity) continue;
    std::vector<std::uint32_t> ids;
    for (int corner = 0; corner <= dimension; ++corner) {
      if (!mesh.is_infinite(cell->vertex(corner))) ids.push_back(cell->vertex(corner)->data());
    }
    std::ranges::sort(ids);
    simplices.insert(ids);
  }
  return simplices;
}

}  // namespace

Simplices regular_triangulation(const Matrix& points, const Vector& weights) {
  return cells_of(points, weights, false);
}

Simplices hull_boundary(const Matrix& points) {
  return cells_of(points, Vector(points.size()), true);
}

}  // namespace exact4::oracle
