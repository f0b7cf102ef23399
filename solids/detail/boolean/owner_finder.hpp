#pragma once

#include <span>
#include <vector>

#include <exact4/solids/detail/boolean/hyperplane_projection.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail::meshing {

/// The input tetrahedra that cover a patch, in its frame.
class Cover {
 public:
  /// Adds their corners to the frame, which must outlive this.
  Cover(Frame& frame, const Projection& project, const Mesh& tetrahedra,
        std::span<const Id> owners);

  /// One that overlaps a tetrahedron of the patch.
  Id owner_of(const Tetrahedron& tetrahedron);

 private:
  struct Owner {
    Id id;
    /// Positive.
    Tetrahedron corners;
    /// They bound the part of it that is within the patch.
    Vector3 low;
    Vector3 high;
  };

  bool holds_probe(const Owner& owner) const;

  Frame& frame_;
  std::vector<Owner> owners_;
  Vertex probe_;
  std::size_t last_found_ = 0;
};

}  // namespace exact4::detail::meshing
