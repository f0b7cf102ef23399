#include <exact4/structures/detail/partition/columns/column_plan.hpp>

#include <algorithm>
#include <cmath>

namespace exact4::detail::partition {
namespace {

constexpr std::size_t sampled_planes = 256;

// Nanoseconds to sort a hyperplane into a column, to find and open a window, and for a test.
constexpr double key_price = 3;
constexpr double window_price = 7;
constexpr double height_price = 0.1;

/// A sample of the hyperplanes, whose slopes are taken to fill their box evenly.
class SlopeModel {
 public:
  SlopeModel(std::span<const GraphPlane> planes, std::span<const ColumnEnd> ends) {
    std::array<double, 3> least{1, 1, 1};
    std::array<double, 3> greatest{-1, -1, -1};
    std::array<double, sampled_planes> heights;
    for (std::size_t i = 0; i < sampled_planes; ++i) {
      const GraphPlane& plane = planes[i * planes.size() / sampled_planes];
      const ColumnEnd& end = ends[i % ends.size()];
      heights[i] = plane[3] - end.own[3];
      rises_[i] = end.other[3] - end.own[3];
      for (std::size_t k = 0; k < 3; ++k) {
        least[k] = std::min<double>(least[k], plane[k]);
        greatest[k] = std::max<double>(greatest[k], plane[k]);
        steps_[i][k] = std::abs(end.other[k] - end.own[k]);
        heights[i] += plane[k] * end.own[k];
        rises_[i] -= plane[k] * (end.other[k] - end.own[k]);
      }
      heights[i] = std::abs(heights[i]);
    }
    for (std::size_t k = 0; k < 3; ++k) whole_[k] = (greatest[k] - least[k]) / 2;
    std::ranges::nth_element(heights, heights.begin() + sampled_planes / 4);
    density_ = 0.125 / (heights[sampled_planes / 4] + 0x1p-20);
  }

  /// The half-widths of a cluster, if the longest sides are cut first.
  std::array<double, 3> spread_of(std::size_t clusters) const {
    std::array spread = whole_;
    for (auto left = static_cast<double>(clusters); left > 1; left /= 1.25) {
      *std::ranges::max_element(spread) /= std::min(left, 1.25);
    }
    return spread;
  }

  /// The share of the hyperplanes in a window, for each unit of its height.
  double density() const { return density_; }

  /// How far a lower end's window is stretched, on average.
  double stretch(const std::array<double, 3>& spread) const {
    double sum = 0;
    for (std::size_t i = 0; i < sampled_planes; ++i) {
      const double sway =
          spread[0] * steps_[i][0] + spread[1] * steps_[i][1] + spread[2] * steps_[i][2];
      sum += std::max(sway - std::abs(rises_[i]), 0.0);
    }
    return sum / sampled_planes;
  }

 private:
  std::array<double, 3> whole_;
  std::array<std::array<double, 3>, sampled_planes> steps_;
  std::array<double, sampled_planes> rises_;
  double density_;
};

}  // namespace

ColumnPlan plan_columns(std::span<const GraphPlane> planes, std::span<const ColumnEnd> ends,
                        std::size_t piece_count, const std::array<float, 4>& half) {
  if (planes.empty() || ends.empty()) return {};
  const SlopeModel model(planes, ends);
  const auto n = static_cast<double>(planes.size());
  const auto m = static_cast<double>(piece_count);
  ColumnPlan best{.cost = HUGE_VAL};
  for (std::size_t clusters = 1; clusters <= planes.size() / 32 + 1; clusters += clusters / 4 + 1) {
    const std::array spread = model.spread_of(clusters);
    const double stretch = model.stretch(spread);
    const double slack = spread[0] * half[0] + spread[1] * half[1] + spread[2] * half[2];
    for (std::size_t side = 1; side * side * side <= piece_count && side <= 128; ++side) {
      // An end is half a column's half-width from its middle, and a window reaches both ways.
      const double share = model.density() * (2 * slack / static_cast<double>(side) + 2 * stretch);
      const auto columns = static_cast<double>(side * side * side);
      const auto count = static_cast<double>(clusters);
      const double cost =
          n * (40 + key_price * columns) + columns * (2000 + 300 * count) +
          m * (60 + 2 * window_price * count + height_price * n * std::min(share, 3.0));
      if (cost < best.cost) best = {side, clusters, cost};
    }
  }
  return best;
}

}  // namespace exact4::detail::partition
