#pragma once

#include <optional>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/predicates/contact.hpp>
#include <tests/support/oracle/linear_algebra.hpp>

// Slow, independent answers in any dimension, by linear programming over the rationals.
// Call it in the default floating-point mode.
namespace exact4::oracle {

mpq_class to_number(const Rational& value);
Rational to_rational(const mpq_class& value);
Vector to_vector(const Point& point);
/// The shape's points, whatever they stand for.
Matrix to_matrix(const detail::ShapeView& shape);

/// hull(points), plus any non-negative sum of `rays`.
struct Convex {
  Convex(Matrix hull_points, Matrix directions = {});
  Convex(const detail::ShapeView& shape);
  Convex(const Shape& shape);

  Matrix points;
  Matrix rays;
};

bool meet(const Convex& first, const Convex& second);

/// The greatest direction . x over the common points x.
Optimum support(const Convex& first, const Convex& second, const Vector& direction);

/// The t at which a segment or ray a + t (b - a) lies in `shape`.
std::optional<Contact> contact(const Convex& path, const Convex& shape);

/// Whether two simplices meet outside the hull of the vertices that they share.
bool meet_improperly(const Convex& first, const Convex& second);

/// The sign of the determinant of the edges from the first of d + 1 points of R^d.
Sign orientation(const Matrix& points);

}  // namespace exact4::oracle
