#include <exact4/predicates/detail/distance/exact_approach.hpp>

#include <algorithm>
#include <vector>

#include <exact4/algebra/roots.hpp>
#include <exact4/kernel/exact_sign.hpp>

namespace exact4::detail {
namespace {

using RationalVector = Vector<Rational, 3>;

RationalVector exact_position(const MotionView& motion, std::size_t point, std::size_t time) {
  return linear::tabulate<3>([&](std::size_t axis) -> Rational {
    const std::size_t at = 2 * axis + time;
    return motion.is_double() ? motion.nearest[point][at] : motion.exact[point][at];
  });
}

Polygon<Univariate> polygon_in_time(const MotionView& motion) {
  std::array<Vector<Univariate, 3>, 4> paths;
  for (std::size_t point = 0; point < 4; ++point) {
    const RationalVector start = exact_position(motion, point, 0);
    const RationalVector step = exact_position(motion, point, 1) - start;
    for (std::size_t axis = 0; axis < 3; ++axis) paths[point][axis] = {start[axis], step[axis]};
  }
  return polygon_of(
      motion.kind, [&](std::size_t point) -> auto& { return paths[point]; });
}

/// Holds the polygon at all times from `low` to `high`, since each coordinate is linear.
Polygon<Ball> polygon_during(const MotionView& motion, double low, double high) {
  const RoundedPolygon rounded(motion);
  const Polygon<double> first = rounded.at(low);
  const Polygon<double> last = rounded.at(high);
  // 4 units for either end, and 4 for the two roundings here.
  const double error = rounded.is_in_range() ? 8 * rounded.unit_at(high) : HUGE_VAL;
  Polygon<Ball> balls{{}, first.count};
  for (std::size_t k = 0; k < first.count; ++k) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double centre = first.corners[k][axis];
      balls.corners[k][axis] = {centre, std::abs(last.corners[k][axis] - centre) + error};
    }
  }
  return balls;
}

/// The guards that the balls leave in doubt; or nothing, if they rule the feature out.
std::optional<std::vector<std::size_t>> guards_in_doubt(const Polygon<Ball>& balls,
                                                        const PolygonFeature& feature,
                                                        const Reach& reach) {
  if (excess_of(balls, feature, Ball{reach.low, reach.high - reach.low}).sign()) {
    return std::nullopt;
  }
  std::vector<std::size_t> doubts;
  for (std::size_t which = 0; which < feature.guards; ++which) {
    const std::optional<Sign> sign = guard_of(balls, feature, which).sign();
    if (sign == Sign::negative) return std::nullopt;
    if (!sign) doubts.push_back(which);
  }
  return doubts;
}

/// The (u, v) of the origin's foot, if that lies in the feature.
std::optional<std::array<Rational, 2>> foot_in(const Polygon<Rational>& polygon,
                                               const PolygonFeature& feature) {
  std::array<Rational, 4> guards;
  for (std::size_t which = 0; which < feature.guards; ++which) {
    guards[which] = guard_of(polygon, feature, which);
    if (guards[which].sign() != Sign::positive) return std::nullopt;
  }
  if (feature.dimension == 2) {
    const Rational whole = guards[0] + guards[2] + (polygon.count == 3 ? guards[1] : 0);
    return std::array{guards[polygon.count - 1] / whole, guards[0] / whole};
  }
  const Rational share = feature.dimension == 1 ? guards[0] / (guards[0] + guards[1]) : 0;
  return place_on_side(polygon.count, feature.corner, share);
}

}  // namespace

bool is_exactly_within(const MotionView& motion, std::size_t time, const Reach& reach) {
  std::array<std::array<Rational, 3>, 4> points;
  for (std::size_t point = 0; point < 4; ++point) {
    points[point] = exact_position(motion, point, time);
  }
  return std::ranges::any_of(features_of(motion.kind), [&](const PolygonFeature& feature) {
    // The excess comes after the guards.
    for (std::size_t which = 0; which <= feature.guards; ++which) {
      const auto formula = [&](const auto& at, const auto& distance) {
        const auto polygon = polygon_of(
            motion.kind, [&](std::size_t i) -> auto& { return at[i]; });
        return which < feature.guards ? guard_of(polygon, feature, which)
                                      : excess_of(polygon, feature, distance);
      };
      const bool is_positive = exact_sign(formula, points, reach.exact) == Sign::positive;
      if (is_positive != (which < feature.guards)) return false;
    }
    return true;
  });
}

std::optional<Algebraic> first_time_within(const MotionView& motion, const Reach& reach, double low,
                                           double high) {
  if (low == 0 && is_exactly_within(motion, 0, reach)) return Algebraic();
  const Polygon<Ball> balls = polygon_during(motion, low, high);
  std::optional<Polygon<Univariate>> polygon;
  std::optional<Algebraic> first;
  for (const PolygonFeature& feature : features_of(motion.kind)) {
    const auto doubts = guards_in_doubt(balls, feature, reach);
    if (!doubts) continue;
    if (!polygon) polygon = polygon_in_time(motion);
    const Univariate excess = excess_of(*polygon, feature, Univariate{reach.exact});
    if (excess.is_zero()) continue;
    for (const Root& root : real_roots(excess, low, high).list()) {
      if (first && *first <= root.value) break;
      const auto holds = [&](std::size_t which) {
        return exact4::sign_at(guard_of(*polygon, feature, which), root.value) == Sign::positive;
      };
      if (std::ranges::all_of(*doubts, holds)) first = root.value;
    }
  }
  return first;
}

NearestPoint rounded_nearest_point(const MotionView& motion, double time) {
  const Polygon<Rational> polygon = polygon_of(motion.kind, [&](std::size_t point) {
    const RationalVector start = exact_position(motion, point, 0);
    return time == 0 ? start : start + time * (exact_position(motion, point, 1) - start);
  });
  NearestPoint nearest{};
  RationalVector best;
  std::optional<Rational> least_square;
  for (const PolygonFeature& feature : features_of(motion.kind)) {
    const auto foot = foot_in(polygon, feature);
    if (!foot) continue;
    const auto& [u, v] = *foot;
    const RationalVector point = polygon.point(u, v);
    const Rational square = dot(point, point);
    if (least_square && *least_square <= square) continue;
    least_square = square;
    best = point;
    nearest.u = u.to_double();
    nearest.v = v.to_double();
  }
  const Rational size = std::max({abs(best[0]), abs(best[1]), abs(best[2])});
  if (size.sign() == Sign::zero) return nearest;
  const Vector3 scaled =
      linear::tabulate<3>([&](std::size_t axis) { return (best[axis] / size).to_double(); });
  const double length = std::sqrt(dot(scaled, scaled));
  nearest.point = size.to_double() * scaled;
  nearest.distance = size.to_double() * length;
  nearest.direction = scaled / length;
  return nearest;
}

}  // namespace exact4::detail
