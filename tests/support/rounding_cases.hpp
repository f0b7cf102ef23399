#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include <exact4/kernel/detail/random.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/generate.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/slice.hpp>
#include <exact4/solids/volume.hpp>
#include <exact4/structures/pairs.hpp>

// Seeded slices and Booleans that are hard to round, and a judge of the outcome that shares no code
// with the mending. The seed's remainder by 5 chooses the family.
namespace exact4::test {

class RoundingCases {
 public:
  explicit RoundingCases(std::uint64_t seed) : family_(seed % 5), random_(seed) {}

  /// Triangles or tetrahedra at w = 0.
  Mesh slice() {
    Mesh solid = below(4) == 0 ? regular_polytope(below(4) == 0 ? "120-cell" : "600-cell")
                               : small_polytope();
    // Through the centre or a vertex, and so next to the vertices that symmetry puts there too.
    Hyperplane plane{small_vector(), 0};
    if (below(2) == 0) plane.offset = dot(plane.normal, any_vertex(solid));
    const Transform turn = rotation();
    if (family_ == 0) {
      plane.offset += below(2) * hair();
    } else if (family_ == 1) {
      // A hair from a vertex.
      solid = turn(solid);
      plane.offset = dot(plane.normal, any_vertex(solid)) + hair();
    } else if (family_ == 2) {
      // Along the cells and mirrors that the polytope had before it was turned and rounded.
      solid = round_to_doubles(turn(solid));
      plane.normal = turn(below(2) == 0 ? plane.normal : Point{1, 0, 0, 0});
      plane.offset = dot(plane.normal, any_vertex(solid));
    } else if (family_ == 3) {
      solid = filled(round_to_doubles(turn(solid)));
      plane.normal = turn(plane.normal);
    } else if (family_ == 4) {
      solid = combined(Operation::subtract, small_polytope(), scaled(small_polytope()));
      plane.offset = dot(plane.normal, any_vertex(solid)) + hair();
    }
    const Slice cut = exact4::slice(solid, plane, {.threads = 1});
    const Mesh& mesh = family_ == 3 ? cut.interior : cut.surface;
    return mesh.size() > 0 ? to_3d(mesh, plane) : slice();
  }

  /// Outward tetrahedra.
  Mesh boolean() {
    Mesh first = small_polytope();
    Mesh second = small_polytope();
    const Transform turn = rotation();
    if (family_ == 0) {
      // On one sphere, with vertices and planes in common but for rounding.
      if (below(8) == 0) first = regular_polytope("600-cell");
      first = round_to_doubles(turn(first));
      second = round_to_doubles(turn(second));
    } else if (family_ == 1) {
      // A copy that is a hair away all over, or another polytope in general position.
      first = turn(first);
      second = below(2) == 0 ? Transform::translation(hair() * small_vector())(first)
                             : Transform::translation(Rational(1, 7) * small_vector())(second);
    } else if (family_ == 2) {
      // Vertex to vertex, but for a hair.
      second = turn(second);
      const Point shift = any_vertex(first) - any_vertex(second) + hair() * small_vector();
      second = Transform::translation(shift)(second);
    } else if (family_ == 3) {
      // A copy that slides along the cells, which a turn and rounding leave almost coincident.
      second = Transform::translation({Rational(1 + below(3), 5), 0, 0, 0})(first);
      first = round_to_doubles(turn(first));
      second = round_to_doubles(turn(second));
    } else {
      // Two boxes, with some walls a hair apart.
      first = regular_polytope("tesseract");
      const auto step = [&] { return Rational(below(3), 3) + hair(); };
      second = turn(Transform::translation({step(), step(), step(), Rational(1, 3)})(first));
      first = turn(first);
    }
    constexpr std::array operations{Operation::subtract, Operation::unite, Operation::intersect};
    const Mesh result = combined(operations[below(3)], first, second);
    return result.size() > 0 ? result : boolean();
  }

 private:
  int below(std::size_t count) { return static_cast<int>(random_.bits() % count); }
  Point any_vertex(const Mesh& mesh) { return mesh.vertices[below(mesh.vertices.size())]; }
  Mesh scaled(const Mesh& mesh) { return Transform::scaling(Rational(4 + below(3), 7))(mesh); }

