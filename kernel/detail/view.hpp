#pragma once

#include <cstddef>

#include <exact4/kernel/shapes.hpp>

namespace exact4::detail {

/// The public types live in R^4; views and the predicates on them serve R^1 to this.
inline constexpr int max_dimension = 6;

/// Borrowed coordinates. `exact` is null if the doubles are exact.
struct PointView {
  const double* nearest;
  const Rational* exact;
};

/// A borrowed shape: `size` points of `dimension` coordinates each.
struct ShapeView {
  const double* nearest;
  const Rational* exact;
  int size;
  ShapeKind kind;
  int dimension = 4;

  PointView operator[](int index) const {
    return {nearest + index * dimension, exact != nullptr ? exact + index * dimension : nullptr};
  }
};

/// The one door to the private parts of the kernel's types.
struct Access {
  static PointView view(const Point& point) {
    return {point.nearest_.data(), point.exact_ ? point.exact_->data() : nullptr};
  }

  static ShapeView view(const Shape& shape) {
    return {shape.nearest_.data(), shape.exact_.empty() ? nullptr : shape.exact_.data(),
            static_cast<int>(shape.point_count()), shape.kind_};
  }

  static ShapeView view(const Shapes& shapes, std::size_t id) {
    const bool has_exact =
        id < shapes.exact_start_.size() && shapes.exact_start_[id] != Shapes::all_doubles;
    return {shapes.nearest_.data() + id * 4 * shapes.points_per_shape_,
            has_exact ? shapes.exact_.data() + shapes.exact_start_[id] : nullptr,
            static_cast<int>(shapes.points_per_shape_), shapes.kind_};
  }

  /// In lowest terms; null for a double.
  static const BigRational* big(const Rational& value);

  /// Takes over one share of `big`.
  static Rational make_rational(double nearest, const BigRational* big) {
    Rational value;
    value.nearest_ = nearest;
    value.big_ = big;
    return value;
  }

  static void append(Shapes& shapes, const ShapeView& shape);
};

inline PointView view(const Point& point) { return Access::view(point); }
inline ShapeView view(const Shape& shape) { return Access::view(shape); }
inline ShapeView view(const Shapes& shapes, std::size_t id) { return Access::view(shapes, id); }

/// Shapes::push_back without building a Shape.
inline void append(Shapes& shapes, const ShapeView& shape) { Access::append(shapes, shape); }

inline Rational coordinate(const PointView& point, int axis) {
  return point.exact != nullptr ? point.exact[axis] : Rational(point.nearest[axis]);
}

Point to_point(const PointView& point);
Shape to_shape(const ShapeView& shape);
bool same_point(const PointView& left, const PointView& right, int dimension = 4);

/// Throws ArgumentError unless a shape of this kind can have this many points.
void require_point_count(ShapeKind kind, std::size_t count);

}  // namespace exact4::detail
