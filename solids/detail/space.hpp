// A *space* is R^2, R^3 or R^4, named by its dimension. Its points are Points whose other
// coordinates are zero.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/shapes.hpp>

namespace exact4::detail {

/// Throws ArgumentError unless it is 2, 3 or 4.
void require_space(int space);

bool is_within(const Point& point, int space);
/// Of the vertices in use.
bool is_within(const Mesh& mesh, int space);
/// Throws an ArgumentError that calls the first shape outside the space a `noun`.
void require_within(const Shapes& shapes, int space, const std::string& noun);

/// "segment", "triangle" or "tetrahedron" for 2, 3 or 4 corners, and so on.
std::string simplex_noun(std::size_t corners);
std::string simplices_noun(std::size_t corners);

struct Skin {
  Mesh mesh;
  /// For each facet, its simplex.
  std::vector<std::uint32_t> sources;
};

/// Of triangles in R^2 or tetrahedra in R^3: the outward facets that do not cancel, whichever
/// simplices are reversed. They wind round each point as often as it is covered.
Skin outer_facets(const Mesh& simplices);

}  // namespace exact4::detail