  /// From a fraction of a unit in the last place to a few.
  Rational hair() { return Rational(below(2) == 0 ? 1 : -1, 3) * std::ldexp(1, -50 - below(10)); }

  Point small_vector() {
    const Point vector{below(3) - 1, below(3) - 1, below(3) - 1, below(3) - 1};
    return vector == Point() ? small_vector() : vector;
  }

  Transform rotation() {
    const Transform first = Transform::rotation(0, 3, 1 + below(89));
    const std::size_t axis = below(2);
    return first.then(Transform::rotation(axis, 2, 1 + below(89)));
  }

  Mesh small_polytope() {
    constexpr std::array names{"5-cell", "tesseract", "16-cell", "24-cell"};
    if (below(2) == 0) return regular_polytope(names[below(names.size())]);
    const std::size_t sides = 3 + below(4);
    return duoprism(sides, 3 + below(3));
  }

  static Rational dot(const Point& a, const Point& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
  }

  static Mesh combined(Operation operation, const Mesh& first, const Mesh& second) {
    return exact4::boolean(operation, {Solid(first), Solid(second)}, {.threads = 1}).mesh;
  }

  /// Pentatopes from the origin to each tetrahedron.
  static Mesh filled(const Mesh& boundary) {
    Mesh solid{boundary.vertices, 5, {}};
    solid.vertices.emplace_back();
    for (std::size_t at = 0; at < boundary.corners.size(); ++at) {
      if (at % 4 == 0) solid.corners.push_back(boundary.vertices.size());
      solid.corners.push_back(boundary.corners[at]);
    }
    return solid;
  }

  std::uint64_t family_;
  detail::Random random_;
};

/// Of closed triangles, or of tetrahedra, at w = 0. Each term is rounded, to about 2^-53.
inline double volume_in_3d(const Mesh& mesh) {
  double sum = 0;
  const std::size_t width = mesh.corners_per_simplex;
  for (std::size_t at = 0; at < mesh.corners.size(); at += width) {
    const Point apex = width == 4 ? mesh.vertices[mesh.corners[at]] : Point();
    const auto edge = [&](std::size_t k) {
      return (mesh.vertices[mesh.corners[at + width - k]] - apex).to_doubles();
    };
    const auto a = edge(3), b = edge(2), c = edge(1);
    for (std::size_t k = 0; k < 3; ++k) {
      sum += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]) / 6;
    }
  }
  return sum;
}

/// Whether `rounded` can stand for one of the cases: it is in doubles, closed and oriented, has no
/// improper pair and no flat or reversed simplex, and has the volume of `exact`.
inline bool is_sound_rounding(const Mesh& exact, const Mesh& rounded) {
  if (rounded.size() == 0 || !std::ranges::all_of(rounded.vertices, &Point::is_double))
    return false;
  const bool is_slice =
      std::ranges::all_of(exact.vertices, [](const Point& p) { return p[3] == 0; });
  const bool is_filled = is_slice && exact.corners_per_simplex == 4;
  const Shapes shapes = to_shapes(rounded);
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    std::vector<Point> p = shapes[id].points();
    const auto is_off = [&](const Point& a, const Point& b) {
      return orientation(p[0], p[1], p[2], is_slice ? a : p[3], b) != Sign::zero;
    };
    const Point up{0, 0, 0, 1};
    const std::array<Point, 5> frame{{{}, {1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, up}};
    const bool is_good =
        is_filled
            ? orientation(p[0], p[1], p[2], p[3], up) == Sign::positive
            : std::ranges::any_of(frame, [&](const Point& corner) { return is_off(up, corner); });
    if (!is_good) return false;
  }
  if (!is_filled && !is_oriented(rounded)) return false;
  if (Pairs::improper(Index(shapes, {.threads = 1})).detect()) return false;
  constexpr double slack = 1e-13;
  if (is_slice) return std::abs(volume_in_3d(rounded) - volume_in_3d(exact)) < slack;
  // The two volumes differ if any part is inside out, or inside another.
  const Rational size = winding_volume(rounded, {.threads = 1});
  return size == volume(rounded, 1) &&
         std::abs((size - winding_volume(exact, {.threads = 1})).to_double()) < slack;
}

}  // namespace exact4::test
