#include <exact4/structures/point_set.hpp>

#include <algorithm>
#include <string>
#include <utility>

#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/structures/detail/point_set_access.hpp>

namespace exact4 {

PointSet::PointSet(std::size_t dimension, std::vector<double> coordinates)
    : dimension_(dimension), nearest_(std::move(coordinates)) {
  if (dimension == 0) throw ArgumentError("a point has at least one coordinate");
  if (nearest_.size() % dimension != 0) {
    throw ArgumentError(std::to_string(nearest_.size()) + " coordinates are no whole number of " +
                        "points of dimension " + std::to_string(dimension));
  }
  // A Rational refuses what is not finite, and has only one zero.
  for (double& coordinate : nearest_) coordinate = Rational(coordinate).to_double();
}

void PointSet::push_back(std::span<const Rational> point) {
  if (point.empty()) throw ArgumentError("a point has at least one coordinate");
  if (dimension_ != 0 && point.size() != dimension_) {
    throw ArgumentError("a point of dimension " + std::to_string(point.size()) +
                        " cannot join those of dimension " + std::to_string(dimension_));
  }
  dimension_ = point.size();
  if (!exact_.empty() || !std::ranges::all_of(point, &Rational::is_double)) {
    if (exact_.empty()) exact_.assign(nearest_.begin(), nearest_.end());
    exact_.insert(exact_.end(), point.begin(), point.end());
  }
  for (const Rational& coordinate : point) nearest_.push_back(coordinate.to_double());
}

std::vector<Rational> PointSet::operator[](std::size_t id) const {
  if (id >= size()) throw ArgumentError("there is no point " + std::to_string(id));
  const std::size_t start = id * dimension_;
  if (!exact_.empty()) return {exact_.begin() + start, exact_.begin() + start + dimension_};
  return {nearest_.begin() + start, nearest_.begin() + start + dimension_};
}

PointSet PointSet::slice(std::size_t first, std::size_t count) const {
  first = std::min(first, size());
  const std::size_t start = first * dimension_;
  const std::size_t end = start + std::min(count, size() - first) * dimension_;
  PointSet part;
  part.dimension_ = dimension_;
  part.nearest_.assign(nearest_.begin() + start, nearest_.begin() + end);
  if (!exact_.empty()) part.exact_.assign(exact_.begin() + start, exact_.begin() + end);
  return part;
}

std::vector<Point> to_points(const PointSet& points) {
  const std::size_t dimension = points.dimension();
  if (dimension > 4)
    throw ArgumentError("a point of a mesh has at most 4 coordinates, not " +
                        std::to_string(dimension));
  std::vector<Point> padded;
  if (points.empty()) return padded;
  detail::reserve_quickly(padded, points.size());
  const detail::ShapeList rows = detail::PointSetAccess::as_shapes(points);
  for (std::size_t id = 0; id < points.size(); ++id) {
    detail::poll_now_and_then(id);
    const auto at = [&](std::size_t axis) {
      return axis < dimension ? coordinate(rows[id][0], static_cast<int>(axis)) : Rational();
    };
    padded.emplace_back(at(0), at(1), at(2), at(3));
  }
  return padded;
}

}  // namespace exact4
