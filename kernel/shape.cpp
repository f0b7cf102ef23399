#include <exact4/kernel/shape.hpp>

#include <algorithm>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

std::vector<Point> vertices_to_sweep(const Shape& simplex) {
  if (simplex.kind() != ShapeKind::simplex) throw ArgumentError("only a simplex can be swept");
  return simplex.points();
}

std::vector<Point> with_direction(const Shape& simplex, const Point& direction) {
  std::vector<Point> points = vertices_to_sweep(simplex);
  points.push_back(direction);
  return points;
}

std::vector<Point> with_translates(const Shape& simplex, const Point& direction,
                                   const Rational& until) {
  if (until.sign() == Sign::negative) throw ArgumentError("a sweep cannot end before time 0");
  std::vector<Point> points = vertices_to_sweep(simplex);
  const Point shift = until * direction;
  for (std::size_t index = 0; index < simplex.point_count(); ++index) {
    points.push_back(points[index] + shift);
  }
  return points;
}

}  // namespace

Shape::Shape(ShapeKind kind, std::span<const Point> points) : kind_(kind) {
  detail::require_point_count(kind, points.size());
  nearest_.reserve(4 * points.size());
  for (const Point& point : points) {
    nearest_.insert(nearest_.end(), point.to_doubles().begin(), point.to_doubles().end());
  }
  if (std::all_of(points.begin(), points.end(), [](const Point& p) { return p.is_double(); })) {
    return;
  }
  exact_.reserve(nearest_.size());
  for (const Point& point : points) {
    for (std::size_t axis = 0; axis < 4; ++axis) exact_.push_back(point[axis]);
  }
}

Shape::Shape(const Point& point) : Shape(ShapeKind::simplex, {&point, 1}) {}

Point Shape::point(std::size_t index) const {
  if (index >= point_count()) {
    throw ArgumentError("no point " + std::to_string(index) + " in a shape of " +
                        std::to_string(point_count()) + " points");
  }
  return detail::to_point(detail::view(*this)[static_cast<int>(index)]);
}

std::vector<Point> Shape::points() const {
  std::vector<Point> points;
  points.reserve(point_count());
  for (std::size_t index = 0; index < point_count(); ++index) points.push_back(point(index));
  return points;
}

bool operator==(const Shape& left, const Shape& right) {
  return left.kind() == right.kind() && left.points() == right.points();
}

Simplex::Simplex(std::initializer_list<Point> vertices) : Shape(ShapeKind::simplex, vertices) {}

Simplex::Simplex(std::span<const Point> vertices) : Shape(ShapeKind::simplex, vertices) {}

Ray::Ray(const Point& origin, const Point& through)
    : Shape(ShapeKind::ray, std::array{origin, through}) {}

Flat::Flat(std::initializer_list<Point> points) : Shape(ShapeKind::flat, points) {}

Flat::Flat(std::span<const Point> points) : Shape(ShapeKind::flat, points) {}

Swept::Swept(const Shape& simplex, const Point& direction)
    : Shape(ShapeKind::swept_forever, with_direction(simplex, direction)) {}

Swept::Swept(const Shape& simplex, const Point& direction, const Rational& until)
    : Shape(ShapeKind::swept, with_translates(simplex, direction, until)) {}

}  // namespace exact4
