#pragma once

#include <cstddef>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/shapes.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {
namespace detail {
struct BodiesAccess;

/// A part that bounds a solid.
struct ClosedSurface {
  Id first;
  Id count;
  bool is_oriented;
  /// Of segments, which have an inside only if all bodies stay in the plane z = 0.
  bool is_outline;
};
}  // namespace detail

/// Solid tetrahedra of R^3, each moving at a constant velocity from time 0. They may be flat or
/// collapsed. A body's id is its position.
class Bodies {
 public:
  /// Throws ArgumentError unless the shape is a simplex of four vertices, and they and the velocity
  /// have w = 0. Throws LimitError past 2^31 bodies.
  void add(const Shape& tetrahedron, const Point& velocity);
  /// Adds the mesh's tetrahedra as one part, within which pairs do not count. Throws as the other
  /// form does, and then adds nothing.
  ///
  /// Lower simplices count as flat tetrahedra. Closed triangles bound a solid, as do closed
  /// segments if all bodies stay at z = 0. A connected piece of another part that starts inside
  /// that, without touching them, is a contact at time 0 between the first body of each.
  void add(const Mesh& mesh, const Point& velocity);

  std::size_t size() const noexcept { return parts_.size(); }
  /// Where a body is at time 0, and how it moves. These throw ArgumentError past the last body.
  Simplex tetrahedron(std::size_t body) const;
  Point velocity(std::size_t body) const;

 private:
  friend struct detail::BodiesAccess;
  Shape prism(std::size_t body) const;
  void add_part(const Shapes& tetrahedra, const Point& velocity);

  Shapes prisms_;
  std::vector<Id> parts_;
  std::vector<Id> pieces_;
  std::vector<detail::ClosedSurface> surfaces_;
};

}  // namespace exact4
