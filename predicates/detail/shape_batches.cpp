#include <exact4/predicates/detail/shape_batches.hpp>

namespace exact4::detail {
namespace {

bool spans_its_points(ShapeKind kind) {
  return kind != ShapeKind::swept && kind != ShapeKind::swept_forever;
}

void require_points(ShapeKind kind, std::size_t count, std::size_t wanted, const char* role) {
  if (count != wanted || !spans_its_points(kind)) {
    throw ArgumentError(std::string(role) + " must be a simplex or flat of " +
                        std::to_string(wanted) + (wanted == 1 ? " point" : " points"));
  }
}

}  // namespace

void require_points(const Shape& shape, std::size_t wanted, const char* role) {
  require_points(shape.kind(), shape.point_count(), wanted, role);
}

void require_points(const Shapes& shapes, std::size_t wanted, const char* role) {
  if (!shapes.empty()) require_points(shapes.kind(), shapes.points_per_shape(), wanted, role);
}

std::size_t dimension_of(const Shapes& simplices, const char* role) {
  if (simplices.empty()) return 4;
  if (simplices.points_per_shape() < 3 || !spans_its_points(simplices.kind())) {
    throw ArgumentError(std::string(role) + " must be a simplex or flat of 3, 4 or 5 points");
  }
  return simplices.points_per_shape() - 1;
}

std::size_t row_count(std::span<const double> coordinates, std::size_t points,
                      std::size_t dimension) {
  if (coordinates.size() % (points * dimension) != 0) {
    throw ArgumentError(std::to_string(coordinates.size()) + " coordinates are not rows of " +
                        std::to_string(points) + " points in R^" + std::to_string(dimension));
  }
  return coordinates.size() / (points * dimension);
}

Paired::Paired(const Shapes& first, const char* first_name, const Shapes& second,
               const char* second_name)
    : first_(first),
      second_(second),
      is_one_first_(first.size() == 1),
      is_one_second_(second.size() == 1) {
  if (first.size() != second.size() && !is_one_first_ && !is_one_second_) {
    throw ArgumentError(std::to_string(first.size()) + ' ' + first_name +
                        " cannot be paired with " + std::to_string(second.size()) + ' ' +
                        second_name);
  }
}

}  // namespace exact4::detail
