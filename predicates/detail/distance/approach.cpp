#include <exact4/predicates/detail/distance/approach.hpp>

#include <algorithm>
#include <bit>

#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/predicates/detail/distance/approach_filter.hpp>
#include <exact4/predicates/detail/distance/exact_approach.hpp>

namespace exact4::detail {
namespace {

constexpr std::uint64_t coarse_step = std::uint64_t{1} << 32;
constexpr double least_coarsened = 0x1p-1000;

std::array<double, 4> weights_of(PairKind kind, const NearestPoint& nearest) {
  const double u = nearest.u;
  const double v = nearest.v;
  if (kind == PairKind::vertex_face) return {1, std::max(1 - u - v, 0.0), u, v};
  return {1 - u, u, 1 - v, v};
}

/// Whether the guess is as good as the manual says. Its distance is then at most 64 units below the
/// true one, and at most 128 + 16 + 9 above; the last is for the direction's length.
bool is_accurate(const Snapshot& snapshot) {
  const NearestPoint& nearest = snapshot.nearest;
  const double allowed = 128 * snapshot.unit;
  const Vector3 stray = nearest.point - nearest.distance * nearest.direction;
  return nearest.distance - snapshot.height_along(nearest.direction) <= allowed &&
         dot(stray, stray) <= allowed * allowed;
}

}  // namespace

double coarse_time(double time) {
  if (time < least_coarsened) return time;
  constexpr std::uint64_t offset = 0x9e3779b9;  // The golden section of a step.
  return std::max(
      std::bit_cast<double>((bits_of(time) - offset) / coarse_step * coarse_step + offset),
      least_coarsened);
}

double coarse_time_after(double coarse) {
  return std::bit_cast<double>(bits_of(coarse) + (coarse < least_coarsened ? 1 : coarse_step));
}

Decision decide(const MotionView& motion, const Reach& reach, Wanted wanted, double limit) {
  if (reach.is_zero()) return decide(motion, wanted, limit);
  const RoundedPolygon polygon(motion);
  auto [low, high] = ApproachFilter(polygon, reach).search(limit, wanted != Wanted::verdict);
  if (low > limit) return {false, MotionStage::bernstein};
  if (high > 1 && low > 0) {
    // A pair passes through a tiny reach too quickly to be seen there, but then mostly touches.
    const Decision touch = decide(motion, Wanted::time);
    if (touch.collides) high = std::nextafter(touch.time, 1.0);
  }
  if (high == 0 || (high <= 1 && wanted == Wanted::verdict)) return {true, MotionStage::bernstein};
  if (high <= 1 && wanted == Wanted::coarse_time && coarse_time(low) == coarse_time(high)) {
    return {true, MotionStage::bernstein, coarse_time(low)};
  }
  if (wanted == Wanted::verdict && is_exactly_within(motion, 1, reach)) {
    return {true, MotionStage::integers};
  }
  const std::optional<Algebraic> time =
      first_time_within(motion, reach, low, std::min(high, limit));
  if (!time || wanted == Wanted::verdict) return {time.has_value(), MotionStage::integers};
  const double rounded = time->to_double_down();
  return {true, MotionStage::integers, wanted == Wanted::time ? rounded : coarse_time(rounded)};
}

std::optional<Algebraic> exact_time(const MotionView& motion, const Reach& reach) {
  const RoundedPolygon polygon(motion);
  const auto [low, high] = ApproachFilter(polygon, reach).search(1, true);
  if (low > 1) return std::nullopt;
  return first_time_within(motion, reach, low, std::min(high, 1.0));
}

std::optional<NearestPair> nearest_within(const MotionView& motion, const Reach& reach,
                                          bool& is_exact_stage) {
  const auto described = [&](const NearestPoint& nearest) {
    // The true distance is not above the reach, so this only brings it nearer.
    const double distance = std::min(nearest.distance, reach.exact.to_double());
    return NearestPair{weights_of(motion.kind, nearest), distance, nearest.direction};
  };
  const RoundedPolygon polygon(motion);
  std::optional<NearestPoint> guess;
  bool is_member = false;
  if (polygon.is_in_range()) {
    const Snapshot snapshot = polygon.snapshot(0);
    is_member = is_surely_within(snapshot, reach);
    if (!is_member && is_surely_beyond(snapshot, reach)) return std::nullopt;
    // Barriers divide by the distance, so a small one needs its leading digits too.
    if (snapshot.nearest.distance >= 0x1p18 * snapshot.unit && is_accurate(snapshot)) {
      guess = snapshot.nearest;
    }
  }
  is_exact_stage = !is_member || !guess;
  if (!is_member && !is_exactly_within(motion, 0, reach)) return std::nullopt;
  return described(guess ? *guess : rounded_nearest_point(motion, 0));
}

std::array<double, 4> nearest_weights(const MotionView& motion, double time) {
  const RoundedPolygon polygon(motion);
  if (polygon.is_in_range() && polygon.unit_at(time) > 0x1p-200) {
    const Snapshot snapshot = polygon.snapshot(time);
    if (snapshot.nearest.distance <= 128 * snapshot.unit || is_accurate(snapshot)) {
      return weights_of(motion.kind, snapshot.nearest);
    }
  }
  return weights_of(motion.kind, rounded_nearest_point(motion, time));
}

}  // namespace exact4::detail
