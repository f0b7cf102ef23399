#pragma once

#include <algorithm>

#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/detail/arrangement/input_hull.hpp>
#include <exact4/solids/detail/arrangement/memory_limit.hpp>

// The input of an arrangement, and which tetrahedra cut which. state.hpp has the method and the
// terms.
namespace exact4::detail::arrangement {

/// An input face as 16 * tetrahedron + corners. Labels are kept short by naming only the first of
/// equal input faces.
using Slot = std::uint32_t;

inline Slot to_slot(const InputFace& face) { return face.tetrahedron << 4 | face.corners; }
inline InputFace to_input_face(Slot slot) { return {slot >> 4, slot & 15}; }

/// How many tetrahedra a task takes. One of a few may be as much work as thousands of many.
inline std::size_t grain_for(std::size_t count) {
  return std::clamp<std::size_t>(count / 128, 1, 256);
}

/// Throws unless an arrangement can be made of these shapes.
void require_tetrahedra(const Shapes& shapes, int space = 4);
/// The same, and charges the limit with a Scene and an index of them.
void admit(const Shapes& shapes, MemoryLimit& limit, int space = 4);

/// For setting the tetrahedra against each other.
IndexOptions index_options(const Shapes& tetrahedra, const ArrangementOptions& options);

/// The input as hulls that share corners and faces.
class Scene {
 public:
  explicit Scene(const Shapes& tetrahedra, int space = 4) : Scene(to_mesh(tetrahedra), space) {}

  int space() const { return space_; }

  Id size() const { return static_cast<Id>(hulls_.size()); }
  const InputCorners& corners() const { return corners_; }
  const InputHull& hull(Id tetrahedron) const { return hulls_[tetrahedron]; }

  /// The first input face that equals this face of a hull.
  Slot face(Id tetrahedron, unsigned mask) const { return first_equal_[tetrahedron << 4 | mask]; }
  /// Whether the whole hull is a face of an earlier one, so that it adds nothing.
  bool is_repeat(Id tetrahedron) const {
    return face(tetrahedron, hull(tetrahedron).whole()) >> 4 != tetrahedron;
  }
  /// The side of a solid hull that a corner lies on.
  Sign side(Id tetrahedron, Generator corner) const;

  /// Brings the first few of these into the cache, so that their misses overlap.
  void load_together(std::span<const Id> tetrahedra) const;
  /// For each slot, the later input faces that equal it.
  FlatLists later_equal_faces() const;

  /// The point where the affine hulls of these faces meet. Throws ArgumentError if it is not one.
  Point common_point(std::span<const Slot> faces) const;
  /// The same in integers, which may have a common factor.
  Homogeneous<4> lifted_common_point(std::span<const Slot> faces) const;

 private:
  Scene(Mesh mesh, int space);
  void find_equal_faces();

  int space_;
  InputCorners corners_;
  std::vector<InputHull> hulls_;
  std::vector<Slot> first_equal_;  // By 16 * tetrahedron + mask; 0 for what is no face.
};

/// Who cuts whom.
struct Cuts {
  /// For each tetrahedron, those that meet it elsewhere than in a common face, and maybe some more
  /// that meet it if either is collapsed. Repeats cut nothing. The order is a fixed shuffle.
  FlatLists cutters;
  Statistics statistics;
};

Cuts find_cuts(const Scene& scene, const Shapes& tetrahedra, const ArrangementOptions& options,
               MemoryLimit& limit, const Progress& progress = {});

}  // namespace exact4::detail::arrangement
