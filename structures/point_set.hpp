#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4 {
namespace detail {
struct PointSetAccess;
}

/// Points of R^d, for any d, packed as plain doubles if that is exact. An id is a position.
class PointSet {
 public:
  /// Empty. The first point added sets the dimension.
  PointSet() = default;
  /// Takes the coordinates point after point. Throws ArgumentError for dimension 0, NaN, infinity
  /// or an incomplete last point.
  PointSet(std::size_t dimension, std::vector<double> coordinates);

  /// Throws ArgumentError if it has no coordinates, or not as many as the others.
  void push_back(std::span<const Rational> point);

  /// 0 until it is known.
  std::size_t dimension() const noexcept { return dimension_; }
  std::size_t size() const noexcept { return empty() ? 0 : nearest_.size() / dimension_; }
  bool empty() const noexcept { return nearest_.empty(); }

  /// Throws ArgumentError past the last point.
  std::vector<Rational> operator[](std::size_t id) const;
  /// A copy of the points first to first + count - 1, or of as many of them as exist.
  PointSet slice(std::size_t first, std::size_t count) const;

 private:
  friend struct detail::PointSetAccess;

  std::size_t dimension_ = 0;
  std::vector<double> nearest_;
  std::vector<Rational> exact_;  // Of every coordinate, or of none.
};

/// With 0 on the axes that they lack. Throws ArgumentError beyond R^4.
std::vector<Point> to_points(const PointSet& points);

}  // namespace exact4
