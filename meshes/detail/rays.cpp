#include <exact4/meshes/detail/rays.hpp>

#include <algorithm>
#include <cmath>
#include <vector>

#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {
namespace {

constexpr double least_step = 0x1p-1000;
constexpr double greatest_step = 0x1p1000;

/// Of a sample, and only of those that extend along the axis at all; 0 if none does.
double median_extent(const Shapes& simplices, std::size_t axis) {
  constexpr std::size_t sample_size = 128;
  Random random(1);
  std::vector<double> extents;
  for (std::size_t drawn = 0; drawn < std::min(sample_size, 4 * simplices.size()); ++drawn) {
    const ShapeView simplex = view(simplices, random.bits() % simplices.size());
    double extent = 0;
    for (int k = 1; k < simplex.size; ++k) {
      extent = std::fmax(extent, std::abs(simplex[k].nearest[axis] - simplex[0].nearest[axis]));
    }
    if (extent > 0) extents.push_back(std::clamp(extent, least_step, greatest_step));
  }
  std::ranges::sort(extents);
  return extents.empty() ? 0 : extents[extents.size() / 2];
}

}  // namespace

RayChooser::RayChooser(const Shapes& simplices) {
  const std::span axes(extents_.data(),
                       std::clamp<std::size_t>(simplices.points_per_shape(), 2, 4));
  for (std::size_t axis = 0; axis < axes.size(); ++axis)
    axes[axis] = median_extent(simplices, axis);
  const double otherwise = reach() > 0 ? reach() : 1;
  std::ranges::replace(axes, 0.0, otherwise);
}

double RayChooser::reach() const { return std::ranges::max(extents_); }

Point RayChooser::operator()(const Point& from, Random& random) const {
  for (;;) {
    std::array<double, 4> step{};
    std::array<double, 4> end = from.to_doubles();
    for (std::size_t axis = 0; axis < 4; ++axis) {
      // Far from the origin, rounding must still leave many directions to choose from.
      const double least = std::min(0x1p-30 * std::abs(end[axis]), greatest_step);
      step[axis] = (2 * random.uniform() - 1) * std::max(extents_[axis], least);
      end[axis] += step[axis];
    }
    const Point through = std::ranges::all_of(end, [](double x) { return std::isfinite(x); })
                              ? Point{end[0], end[1], end[2], end[3]}
                              : from + Point{step[0], step[1], step[2], step[3]};
    if (through != from) return through;
  }
}

}  // namespace exact4::detail
