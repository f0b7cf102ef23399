#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <exact4/predicates/detail/distance/features.hpp>

namespace exact4::detail {

/// A guess at a polygon's point that is nearest to the origin. Its users check what they need of
/// it, and rely only on the ranges given here.
struct NearestPoint {
  /// Both are in [0, 1]. In a triangle their sum is at most 1 + 2^-53.
  double u;
  double v;
  /// Polygon::point(u, v), and its length.
  Vector3 point;
  double distance;
  /// From the origin toward the point. No longer than 1 + 5 units of rounding.
  Vector3 direction;
};

namespace nearest_point {

inline double within_unit(double share) { return share > 0 ? std::min(share, 1.0) : 0; }

/// Keeps quotients finite where something has collapsed.
inline constexpr double least_square = 0x1p-1000;

inline NearestPoint completed(const Polygon<double>& polygon, double u, double v,
                              const Vector3& direction) {
  const Vector3 point = polygon.point(u, v);
  return {u, v, point, std::sqrt(dot(point, point)),
          direction * (1 / std::sqrt(dot(direction, direction) + least_square))};
}

/// By Gram and Schmidt, which keeps the normal square to both sides even if they are near parallel.
inline std::optional<NearestPoint> inside(const Polygon<double>& polygon) {
  const Vector3& corner = polygon.corners[0];
  const Vector3 first = polygon.corners[1] - corner;
  const Vector3 second = polygon.last() - corner;
  const double inverse = 1 / (dot(first, first) + least_square);
  const double corner_along = dot(corner, first) * inverse;
  const double second_along = dot(second, first) * inverse;
  const Vector3 across = second - second_along * first;
  const double v = -dot(corner - corner_along * first, across) / dot(across, across);
  const double u = -(corner_along + v * second_along);
  // A foot on the rim counts, as the normal is then the most exact direction.
  constexpr double slack = 0x1p-48;
  const double farthest = polygon.count == 3 ? u + v : std::max(u, v);
  if (!(u >= -slack && v >= -slack && farthest <= 1 + slack)) return std::nullopt;
  const Vector3 normal = cross(first, across);
  const double kept_u = within_unit(u);
  return completed(polygon, kept_u, std::min(within_unit(v), polygon.count == 3 ? 1 - kept_u : 1),
                   std::copysign(1.0, dot(normal, corner)) * normal);
}

inline NearestPoint on_rim(const Polygon<double>& polygon) {
  std::size_t best = 0;
  double best_share = 0;
  double best_square = HUGE_VAL;
  for (std::size_t k = 0; k < polygon.count; ++k) {
    const Vector3 side = polygon.after(k) - polygon.corners[k];
    const double share =
        within_unit(-dot(polygon.corners[k], side) / (dot(side, side) + least_square));
    const Vector3 point = polygon.corners[k] + share * side;
    const double square = dot(point, point);
    best = square < best_square ? k : best;
    best_share = square < best_square ? share : best_share;
    best_square = std::min(square, best_square);
  }
  const auto [u, v] = place_on_side(polygon.count, best, best_share);
  const Vector3& from = polygon.corners[best];
  if (best_share == 0) return completed(polygon, u, v, from);
  if (best_share == 1) return completed(polygon, u, v, polygon.after(best));
  // The point itself would lose its direction by cancelling.
  const Vector3 side = polygon.after(best) - from;
  return completed(polygon, u, v, cross(side, cross(from, side)));
}

}  // namespace nearest_point

/// For coordinates of at most 2^150.
inline NearestPoint nearest_point_of(const Polygon<double>& polygon) {
  const std::optional<NearestPoint> found = nearest_point::inside(polygon);
  return found ? *found : nearest_point::on_rim(polygon);
}

}  // namespace exact4::detail
