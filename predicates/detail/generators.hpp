#pragma once

#include <exact4/kernel/detail/view.hpp>

// Every shape is a convex combination of some points, plus multiples of some directions. It has one
// such generator for each of its stored points, and the points come first.
namespace exact4::detail {

enum class Role : unsigned char {
  point,  ///< Its weight is at least 0, and the points' weights sum to 1.
  ray,    ///< A direction whose weight is at least 0.
  line,   ///< A direction of any weight.
};

inline Role role_of(const ShapeView& shape, int index) {
  switch (shape.kind) {
    case ShapeKind::ray:
      return index == 0 ? Role::point : Role::ray;
    case ShapeKind::flat:
      return index == 0 ? Role::point : Role::line;
    case ShapeKind::swept_forever:
      return index + 1 < shape.size ? Role::point : Role::ray;
    default:
      return Role::point;
  }
}

/// Whether a direction is its stored point less the shape's first point, or the stored point
/// itself.
inline bool directions_start_at_first_point(const ShapeView& shape) {
  return shape.kind != ShapeKind::swept_forever;
}

/// How many of the stored points, from the first on, lie in the shape.
inline int member_count(const ShapeView& shape) {
  return directions_start_at_first_point(shape) ? shape.size : shape.size - 1;
}

inline bool has_member(const ShapeView& shape, const PointView& point) {
  for (int index = 0; index < member_count(shape); ++index) {
    if (shape[index].nearest[0] == point.nearest[0] &&
        same_point(shape[index], point, shape.dimension)) {
      return true;
    }
  }
  return false;
}

/// Whether the shape is a segment or a ray, a + t (b - a).
inline bool is_path(ShapeKind kind, std::size_t size) {
  return size == 2 && (kind == ShapeKind::simplex || kind == ShapeKind::ray);
}

}  // namespace exact4::detail
