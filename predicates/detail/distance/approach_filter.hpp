#pragma once

#include <algorithm>
#include <cmath>

#include <exact4/predicates/detail/distance/reach.hpp>
#include <exact4/predicates/detail/distance/rounded_polygon.hpp>

// Brackets the first time at which a pair is within reach, in doubles.
//
// A span of time is *clear* if some direction keeps all corners higher than the reach throughout.
// The direction turns linearly, from that of the nearest point at one end of the span to that at
// the other. So it is never longer than 1, and each height is a quadratic, which is above its least
// Bernstein coefficient. What this loses shrinks with the square of the span, so pairs that slide
// need few spans. Newton's method chooses their ends. One point within reach bounds the time from
// above. No step depends on the guesses being good.
namespace exact4::detail {

/// The pair is not within reach before `low`, and is so at `high`. Either may be infinite.
struct ApproachBracket {
  double low = 0;
  double high = HUGE_VAL;
};

inline bool is_surely_within(const Snapshot& snapshot, const Reach& reach) {
  return snapshot.greatest_distance() < reach.low;
}

/// What a computed height must pass. Of its 16 units, 13 are the height's error and 2 are for the
/// mean of two heights. The factor covers the direction's length, and this sum.
inline double clearance(double unit, const Reach& reach) {
  return reach.high * (1 + 8 * rounding_unit) + 16 * unit;
}

inline bool is_surely_beyond(const Snapshot& snapshot, const Reach& reach) {
  return snapshot.height_along(snapshot.nearest.direction) > clearance(snapshot.unit, reach);
}

class ApproachFilter {
 public:
  ApproachFilter(const RoundedPolygon& polygon, const Reach& reach)
      : polygon_(polygon), reach_(reach) {}

  /// `low` is infinite if all is clear up to `limit`. Unless `is_time_wanted`, any `high` will do.
  ApproachBracket search(double limit, bool is_time_wanted) const {
    if (!polygon_.is_in_range()) return {};
    Snapshot from = polygon_.snapshot(0);
    if (is_surely_within(from, reach_)) return {0, 0};
    if (!is_surely_beyond(from, reach_)) return {};
    double high = HUGE_VAL;
    double stride = HUGE_VAL;
    // As many as the exact stage would cost.
    for (int spans = 0; spans < 1000; ++spans) {
      if (stays_clear(from, limit)) return {HUGE_VAL};
      const double wait = time_to_close(from, -128 * from.unit);
      if (wait <= 0x1p-30 * from.time) break;
      // Stopping short by less and less converges quickly, and seldom overshoots.
      const double newton = wait * (1 - 0.25 / (1 + from.time / wait));
      const double time = std::min(limit, from.time + std::min(stride, newton));
      if (!(time > from.time)) break;
      const Snapshot to = polygon_.snapshot(time);
      if (is_clear_between(from, to)) {
        if (time == limit) return {HUGE_VAL};
        stride *= 2;
        from = to;
        continue;
      }
      stride = (time - from.time) / 2;
      if (is_surely_within(to, reach_)) high = std::min(high, time);
      if (high <= 1 && !is_time_wanted) return {from.time, high};
    }
    const double beyond =
        (from.time + 1.001 * time_to_close(from, 128 * from.unit)) * (1 + 0x1p-50);
    const double time = std::min(beyond, 1.0);
    if (time < high && is_surely_within(polygon_.snapshot(time), reach_)) high = time;
    return {from.time, high};
  }

 private:
  /// Until the distance is so far below the reach, at its present rate; infinite if it grows.
  double time_to_close(const Snapshot& from, double depth) const {
    const double speed = polygon_.closing_speed(from.nearest);
    return speed > 0 ? std::max(from.nearest.distance - reach_.high + depth, 0.0) / speed
                     : HUGE_VAL;
  }

  /// By one fixed direction, along which heights are linear. `from` is known to be clear.
  bool stays_clear(const Snapshot& from, double time) const {
    const Snapshot to{time, polygon_.at(time), polygon_.unit_at(time), {}};
    return to.height_along(from.nearest.direction) > clearance(to.unit, reach_);
  }

  bool is_clear_between(const Snapshot& from, const Snapshot& to) const {
    if (!is_surely_beyond(to, reach_)) return false;
    for (std::size_t k = 0; k < to.polygon.count; ++k) {
      const double middle = dot(from.nearest.direction, to.polygon.corners[k]) +
                            dot(to.nearest.direction, from.polygon.corners[k]);
      if (!(middle / 2 > clearance(to.unit, reach_))) return false;
    }
    return true;
  }

  const RoundedPolygon& polygon_;
  const Reach& reach_;
};

}  // namespace exact4::detail
