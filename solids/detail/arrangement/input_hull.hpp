#pragma once

#include <span>

#include <exact4/solids/detail/arrangement/input_corners.hpp>

// An input tetrahedron may be flat, or repeat corners. This gives each its true faces, and
// hyperplanes that cut it out of its space. One of R^3 or R^2 is extended along the other axes.
namespace exact4::detail::arrangement {

/// The convex hull of an input tetrahedron: a simplex of any dimension, or a quadrilateral. A mask
/// names one of its faces by a bit for each vertex.
class InputHull {
 public:
  InputHull() = default;
  /// Of one to `space` corners, which may repeat.
  InputHull(const InputCorners& corners, std::span<const Generator> given, int space = 4);

  int dimension() const { return dimension_; }
  int vertex_count() const { return vertex_count_; }
  int space() const { return space_; }
  /// Whether it spans a hyperplane of its space.
  bool is_solid() const { return dimension_ == space_ - 1; }
  bool is_quadrilateral() const { return vertex_count_ > dimension_ + 1; }
  /// In the input's order, or in order round a quadrilateral.
  Generator vertex(int index) const { return vertices_[index]; }

  unsigned whole() const { return (1U << vertex_count_) - 1; }
  bool has_face(unsigned mask) const;
  /// A face's mask as bits for the corners as they were given, and back.
  unsigned to_corner_mask(unsigned mask) const;
  unsigned from_corner_mask(unsigned corner_mask) const;

  /// The hull is where its equations are zero and its facets are not negative. The one equation of
  /// a solid tetrahedron has its orientation.
  int equation_count() const { return space_ - dimension_; }
  InputHyperplane equation(int index) const;
  int facet_count() const { return dimension_ == 0 ? 0 : vertex_count_; }
  InputHyperplane facet(int index) const;
  unsigned facet_mask(int index) const;

  /// Whether two solid tetrahedra of one hyperplane have the same orientation.
  bool agrees_with(const InputHull& other, const InputCorners& corners) const;

 private:
  InputHyperplane basis_without(int omitted) const;
  Sign basis_sign(const InputCorners& corners) const;
  bool find_axes(const InputCorners& corners);
  bool choose_vertices(const InputCorners& corners, const InputHull& all, unsigned mask);
  void drop_inner_points(const InputCorners& corners, const InputHull& all);
  void append(const InputHull& all, int index);

  // The first dimension + 1 vertices and then 4 - dimension axes are an affine basis of R^4.
  // The axes that the space lacks come last.
  std::array<Generator, 4> vertices_{};
  std::array<std::uint8_t, 4> given_at_{};
  std::array<std::uint8_t, 4> axes_{};
  std::uint8_t vertex_count_ = 0;
  std::uint8_t dimension_ = 0;
  std::uint8_t space_ = 4;
  bool is_basis_negative_ = false;
};

}  // namespace exact4::detail::arrangement
