#pragma once

#include <cstdint>
#include <vector>

#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/meshes/detail/insertion/span.hpp>
#include <exact4/meshes/meshing_options.hpp>

// A convex polytope is found in two steps. The first gives its true vertices, and which of them
// each facet has. The second cuts the facets into simplices by those lists alone, so the result
// does not depend on how the first went.
//
//   shell, points       of points: simplices by insertion, merged where they are coplanar
//   halfspaces          of half-spaces: the hull of the polar points, with vertices and facets
//   exchanged interior            the linear program that finds a centre for that, or shows that
//   there is none lattice, cut        the faces of a face, and the second step integer_rows linear
//   algebra for half-spaces and volumes
namespace exact4::detail::convex {

/// What a Hull holds.
struct Body {
  PointSet vertices;
  /// Of the vertices.
  insertion::Span span;
  /// Each ascending.
  FlatLists facets;
  std::vector<std::uint32_t> point_ids;
  std::vector<std::uint32_t> halfspace_ids;

  std::vector<std::uint32_t> corners;
  std::vector<std::uint32_t> facet_of_simplex;
};

// These leave the span and the simplices empty, and the facets in any order.
Body body_of_points(const PointSet& points, const MeshingOptions& options);
Body body_of_halfspaces(const PointSet& rows, const MeshingOptions& options);

/// Supplies the rest.
void cut_facets(Body& body);

/// It must not be flat.
Rational volume_of(const Body& body);

/// The least number that an ascending list lacks.
inline std::uint32_t first_absent(std::span<const std::uint32_t> list) {
  std::uint32_t number = 0;
  while (number < list.size() && list[number] == number) ++number;
  return number;
}

}  // namespace exact4::detail::convex
