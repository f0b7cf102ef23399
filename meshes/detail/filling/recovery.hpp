#pragma once

#include <span>
#include <vector>

#include <exact4/meshes/detail/filling/polyhedron.hpp>
#include <exact4/meshes/detail/filling/tet_mesh.hpp>

// Steps 1 to 5 of polyhedron.hpp, which has the method and the terms.
namespace exact4::detail::filling {

/// Moves the centre of a star of positive tetrahedra to short coordinates where they stay positive.
void shorten_coordinates(VertexTable& points, std::span<const Tetrahedron> star, Vertex centre);

/// Fills any polyhedron, in its constructor.
class BoundaryRecovery {
 public:
  /// The polyhedron's simplices must each ascend, and be sorted; its edges include the triangles'.
  /// With `may_give_up`, it leaves no tetrahedra if the mesh grows out of proportion.
  BoundaryRecovery(VertexTable& points, const Polyhedron& polyhedron, bool may_give_up);

  std::vector<Tetrahedron> tetrahedra() const;

 private:
  /// The corners of the given simplex whose relative interior holds a vertex, padded with `none`.
  using Carrier = Triangle;
  static constexpr Carrier interior{none, none, none};

  /// A flat part of the polyhedron's boundary round one vertex.
  struct BoundaryPolygon {
    /// The far edges of its triangles.
    std::vector<Segment> rim;
    /// Its triangulation without the vertex. Each is positive with `above`, a vertex off the plane.
    std::vector<Triangle> triangles = {};
    Vertex above = none;
  };

  Vertex add_vertex(const Carrier& carrier);
  bool lies_on(Vertex vertex, const Carrier& simplex) const;
  /// How many sides of the given triangle that holds this face are inside; 0 if none holds it.
  std::size_t sides_of(const Triangle& face) const;

  // In recovery.cpp.
  void recover_edge(const Segment& edge);
  void recover_triangle(const Triangle& triangle);
  std::vector<Vertex> exit_face(Vertex from, Vertex towards) const;
  Segment crossing_edge(Vertex from, const Triangle& triangle) const;
  void place(Vertex vertex, const std::vector<mpz_class>& weights);
  void remove_outside(Vertex outer);
  bool try_merging(Vertex vertex);
  void merge_all();

  // In push_off.cpp.
  void push_off(Vertex vertex);
  std::vector<Segment> rim_round(Vertex vertex, const Triangle* plane) const;
  void split_star_along(Vertex vertex, const Triangle& plane);
  void refill_sector(std::vector<Tetrahedron> sector, Vertex vertex,
                     std::span<const BoundaryPolygon> polygons);

  VertexTable& points_;
  const Polyhedron& polyhedron_;
  TetMesh mesh_;
  std::vector<Carrier> carriers_;
  Vertex first_added_ = 0;
};

}  // namespace exact4::detail::filling
