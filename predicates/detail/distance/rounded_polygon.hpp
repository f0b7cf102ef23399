#pragma once

#include <algorithm>
#include <cmath>

#include <exact4/kernel/numbers/detail/ball.hpp>
#include <exact4/predicates/detail/ccd/motion.hpp>
#include <exact4/predicates/detail/distance/nearest.hpp>

namespace exact4::detail {

/// A moving polygon at one time, in doubles, with what that proves of its true distance.
struct Snapshot {
  double time;
  Polygon<double> polygon;
  /// A coordinate is at most 2^53 of these, and is off by at most 4.
  double unit;
  NearestPoint nearest;

  /// The least height of the corners along a direction as NearestPoint has. That is below the
  /// distance. It inherits 4 sqrt(3) units, and its own roundings add 3 sqrt(3).
  double height_along(const Vector3& direction) const {
    double least = dot(direction, polygon.corners[0]);
    for (std::size_t k = 1; k < polygon.count; ++k) {
      least = std::min(least, dot(direction, polygon.corners[k]));
    }
    return least;
  }

  /// A coordinate of the nearest point inherits 12 units from three corners, 12 from its roundings
  /// and 2 from u + v. That makes 46 for its length, and computing that adds 5.
  double greatest_distance() const { return nearest.distance + 64 * unit; }
};

/// A pair's moving polygon in doubles.
class RoundedPolygon {
 public:
  explicit RoundedPolygon(const MotionView& motion) : ends_{end_of(motion, 0), end_of(motion, 1)} {
    for (std::size_t time = 0; time < 2; ++time) {
      double size = 0x1p-150;  // This keeps every underflow far below a unit.
      for (const Vector3& corner : ends_[time].corners) size = std::max(size, largest_of(corner));
      if (!motion.is_double()) size += rounded_input(motion, time);
      units_[time] = rounding_unit * size;
    }
  }

  /// Nothing else here holds without it.
  bool is_in_range() const { return units_[0] + units_[1] <= 0x1p150 * rounding_unit; }

  /// With s0 and s1 for the sizes at the ends, a coordinate inherits (1 - t) s0 + t s1 roundings.
  /// The difference and the product add t (s0 + s1) each, and the sum at most s0 - t s0 + t s1.
  double unit_at(double time) const { return units_[0] + time * units_[1]; }

  Polygon<double> at(double time) const {
    Polygon<double> polygon = ends_[0];
    for (std::size_t k = 0; k < 4; ++k) polygon.corners[k] += time * drift(k);
    return polygon;
  }

  Snapshot snapshot(double time) const {
    Snapshot taken{time, time == 0 ? ends_[0] : at(time), unit_at(time), {}};
    taken.nearest = nearest_point_of(taken.polygon);
    return taken;
  }

  /// How fast the nearest point comes nearer, roughly.
  double closing_speed(const NearestPoint& nearest) const {
    return dot(nearest.direction,
               ends_[0].point(nearest.u, nearest.v) - ends_[1].point(nearest.u, nearest.v));
  }

 private:
  static Vector3 position(const MotionView& motion, std::size_t point, std::size_t time) {
    const double* path = motion.nearest[point] + time;
    return {{{path[0], path[2], path[4]}}};
  }

  static Polygon<double> end_of(const MotionView& motion, std::size_t time) {
    return polygon_of(motion.kind, [&](std::size_t i) { return position(motion, i, time); });
  }

  static double largest_of(const Vector3& vector) {
    return std::max(std::max(std::abs(vector[0]), std::abs(vector[1])), std::abs(vector[2]));
  }

  /// What the size must grow by, since a difference inherits the rounding of two coordinates.
  static double rounded_input(const MotionView& motion, std::size_t time) {
    double size = 0;
    for (std::size_t i = 0; i < 4; ++i)
      size = std::max(size, largest_of(position(motion, i, time)));
    return 2 * size;
  }

  Vector3 drift(std::size_t k) const { return ends_[1].corners[k] - ends_[0].corners[k]; }

  std::array<Polygon<double>, 2> ends_;
  std::array<double, 2> units_;
};

}  // namespace exact4::detail
