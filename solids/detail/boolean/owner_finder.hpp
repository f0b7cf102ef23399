#pragma once

#include <functional>
#include <span>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/kernel/shape.hpp>
#include <exact4/meshes/detail/filling/vertex_table.hpp>
#include <exact4/structures/index.hpp>

// A tetrahedron of a merged patch may span several input tetrahedra. Its owner is one that holds a
// point near its middle.
namespace exact4::detail::meshing {

using filling::Tetrahedron;
using filling::Vertex;
using filling::VertexTable;

/// The input tetrahedra that cover a patch, projected as the patch is.
class OwnerFinder {
 public:
  /// Adds their corners to the vertex table, which must outlive this.
  /// Triangles, in the owners and in owner_of(), have `above` as their fourth corner.
  OwnerFinder(VertexTable& points, const std::function<Homogeneous<3>(const Point&)>& project,
              const Mesh& tetrahedra, std::span<const Id> owners, Vertex above = 0);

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

  bool holds_sample(const Owner& owner) const;

  VertexTable& points_;
  std::vector<Owner> owners_;
  std::size_t width_;
  Vertex sample_;
  std::size_t last_found_ = 0;
};

}  // namespace exact4::detail::meshing
