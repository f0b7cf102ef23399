#pragma once

#include <span>

#include <exact4/kernel/mesh.hpp>
#include <exact4/meshes/meshing_options.hpp>
#include <exact4/structures/point_set.hpp>

namespace exact4 {

/// The Delaunay mesh of points in R^2, R^3 or R^4: simplices that fill their hull, meet face to
/// face, and have no point inside their spheres. None is flat, and each has a positive
/// orientation(). The mesh's vertices are all the points in their order, with 0 on the axes that
/// they lack. Of equal points only the first is used.
///
/// Points on one empty sphere span a polytope. That is cut as a cone from its lexicographically
/// least corner, and so is each of its faces. So the simplices do not depend on the points' order.
///
/// Throws ArgumentError for another dimension, or if the points lie in one hyperplane.
Mesh delaunay(const PointSet& points, const MeshingOptions& options = {});

/// The weighted, or regular, mesh. The power of x to a point p of weight w is |x - p|^2 - w. A
/// point is used just if it has the least power on some open set; of equal ones, the first is.
Mesh delaunay(const PointSet& points, std::span<const Rational> weights,
              const MeshingOptions& options = {});

}  // namespace exact4
