#include <exact4/predicates/detail/waypoints.hpp>

#include <algorithm>
#include <bit>
#include <cmath>

#include <exact4/kernel/numbers/detail/double_pair.hpp>
#include <exact4/predicates/detail/generators.hpp>
#include <exact4/predicates/detail/pair_tests.hpp>

// Floating point only picks the vertices that are worth testing, so no answer rests on it.
namespace exact4::detail {

Waypoints::Waypoints(const ShapeView& path) : path_(path) {
  for (int axis = 0; axis < 4; ++axis) {
    slopes_[axis] = path[1].nearest[axis] - path[0].nearest[axis];
    if (std::abs(slopes_[axis]) > std::abs(slopes_[main_axis_])) main_axis_ = axis;
    tolerance_ += 0x1p-44 * (std::abs(path[0].nearest[axis]) + std::abs(path[1].nearest[axis]));
  }
  if (const double run = slopes_[main_axis_]; run != 0) {
    for (double& slope : slopes_) slope /= run;
  }
}

bool Waypoints::is_touched_by(const ShapeView& shape, std::uint64_t& exact_fallbacks) {
  const double* origin = path_.nearest;
  unsigned close = 0;
  for (int index = 0; index < member_count(shape); ++index) {
    const double* point = shape[index].nearest;
    const double run = point[main_axis_] - origin[main_axis_];
    const auto offset = [&](int axis) {
      return magnitudes(load_pair(point + axis) - load_pair(origin + axis) -
                        run * load_pair(&slopes_[axis]));
    };
    const DoublePair offsets = offset(0) + offset(2);
    close |= static_cast<unsigned>(offsets[0] + offsets[1] <= tolerance_) << index;
  }
  for (; close != 0; close &= close - 1) {
    if (is_on_path(shape[std::countr_zero(close)], exact_fallbacks)) return true;
  }
  return false;
}

bool Waypoints::is_on_path(const PointView& point, std::uint64_t& exact_fallbacks) {
  for (std::size_t age = 1; age <= std::min(tested_count_, recent_.size()); ++age) {
    const Tested& tested = recent_[(tested_count_ - age) % recent_.size()];
    if (tested.point.nearest[main_axis_] == point.nearest[main_axis_] &&
        same_point(tested.point, point)) {
      return tested.is_on_path;
    }
  }
  const bool found =
      meet({point.nearest, point.exact, 1, ShapeKind::simplex}, path_, exact_fallbacks);
  recent_[tested_count_++ % recent_.size()] = {point, found};
  return found;
}

}  // namespace exact4::detail
