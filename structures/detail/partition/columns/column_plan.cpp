#include <exact4/structures/detail/partition/columns/column_plan.hpp>

#include <algorithm>
#include <cmath>

namespace exact4::detail::partition {
namespace {

constexpr std::size_t sampled_planes = 256;

// Nanoseconds to sort a hyperplane into a column, to find and open a window, and for a test.
constexpr double key_price = 2;
constexpr double window_price = 7;
constexpr double height_price = 0.12;
// The last two if the column must come from memory.
constexpr double kept_window_price = 15;
constexpr double kept_height_price = 0.45;

/// A sample of the hyperplanes, whose slopes are taken to fill their box evenly.
class SlopeModel {
 public:
  SlopeModel(std::span<const ChartedPlane> planes, std::size_t axis,
             std::span<const FloatPiece> pieces, const FloatPoint& half)
      : half_(in_chart(half, axis)) {
    std::array<double, 3> least{1, 1, 1};
    std::array<double, 3> greatest{-1, -1, -1};
    std::array<double, sampled_planes> heights;
    for (std::size_t i = 0; i < sampled_planes; ++i) {
      const GraphPlane& plane = planes[i * planes.size() / sampled_planes].plane;
      const ColumnEnd end = pieces[i * pieces.size() / sampled_planes].end(false, axis);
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

  /// The shares of the hyperplanes that a piece tests.
  struct Shares {
    double with_side(std::size_t side) const {
      return std::min(in_slack / static_cast<double>(side) + in_stretch, 3.0);
    }

    double in_slack;  ///< If there is one column.
    double in_stretch;
  };

  Shares shares(std::size_t clusters, Sought sought) const {
    const std::array spread = spread_of(clusters);
    double stretch = 0;
    for (std::size_t i = 0; i < sampled_planes; ++i) {
      const double sway =
          spread[0] * steps_[i][0] + spread[1] * steps_[i][1] + spread[2] * steps_[i][2];
      // A stretched window of a count tests both ends.
      stretch += sought == Sought::counts ? 2 * std::max(sway - std::abs(rises_[i]), 0.0)
                                          : sway + std::max(sway, std::abs(rises_[i]));
    }
    // An end is half a column's half-width from its middle, and a window reaches both ways.
    const double slack = spread[0] * half_[0] + spread[1] * half_[1] + spread[2] * half_[2];
    return {density_ * slack * (sought == Sought::counts ? 2 : 1),
            density_ * stretch / sampled_planes};
  }

 private:
  /// The half-widths of a cluster, if the longest sides are cut first.
  std::array<double, 3> spread_of(std::size_t clusters) const {
    std::array spread = whole_;
    auto left = static_cast<double>(clusters);
    while (left > 1) {
      *std::ranges::max_element(spread) /= std::min(left, 1.25);
      left /= 1.25;
    }
    return spread;
  }

  FloatPoint half_;
  std::array<double, 3> whole_;
  std::array<std::array<double, 3>, sampled_planes> steps_;
  std::array<double, sampled_planes> rises_;
  /// The share of the hyperplanes in a window, for each unit of its height.
  double density_;
};

}  // namespace

ColumnPlan plan_columns(std::span<const ChartedPlane> planes, std::size_t axis,
                        std::span<const FloatPiece> pieces, const FloatPoint& half, Sought sought) {
  if (planes.empty() || pieces.empty()) return {};
  const SlopeModel model(planes, axis, pieces, half);
  const auto n = static_cast<double>(planes.size());
  const auto m = static_cast<double>(pieces.size());
  const double ends = sought == Sought::counts ? 2 : 1;
  ColumnPlan best{.cost = HUGE_VAL};
  for (std::size_t clusters = 1; clusters <= planes.size() / 32 + 1; clusters += clusters / 4 + 1) {
    const SlopeModel::Shares shares = model.shares(clusters, sought);
    for (std::size_t side = 1; side * side * side <= pieces.size() && side <= 128; ++side) {
      const auto columns = static_cast<double>(side * side * side);
      const auto count = static_cast<double>(clusters);
      const double cost =
          n * (40 + key_price * columns) + columns * (2000 + 300 * count) +
          m * (ends * (30 + window_price * count) + height_price * n * shares.with_side(side));
      if (cost < best.cost) best = {side, clusters, cost};
    }
  }
  return best;
}

ColumnPlan plan_kept_columns(std::span<const ChartedPlane> planes, std::size_t axis,
                             std::span<const FloatPiece> typical, const FloatPoint& half,
                             std::size_t side) {
  if (planes.empty() || typical.empty()) return {};
  const SlopeModel model(planes, axis, typical, half);
  const auto n = static_cast<double>(planes.size());
  ColumnPlan best{.cost = HUGE_VAL};
  for (std::size_t clusters = 1; clusters <= planes.size() / 256 + 1;
       clusters += clusters / 4 + 1) {
    const double cost =
        2 * kept_window_price * static_cast<double>(clusters) +
        kept_height_price * n * model.shares(clusters, Sought::counts).with_side(side);
    if (cost < best.cost) best = {side, clusters, cost};
  }
  return best;
}

}  // namespace exact4::detail::partition
