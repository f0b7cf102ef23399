#pragma once

#include <span>
#include <vector>

#include <exact4/meshes/detail/filling/polyhedron.hpp>
#include <exact4/meshes/detail/filling/tet_mesh.hpp>

namespace exact4::detail::meshing {

/// Moves the centre of a star of positive tetrahedra to short coordinates where they stay positive.
void settle(Frame& frame, std::span<const Tetrahedron> star, Vertex centre);

/// The method that fills every polyhedron. It meshes the vertices, and forces each edge and
/// triangle in by splitting what crosses it. Then each added vertex is merged into a neighbour or,
/// failing that, pushed off into the interior, as in the boundary recovery of George, Borouchaki
/// and Saltel.
class Filling {
 public:
  /// The polyhedron's simplices must each ascend, and be sorted; its edges include the triangles'.
  Filling(Frame& frame, const Polyhedron& polyhedron);

  std::vector<Tetrahedron> tetrahedra() const;

 private:
  /// The given simplex whose relative interior holds a vertex, filled up with `none`.
  using Carrier = Triangle;
  static constexpr Carrier interior{none, none, none};

  /// A flat part of the polyhedron's boundary round one vertex.
  struct Flap {
    /// The far edges of its triangles.
    std::vector<Segment> rim;
    /// It is cut anew without the vertex, into triangles that are positive with `above`.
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
  void cut_star(Vertex vertex, const Triangle& plane);
  void refill_sector(std::vector<Tetrahedron> sector, Vertex vertex, std::span<const Flap> flaps);

  Frame& frame_;
  const Polyhedron& polyhedron_;
  Complex complex_;
  std::vector<Carrier> carriers_;
  Vertex first_added_ = 0;
};

}  // namespace exact4::detail::meshing
