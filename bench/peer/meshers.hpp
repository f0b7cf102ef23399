#pragma once

#include <cstddef>
#include <vector>

// Delaunay meshes and hulls by CGAL and Qhull. Each builds from plain coordinates, and returns how
// many simplices it has; a Delaunay mesh counts the finite ones.
namespace exact4::bench::peer {

/// On `Epick`, or `Epick_d` in four dimensions, with CGAL's own spatial sort.
std::size_t cgal_delaunay(std::size_t dimension, const std::vector<double>& coordinates);
/// The boundary of a `Triangulation`, which is CGAL's hull in four dimensions.
std::size_t cgal_hull_4d(const std::vector<double>& coordinates);

/// With the options that SciPy gives it.
std::size_t qhull_delaunay(std::size_t dimension, const std::vector<double>& coordinates);
std::size_t qhull_hull(std::size_t dimension, const std::vector<double>& coordinates);

}  // namespace exact4::bench::peer
