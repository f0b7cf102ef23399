#include <exact4/kernel/detail/view.hpp>

#include <algorithm>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>

namespace exact4::detail {

Point to_point(const PointView& point) {
  return {coordinate(point, 0), coordinate(point, 1), coordinate(point, 2), coordinate(point, 3)};
}

Shape to_shape(const ShapeView& shape) {
  std::vector<Point> points;
  points.reserve(shape.size);
  for (int index = 0; index < shape.size; ++index) points.push_back(to_point(shape[index]));
  return {shape.kind, points};
}

bool same_point(const PointView& left, const PointView& right, int dimension) {
  for (int axis = 0; axis < dimension; ++axis) {
    if (bits_of(left.nearest[axis]) != bits_of(right.nearest[axis])) return false;
  }
  if (left.exact == nullptr && right.exact == nullptr) return true;
  if (left.exact != nullptr && right.exact != nullptr)
    return std::equal(left.exact, left.exact + dimension, right.exact);
  const Rational* exact = left.exact != nullptr ? left.exact : right.exact;
  return std::all_of(exact, exact + dimension, [](const Rational& x) { return x.is_double(); });
}

void require_point_count(ShapeKind kind, std::size_t count) {
  const auto require = [count](bool suits, const char* rule) {
    if (!suits) throw ArgumentError(std::string(rule) + ", not " + std::to_string(count));
  };
  switch (kind) {
    case ShapeKind::simplex:
      return require(count >= 1 && count <= 5, "a simplex has 1 to 5 vertices");
    case ShapeKind::ray:
      return require(count == 2, "a ray is given by 2 points");
    case ShapeKind::flat:
      return require(count >= 1 && count <= 5, "a flat is given by 1 to 5 points");
    case ShapeKind::swept:
      return require(count >= 2 && count <= 10 && count % 2 == 0,
                     "a swept simplex is given by 2, 4, 6, 8 or 10 points");
    case ShapeKind::swept_forever:
      return require(count >= 2 && count <= 6, "an endless sweep is given by 2 to 6 points");
  }
  throw ArgumentError("unknown kind of shape");
}

}  // namespace exact4::detail
