#pragma once

#include <memory>
#include <span>

#include <exact4/kernel/mesh.hpp>
#include <exact4/structures/index.hpp>

// Point location by walking. From a simplex that a grid names, it steps across the facet whose
// opposite corner has the most negative weight. Doubles choose the way, and only its end is proved.
//
// The mesh is validated first. So a point strictly inside a simplex lies in no other; and if the
// mesh is convex, a point strictly beyond a facet of its rim lies in none. Any other end, and a
// walk that goes on too long, leaves the point undecided.
namespace exact4::detail {

class MeshWalk {
 public:
  static constexpr Id outside = ~Id{0};
  static constexpr Id undecided = outside - 1;

  virtual ~MeshWalk() = default;

  /// For the points from `first` on. It needs the default floating-point mode.
  virtual void find(const Shapes& points, std::size_t first, std::span<Id> found) const = 0;
};

/// Null unless the mesh is a filling without flat or clashing simplices. It must outlive the walk.
/// Call this within with_threads().
std::unique_ptr<const MeshWalk> walk_through(const Mesh& mesh, unsigned threads);

}  // namespace exact4::detail
