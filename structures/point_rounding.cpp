#include <exact4/structures/point_rounding.hpp>

#include <algorithm>
#include <span>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/structures/detail/point_set_access.hpp>

namespace exact4 {

std::optional<PointSet> rounded_points(const PointSet& points) {
  if (points.empty()) return std::nullopt;
  const detail::ShapeView all = detail::PointSetAccess::as_shapes(points)[0];
  const std::span nearest(all.nearest, points.size() * points.dimension());
  if (all.exact == nullptr) return std::nullopt;
  if (!std::ranges::all_of(nearest, detail::is_finite))
    throw ArgumentError("a point cannot be rounded: it lies beyond the range of doubles");
  return PointSet(points.dimension(), {nearest.begin(), nearest.end()});
}

}  // namespace exact4
