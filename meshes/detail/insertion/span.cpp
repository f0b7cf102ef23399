#include <exact4/meshes/detail/insertion/span.hpp>

#include <algorithm>
#include <numeric>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/predicates/detail/minors.hpp>

namespace exact4::detail::insertion {
namespace {

/// Adds the point and an axis to the span, unless the point lies in it.
void try_to_widen(Span& span, const PointSet& points, std::uint32_t id) {
  const auto dimension = static_cast<int>(points.dimension());
  Minors minors(dimension);
  for (const std::uint32_t corner : span.simplex) minors.add(point_at(points, corner));
  Minor minor{minors.add(point_at(points, id))};
  for (int row = 0; row < minor.order; ++row)
    minor.rows[row] = {static_cast<std::uint8_t>(row + 1), 0};
  std::ranges::copy(span.axes, minor.axes.begin());
  for (int axis = 0; axis < dimension; ++axis) {
    minor.axes[span.dimension()] = static_cast<std::uint8_t>(axis);
    if (contains(span.axes, axis) || minors.sign(minor) == Sign::zero) continue;
    span.simplex.push_back(id);
    span.axes.push_back(static_cast<std::uint8_t>(axis));
    return;
  }
}

}  // namespace

std::vector<std::uint32_t> distinct_points(const PointSet& points,
                                           std::span<const Rational> weights) {
  const auto dimension = static_cast<int>(points.dimension());
  const auto hash = [&](std::size_t id) {
    const PointView point = point_at(points, id);
    std::uint64_t sum = 1;
    for (int axis = 0; axis < dimension; ++axis) {
      sum = hash_combine(
          sum, point.exact != nullptr ? point.exact[axis].hash() : bits_of(point.nearest[axis]));
    }
    return sum;
  };
  const std::vector<std::uint32_t> first =
      first_occurrences(points.size(), hash, [&](std::size_t a, std::size_t b) {
        return same_point(point_at(points, a), point_at(points, b), dimension);
      });

  std::vector<std::uint32_t> chosen(first.size(), none);
  for (std::uint32_t id = 0; id < first.size(); ++id) {
    std::uint32_t& best = chosen[first[id]];
    if (best == none || (!weights.empty() && weights[id] > weights[best])) best = id;
  }
  std::erase(chosen, none);
  if (!weights.empty()) std::ranges::sort(chosen);
  return chosen;
}

Span span_of(const PointSet& points, std::span<const std::uint32_t> ids) {
  // Neighbours in a file are often neighbours in space. Long strides give a large simplex.
  std::size_t stride = ids.size() * 618 / 1000;
  while (std::gcd(stride, ids.size()) != 1) ++stride;
  Span span{{ids[0]}, {}};
  for (std::size_t step = 1; step < ids.size() && span.dimension() < points.dimension(); ++step) {
    poll_now_and_then(step);
    try_to_widen(span, points, ids[step * stride % ids.size()]);
  }
  std::ranges::sort(span.axes);
  return span;
}

PointSet on_axes(const PointSet& points, std::span<const std::uint8_t> axes) {
  PointSet projected;
  std::vector<Rational> row(axes.size());
  for (std::size_t id = 0; id < points.size(); ++id) {
    poll_now_and_then(id);
    for (std::size_t at = 0; at < axes.size(); ++at)
      row[at] = coordinate(point_at(points, id), axes[at]);
    projected.push_back(row);
  }
  return projected;
}

}  // namespace exact4::detail::insertion
