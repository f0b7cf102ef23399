#pragma once

// Eigen's vectors as points, and the rows of its matrices as points and shapes, without loss
// (kernel/conversion.hpp). The scalar is any that to_rational takes. A point has 2 to 4 entries,
// and the rest are 0. On the way back it gets 4, or as many as the type has room for.
//
// Rational needs no NumTraits to be Eigen's scalar: the defaults read its std::numeric_limits.

#include <Eigen/Core>

#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include <exact4/kernel/conversion.hpp>
#include <exact4/kernel/shapes.hpp>

namespace exact4 {
namespace detail {

constexpr int axes_within(int most) { return most == Eigen::Dynamic || most > 4 ? 4 : most; }

}  // namespace detail

/// From a row or a column, or an expression of one.
template <class Derived>
Point to_point(const Eigen::DenseBase<Derived>& vector) {
  if (vector.rows() != 1 && vector.cols() != 1) throw ArgumentError("a point is a row or a column");
  const auto& entries = vector.eval();
  return detail::read_point(entries.size(), [&](Eigen::Index axis) { return entries(axis); });
}

template <class Derived>
std::vector<Point> to_points(const Eigen::DenseBase<Derived>& matrix) {
  const auto& entries = matrix.eval();
  std::vector<Point> points(entries.rows());
  for (Eigen::Index row = 0; row < entries.rows(); ++row) {
    points[row] =
        detail::read_point(entries.cols(), [&](Eigen::Index axis) { return entries(row, axis); });
  }
  return points;
}

/// Each `points_per_shape` rows in turn are one shape. Throws ArgumentError if rows are left over.
template <class Derived>
Shapes to_shapes(const Eigen::DenseBase<Derived>& matrix, std::size_t points_per_shape,
                 ShapeKind kind = ShapeKind::simplex) {
  if constexpr (std::is_same_v<typename Derived::Scalar, double>) {
    if (matrix.cols() >= 2 && matrix.cols() <= 4) {
      std::vector<double> packed(4 * matrix.rows());
      using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
      Eigen::Map<Rows>(packed.data(), matrix.rows(), 4).leftCols(matrix.cols()) =
          matrix.derived().matrix();
      return {points_per_shape, std::move(packed), kind};
    }
  }
  Shapes shapes(points_per_shape, {}, kind);
  const std::vector<Point> points = to_points(matrix);
  if (points.size() % points_per_shape != 0) throw ArgumentError("the last shape is incomplete");
  for (std::size_t at = 0; at < points.size(); at += points_per_shape) {
    shapes.push_back(Shape(kind, std::span(points).subspan(at, points_per_shape)));
  }
  return shapes;
}

template <detail::MatrixLike Vector>
Vector from_point(const Point& point) {
  constexpr int axes = detail::axes_within(Vector::MaxSizeAtCompileTime);
  static_assert(Vector::SizeAtCompileTime <= 4, "a point gives 2 to 4 coordinates");
  Vector vector;
  vector.resize(axes);
  detail::write_point(
      point, axes, [&](Eigen::Index axis) -> auto& { return vector[axis]; });
  return vector;
}

/// One row for each point. Throws ArgumentError if the type cannot have that many.
template <detail::MatrixLike Matrix>
Matrix from_points(std::span<const Point> points) {
  constexpr int axes = detail::axes_within(Matrix::MaxColsAtCompileTime);
  static_assert(Matrix::ColsAtCompileTime <= 4, "a point gives 2 to 4 coordinates");
  constexpr Eigen::Index least = Matrix::RowsAtCompileTime, most = Matrix::MaxRowsAtCompileTime;
  const auto rows = static_cast<Eigen::Index>(points.size());
  if ((least != Eigen::Dynamic && rows < least) || (most != Eigen::Dynamic && rows > most)) {
    throw ArgumentError("this matrix cannot have one row for each point");
  }
  Matrix matrix;
  matrix.resize(rows, axes);
  for (Eigen::Index row = 0; row < rows; ++row) {
    detail::write_point(
        points[row], axes, [&](Eigen::Index axis) -> auto& { return matrix(row, axis); });
  }
  return matrix;
}

/// One row for each point of each shape, in order.
template <detail::MatrixLike Matrix>
Matrix from_shapes(const Shapes& shapes) {
  std::vector<Point> points;
  points.reserve(shapes.size() * shapes.points_per_shape());
  for (std::size_t id = 0; id < shapes.size(); ++id) {
    for (Point& point : shapes[id].points()) points.push_back(std::move(point));
  }
  return from_points<Matrix>(points);
}

}  // namespace exact4
