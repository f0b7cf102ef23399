#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include <tests/support/oracle/linear_algebra.hpp>

// CGAL's exact triangulations. The points must be distinct, and must not be flat.
namespace exact4::oracle {

/// Each as ascending positions among the points.
using Simplices = std::set<std::vector<std::uint32_t>>;

/// Ties are broken in CGAL's own way.
Simplices regular_triangulation(const Matrix& points, const Vector& weights);

/// Simplices that cover the boundary of the hull.
Simplices hull_boundary(const Matrix& points);

}  // namespace exact4::oracle
