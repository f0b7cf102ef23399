#include <exact4/collision/detail/scene/clear_path.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/numbers/detail/ball.hpp>
#include <exact4/predicates/detail/distance/step_margin.hpp>

namespace exact4::detail {

void ClearPath::remember(std::span<const double> start, std::span<const double> end, double until) {
  until_ = 0;  // In case memory runs out.
  start_.assign(start.begin(), start.end());
  end_.assign(end.begin(), end.end());
  until_ = until;
}

double ClearPath::size_at(std::size_t first) const {
  double size = least_step_size;
  for (std::size_t at = first; at < first + dimension_; ++at) {
    size = std::max(size, std::max(std::abs(start_[at]), std::abs(end_[at])));
  }
  return size;
}

double ClearPath::time_of(std::span<const double> positions) const {
  // The coordinate that moves most beside its rounding tells it best.
  double best_share = 0;
  double time = 0;
  for (std::size_t first = 0; first < start_.size(); first += dimension_) {
    const double size = size_at(first);
    for (std::size_t at = first; at < first + dimension_; ++at) {
      const double step = end_[at] - start_[at];
      if (std::abs(step) <= best_share * size) continue;
      best_share = std::abs(step) / size;
      time = (positions[at] - start_[at]) / step;
    }
  }
  return std::clamp(time, 0.0, until_);
}

bool ClearPath::holds(std::span<const double> positions) const {
  if (std::ranges::equal(positions, start_)) return true;
  if (until_ == 0) return false;
  const double time = time_of(positions);
  for (std::size_t first = 0; first < start_.size(); first += dimension_) {
    // Twice sqrt(3) times this is below the margin.
    const double allowed = 9 * rounding_unit * size_at(first);
    for (std::size_t at = first; at < first + dimension_; ++at) {
      const double way = time * (end_[at] - start_[at]);
      // Three roundings of the way go into this difference.
      const double stray =
          std::abs(positions[at] - start_[at] - way) + 4 * rounding_unit * std::abs(way);
      if (!(stray <= allowed)) return false;
    }
  }
  return true;
}

}  // namespace exact4::detail
