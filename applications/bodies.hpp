#pragma once

#include <cstddef>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/shapes.hpp>
#include <exact4/structures/index.hpp>

namespace exact4 {

/// Solid tetrahedra of R^3, each moving at a constant velocity from time 0. They may be flat or
/// collapsed. A body's id is its position.
class Bodies {
 public:
  /// Throws ArgumentError unless the shape is a simplex of four vertices, and they and the velocity
  /// have w = 0. Throws LimitError past 2^31 bodies.
  void add(const Shape& tetrahedron, const Point& velocity);
  /// Adds the mesh's tetrahedra as one part, within which pairs do not count. Throws as the other
  /// form does, and then adds nothing.
  void add(const Mesh& mesh, const Point& velocity);

  std::size_t size() const noexcept { return parts_.size(); }
  /// What each body sweeps in space-time, with time as w: its vertices, then (velocity, 1).
  const Shapes& prisms() const noexcept { return prisms_; }
  /// For each body, the first body of its part; a single tetrahedron is a part of its own.
  const std::vector<Id>& parts() const noexcept { return parts_; }

 private:
  void add_part(const Shapes& tetrahedra, const Point& velocity);

  Shapes prisms_;
  std::vector<Id> parts_;
};

}  // namespace exact4
