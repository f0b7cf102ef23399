#include <exact4/kernel/point.hpp>

#include <ostream>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {

Point::Point(const Rational& x, const Rational& y, const Rational& z, const Rational& w)
    : nearest_{x.to_double(), y.to_double(), z.to_double(), w.to_double()} {
  if (!(x.is_double() && y.is_double() && z.is_double() && w.is_double())) {
    exact_ = std::make_shared<const std::array<Rational, 4>>(std::array{x, y, z, w});
  }
}

Rational Point::operator[](std::size_t axis) const {
  if (axis >= 4) throw ArgumentError("a point has axes 0 to 3, not " + std::to_string(axis));
  return detail::coordinate(detail::view(*this), static_cast<int>(axis));
}

std::size_t Point::hash() const { return detail::hash_point(detail::view(*this)); }

Point operator+(const Point& left, const Point& right) {
  return {left[0] + right[0], left[1] + right[1], left[2] + right[2], left[3] + right[3]};
}

Point operator-(const Point& left, const Point& right) {
  return {left[0] - right[0], left[1] - right[1], left[2] - right[2], left[3] - right[3]};
}

Point operator*(const Rational& factor, const Point& point) {
  return {factor * point[0], factor * point[1], factor * point[2], factor * point[3]};
}

bool operator==(const Point& left, const Point& right) {
  return detail::same_point(detail::view(left), detail::view(right));
}

std::strong_ordering operator<=>(const Point& left, const Point& right) {
  for (std::size_t axis = 0; axis < 4; ++axis) {
    if (const auto order = left[axis] <=> right[axis]; std::is_neq(order)) return order;
  }
  return std::strong_ordering::equal;
}

std::ostream& operator<<(std::ostream& stream, const Point& point) {
  return stream << point[0] << ' ' << point[1] << ' ' << point[2] << ' ' << point[3];
}

}  // namespace exact4
