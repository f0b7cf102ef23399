#include <exact4/kernel/shapes.hpp>

#include <algorithm>
#include <utility>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>

namespace exact4 {

Shapes::Shapes(std::initializer_list<Shape> shapes) {
  for (const Shape& shape : shapes) push_back(shape);
}

Shapes::Shapes(std::initializer_list<Point> points) {
  for (const Point& point : points) push_back(point);
}

Shapes::Shapes(std::size_t points_per_shape, std::vector<double> coordinates, ShapeKind kind)
    : kind_(kind), points_per_shape_(points_per_shape), nearest_(std::move(coordinates)) {
  detail::require_point_count(kind, points_per_shape);
  const std::size_t width = 4 * points_per_shape;
  if (nearest_.size() % width != 0) {
    throw ArgumentError(std::to_string(nearest_.size()) + " coordinates do not make shapes of " +
                        std::to_string(width) + " each");
  }
  for (std::size_t index = 0; index < nearest_.size(); ++index) {
    if (!detail::is_finite(nearest_[index])) {
      throw ArgumentError("shape " + std::to_string(index / width) + " has NaN or infinity in it");
    }
    nearest_[index] = detail::without_negative_zero(nearest_[index]);
  }
}

void detail::Access::append(Shapes& shapes, const ShapeView& shape) {
  const auto points = static_cast<std::size_t>(shape.size);
  if (shapes.points_per_shape_ == 0) {
    shapes.kind_ = shape.kind;
    shapes.points_per_shape_ = points;
  } else if (shape.kind != shapes.kind_ || points != shapes.points_per_shape_) {
    throw ArgumentError("shape " + std::to_string(shapes.size()) +
                        " differs from those before it in kind or in number of points");
  }
  if (shape.exact != nullptr) {
    shapes.exact_start_.resize(shapes.size(), Shapes::all_doubles);
    shapes.exact_start_.push_back(shapes.exact_.size());
    shapes.exact_.insert(shapes.exact_.end(), shape.exact, shape.exact + 4 * points);
  }
  shapes.nearest_.insert(shapes.nearest_.end(), shape.nearest, shape.nearest + 4 * points);
}

void Shapes::push_back(const Shape& shape) { detail::append(*this, detail::view(shape)); }

Shape Shapes::operator[](std::size_t id) const {
  if (id >= size()) {
    throw ArgumentError("no shape " + std::to_string(id) + " among " + std::to_string(size()));
  }
  return detail::to_shape(detail::view(*this, id));
}

Shapes Shapes::slice(std::size_t first, std::size_t count) const {
  Shapes part;
  part.kind_ = kind_;
  part.points_per_shape_ = points_per_shape_;
  first = std::min(first, size());
  count = std::min(count, size() - first);
  part.nearest_.reserve(count * 4 * points_per_shape_);
  for (std::size_t id = first; id < first + count; ++id) {
    detail::append(part, detail::view(*this, id));
  }
  return part;
}

OwningSpan<double> Shapes::to_doubles() const&& {
  const auto copy = std::make_shared<const std::vector<double>>(nearest_);
  return {*copy, copy};
}

void Shapes::set_kind(ShapeKind kind) {
  if (points_per_shape_ != 0) detail::require_point_count(kind, points_per_shape_);
  kind_ = kind;
}

bool operator==(const Shapes& left, const Shapes& right) {
  if (left.size() != right.size()) return false;
  for (std::size_t id = 0; id < left.size(); ++id) {
    if (left[id] != right[id]) return false;
  }
  return true;
}

}  // namespace exact4
