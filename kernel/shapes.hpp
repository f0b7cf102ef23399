#pragma once

#include <cstddef>
#include <initializer_list>
#include <span>
#include <vector>

#include <exact4/kernel/owning_span.hpp>
#include <exact4/kernel/shape.hpp>

namespace exact4 {

/// Shapes of one kind, with equally many points each, packed as plain doubles wherever that is
/// exact. A shape's id is its position. To mix dimensions, repeat vertices.
class Shapes {
 public:
  /// Empty. The first shape added sets the kind and the number of points.
  Shapes() = default;
  Shapes(std::initializer_list<Shape> shapes);
  /// Explicit, so that index.count({a, b}) cannot pass for the segment from a to b.
  explicit Shapes(std::initializer_list<Point> points);

  /// Takes x, y, z, w of each point of each shape, in order. Throws ArgumentError for NaN,
  /// infinity, an incomplete last shape, or a number of points that does not suit the kind.
  Shapes(std::size_t points_per_shape, std::vector<double> coordinates,
         ShapeKind kind = ShapeKind::simplex);

  /// Throws ArgumentError if the kind or the number of points differs from the others'.
  void push_back(const Shape& shape);

  std::size_t size() const noexcept {
    return empty() ? 0 : nearest_.size() / (4 * points_per_shape_);
  }
  bool empty() const noexcept { return nearest_.empty(); }
  ShapeKind kind() const noexcept { return kind_; }
  /// 0 until it is known.
  std::size_t points_per_shape() const noexcept { return points_per_shape_; }

  /// Throws ArgumentError past the last shape.
  Shape operator[](std::size_t id) const;
  /// A copy of the shapes first to first + count - 1, or of as many of them as exist.
  Shapes slice(std::size_t first, std::size_t count) const;

  /// Reads the same points another way: simplices as flats, or segments as rays.
  /// Throws ArgumentError if the number of points does not suit the kind.
  void set_kind(ShapeKind kind);

  /// The nearest double to every coordinate, laid out as the constructor takes them.
  std::span<const double> to_doubles() const& noexcept { return nearest_; }
  OwningSpan<double> to_doubles() const&&;
  /// Whether to_doubles() is exact.
  bool is_double() const noexcept { return exact_.empty(); }

  friend bool operator==(const Shapes& left, const Shapes& right);

 private:
  friend struct detail::Access;
  static constexpr std::size_t all_doubles = ~std::size_t{0};

  ShapeKind kind_ = ShapeKind::simplex;
  std::size_t points_per_shape_ = 0;
  std::vector<double> nearest_;
  std::vector<Rational> exact_;           // The coordinates of the shapes that need them.
  std::vector<std::size_t> exact_start_;  // By shape, up to the last that has a place in exact_.
};

}  // namespace exact4
