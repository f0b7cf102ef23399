#include <exact4/collision/detail/bodies/timeline.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include <vector>

#include <exact4/collision/detail/bodies/body_pair.hpp>
#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {
namespace {

constexpr double greatest_double = std::numeric_limits<double>::max();

struct Spread {
  double median;
  /// Without a few outliers, unless only they differ.
  double width;
};

template <class ValueOf>
Spread spread_of(const Shapes& prisms, const ValueOf& value_of) {
  const auto tame = [](double value) { return std::clamp(value, -0x1p1000, 0x1p1000); };
  std::vector<double> values(std::min<std::size_t>(prisms.size(), 512));
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] = tame(value_of(view(prisms, k * prisms.size() / values.size())));
  }
  std::ranges::sort(values);
  const std::size_t outliers = values.size() / 64;
  Spread spread{values[values.size() / 2], values[values.size() - 1 - outliers] - values[outliers]};
  if (spread.width > 0) return spread;
  for (std::size_t id = 0; id < prisms.size(); ++id) {
    const double distance = std::abs(tame(value_of(view(prisms, id))) - spread.median);
    spread.width = std::max(spread.width, distance);
  }
  return spread;
}

}  // namespace

Timeline::Timeline(const Shapes& prisms) : prisms_(prisms) {
  double width = 0;
  double speed = 0;
  double size = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const Spread places =
        spread_of(prisms, [axis](const ShapeView& body) { return body[0].nearest[axis]; });
    const Spread velocities = spread_of(
        prisms, [axis](const ShapeView& body) { return body[velocity_point].nearest[axis]; });
    const Spread sizes = spread_of(prisms, [axis](const ShapeView& body) {
      const NearestBox box = start_box(body);
      return box.low[axis] < box.high[axis] ? box.high[axis] - box.low[axis] : 0;
    });
    centre_[axis] = places.median;
    drift_[axis] = velocities.median;
    width = std::max(width, places.width + sizes.median);
    speed = std::max(speed, velocities.width);
    size = std::max(size, sizes.median);
  }
  if (width == 0 || speed == 0) return;
  middle_time_ = std::clamp(width / speed, 0x1p-500, 0x1p500);
  least_step_ = std::max(size / width, 0x1p-50);
}

double Timeline::time_at(double stage) const {
  if (stage >= last_stage) return std::numeric_limits<double>::infinity();
  return stage <= middle_stage ? middle_time_ * stage : middle_time_ / (last_stage - stage);
}

double Timeline::stage_at(double time) const {
  return time <= middle_time_ ? time / middle_time_ : last_stage - middle_time_ / time;
}

std::array<double, 2> Timeline::cover(double low, double high, double velocity, int axis,
                                      Window window) const {
  const double relative = velocity - drift_[axis];
  // The constants cover underflow, and the rounding of tiny rationals.
  const double reach = std::max(-low, high) + std::abs(centre_[axis]) + 0x1p-1000;
  const double speed = std::abs(velocity) + std::abs(drift_[axis]) + 0x1p-1000;

  // Either view is a place times one factor, plus a velocity times another, and is monotone in t.
  const bool shrinks = window.start >= middle_time_;
  const auto seen = [&](double place, double t) {
    place -= centre_[axis];
    return shrinks ? relative + place / t : place + relative * t;
  };
  // Each term is rounded at most five times, counting a rational's conversion and the margin.
  const double scale = shrinks ? speed + reach / window.start : reach + speed * window.end;
  if (!(scale < 0x1p1020)) return {-greatest_double, greatest_double};
  const double error = 0x1p-49 * scale;
  return {std::min(seen(low, window.start), seen(low, window.end)) - error,
          std::max(seen(high, window.start), seen(high, window.end)) + error};
}

Shapes Timeline::enclose(std::span<const Id> ids, Window window) const {
  std::vector<double> corners(8 * ids.size());
  parallel_for(ids.size(), 1 << 12, [&](std::size_t first, std::size_t last) {
    for (std::size_t at = first; at < last; ++at) {
      const ShapeView body = view(prisms_, ids[at]);
      const NearestBox start = start_box(body);
      const double* const velocity = body[velocity_point].nearest;
      for (int axis = 0; axis < 3; ++axis) {
        const auto [low, high] =
            cover(start.low[axis], start.high[axis], velocity[axis], axis, window);
        corners[8 * at + axis] = low;
        corners[8 * at + 4 + axis] = high;
      }
    }
  });
  return {2, std::move(corners), ShapeKind::swept};
}

}  // namespace exact4::detail
