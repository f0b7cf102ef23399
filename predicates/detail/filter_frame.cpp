#include <exact4/predicates/detail/filter_frame.hpp>

#include <algorithm>
#include <vector>

#include <exact4/predicates/detail/axes_in_use.hpp>
#include <exact4/predicates/detail/generators.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t sampled_shapes = 256;
constexpr double farthest_placed = 0x1p1022;  // So that no difference of two overflows.

std::vector<double> sample_axis(const Shapes& shapes, int axis) {
  std::vector<double> values;
  const std::size_t count = std::min(shapes.size(), sampled_shapes);
  for (std::size_t i = 0; i < count; ++i) {
    const ShapeView shape = view(shapes, i * shapes.size() / count);
    for (int point = 0; point < member_count(shape); ++point) {
      values.push_back(std::clamp(shape[point].nearest[axis], -farthest_placed, farthest_placed));
    }
  }
  std::sort(values.begin(), values.end());
  return values;
}

}  // namespace

FilterFrame FilterFrame::fitted_to(const Shapes& shapes) {
  FilterFrame frame;
  if (shapes.empty()) return frame;
  frame.axes = axes_in_use(shapes);
  std::array<double, 4> spread{};
  for (int axis = 0; axis < 4; ++axis) {
    const std::vector<double> values = sample_axis(shapes, axis);
    const std::size_t outliers = values.size() / 16;
    frame.centre[axis] = values[values.size() / 2];
    spread[axis] = values[values.size() - 1 - outliers] - values[outliers];
  }
  const double widest = *std::max_element(spread.begin(), spread.end());
  for (int axis = 0; axis < 4; ++axis) {
    const double width = spread[axis] > 0 ? spread[axis] : widest;
    if (width > 0) {
      frame.scale[axis] = std::ldexp(1.0, -std::clamp(std::ilogb(width * 0.75), -1000, 1000));
    }
  }
  return frame;
}

}  // namespace exact4::detail
