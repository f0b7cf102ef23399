#pragma once

// Takes CGAL's points and face graphs without loss. The one CGAL header here is LGPL; the graph's
// own header is the caller's to include.

#include <CGAL/boost/graph/properties.h>

#include <array>
#include <cstdint>
#include <iterator>
#include <map>
#include <sstream>
#include <type_traits>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/shape.hpp>

namespace exact4::cgal {

/// A double, a lazy exact number, or a rational that prints as p/q.
/// Throws ArgumentError for a number that would not come through unchanged.
template <class Number>
Rational to_rational(const Number& number) {
  if constexpr (std::is_arithmetic_v<Number>) {
    return number;
  } else if constexpr (requires { number.exact(); }) {
    return to_rational(number.exact());
  } else {
    // Text is the one form that all of CGAL's rationals share.
    std::stringstream text;
    text.imbue(std::locale::classic());
    text << number;
    Number again;
    if (!(text >> again) || again != number) {
      throw ArgumentError("this CGAL number does not print exactly: " + text.str());
    }
    return Rational(std::string_view(text.str()));
  }
}

/// A point of Epick_d, Epeck_d or any other Cartesian kernel. Missing coordinates are 0.
/// Throws ArgumentError for more than four.
template <class CgalPoint>
Point to_point(const CgalPoint& point) {
  if (point.dimension() > 4) throw ArgumentError("a point has at most four coordinates");
  std::array<Rational, 4> coordinates;
  for (int axis = 0; axis < point.dimension(); ++axis) coordinates[axis] = to_rational(point[axis]);
  return {coordinates[0], coordinates[1], coordinates[2], coordinates[3]};
}

/// The simplex of a range of 1 to 5 points.
template <class Points>
Simplex to_simplex(const Points& points) {
  std::vector<Point> vertices;
  vertices.reserve(std::size(points));
  for (const auto& point : points) vertices.push_back(to_point(point));
  return Simplex(vertices);
}

/// The triangles of a FaceListGraph, such as a Surface_mesh or a Polyhedron_3, at w = 0. Ids follow
/// vertices(graph) and faces(graph). Throws ArgumentError for a face that is no triangle.
template <class Graph, class PointMap>
Mesh to_mesh(const Graph& graph, const PointMap& points) {
  Mesh mesh{{}, 3, {}};
  std::map<std::decay_t<decltype(*std::begin(vertices(graph)))>, std::uint32_t> ids;
  for (const auto vertex : vertices(graph)) {
    ids.emplace(vertex, static_cast<std::uint32_t>(mesh.vertices.size()));
    mesh.vertices.push_back(to_point(get(points, vertex)));
  }
  for (const auto face : faces(graph)) {
    const auto first = halfedge(face, graph);
    auto side = first;
    for (int corner = 0; corner < 3; ++corner, side = next(side, graph)) {
      mesh.corners.push_back(ids.at(target(side, graph)));
    }
    if (side != first) {
      throw ArgumentError("face " + std::to_string(mesh.size() - 1) + " is not a triangle");
    }
  }
  return mesh;
}

template <class Graph>
Mesh to_mesh(const Graph& graph) {
  return to_mesh(graph, get(CGAL::vertex_point, graph));
}

}  // namespace exact4::cgal
