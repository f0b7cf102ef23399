#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <vector>

#include <exact4/kernel/point.hpp>

namespace exact4 {

/// How a shape's points are read.
enum class ShapeKind : unsigned char {
  simplex,        ///< The convex hull of 1 to 5 points.
  ray,            ///< From the first of two points through the second.
  flat,           ///< The affine hull of 1 to 5 points.
  swept,          ///< The hull of a simplex's vertices at a sweep's start, then at its end.
  swept_forever,  ///< A simplex's vertices, then the direction of an endless sweep.
};

/// A closed convex subset of R^4, built as a Simplex, Ray, Flat or Swept. Its points may repeat or
/// be affinely dependent: the shape is then of lower dimension, and as valid as any other.
class Shape {
 public:
  /// Throws ArgumentError if the number of points does not suit the kind.
  Shape(ShapeKind kind, std::span<const Point> points);
  /// A simplex of dimension 0.
  Shape(const Point& point);

  ShapeKind kind() const noexcept { return kind_; }
  std::size_t point_count() const noexcept { return nearest_.size() / 4; }
  /// Throws ArgumentError past the last point.
  Point point(std::size_t index) const;
  std::vector<Point> points() const;

  /// The same kind, and the same points in the same order.
  friend bool operator==(const Shape& left, const Shape& right);

 private:
  friend struct detail::Access;
  ShapeKind kind_;
  std::vector<double> nearest_;
  std::vector<Rational> exact_;  // Empty if every coordinate is a double.
};

/// A point, segment, triangle, tetrahedron or pentatope.
class Simplex : public Shape {
 public:
  Simplex(std::initializer_list<Point> vertices);
  explicit Simplex(std::span<const Point> vertices);
};

/// The points origin + t (through - origin), for t >= 0.
class Ray : public Shape {
 public:
  Ray(const Point& origin, const Point& through);
};

/// A point, line, 2-flat, hyperplane or all of space, by points that span it.
class Flat : public Shape {
 public:
  Flat(std::initializer_list<Point> points);
  explicit Flat(std::span<const Point> points);
};

/// The points p + t direction, for p in a simplex. Nothing is rounded.
class Swept : public Shape {
 public:
  /// For t >= 0. Throws ArgumentError if `simplex` is of another kind.
  Swept(const Shape& simplex, const Point& direction);
  /// For 0 <= t <= until. Throws ArgumentError also if `until` is negative.
  Swept(const Shape& simplex, const Point& direction, const Rational& until);
};

}  // namespace exact4
