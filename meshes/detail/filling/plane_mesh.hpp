// A constrained triangulation of points in one plane, nearly Delaunay, in about n log n steps.
//
// The points are inserted one by one, coarse to fine, and edges are flipped as Lawson does it. Then
// each given edge is forced in by flipping those that cross it, after Sloan. Angles in doubles only
// choose among flips; exact turns show that each is valid.
//
// A triangle is three consecutive *half-edges*, counterclockwise. Each edge of the convex hull has
// one beyond it with the *ghost* vertex, so every half-edge has a twin.
#pragma once

#include <cstdint>
#include <vector>

#include <exact4/kernel/detail/random.hpp>
#include <exact4/meshes/detail/filling/vertex_table.hpp>

namespace exact4::detail::filling {

class PlaneMesh {
 public:
  /// The vertices differ, and span a plane that `above` is off. `points` must outlive this.
  PlaneMesh(const VertexTable& points, std::vector<Vertex> vertices, Vertex above);

  /// No vertex may lie within the edge, and no earlier edge may cross it.
  void add_edge(const Segment& edge);

  /// The triangles that an odd number of the added edges separate from the outside.
  std::vector<Triangle> enclosed();

 private:
  using HalfEdge = std::uint32_t;

  struct Link {
    Vertex from = 0;
    HalfEdge twin = 0;
    /// How often its edge was added.
    std::uint32_t count = 0;
  };

  static HalfEdge next(HalfEdge edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }
  static HalfEdge previous(HalfEdge edge) { return next(next(edge)); }
  Vertex from(HalfEdge edge) const { return links_[edge].from; }
  Vertex to(HalfEdge edge) const { return from(next(edge)); }
  Vertex tip(HalfEdge edge) const { return from(previous(edge)); }
  HalfEdge twin(HalfEdge edge) const { return links_[edge].twin; }
  bool is_outer(HalfEdge edge) const;
  Sign turn(Vertex a, Vertex b, Vertex c) const { return points_.orientation({a, b, c, above_}); }

  void set(HalfEdge edge, const Link& link);
  void start(Vertex a, Vertex b, Vertex c);
  HalfEdge locate(Vertex vertex, Vertex nearby, bool& is_on_edge);
  void insert(Vertex vertex, Vertex nearby);
  bool can_flip(HalfEdge edge) const;
  bool should_flip(HalfEdge edge) const;
  void flip(HalfEdge edge);
  HalfEdge find(const Segment& edge) const;
  std::vector<Segment> crossing(const Segment& edge) const;

  const VertexTable& points_;
  Vertex above_;
  Vertex ghost_;
  std::vector<Link> links_;
  /// By vertex: a half-edge that starts there.
  std::vector<HalfEdge> leaving_;
  /// Edges that may be worth flipping.
  std::vector<HalfEdge> pending_;
  Random random_{1};
};

}  // namespace exact4::detail::filling
