#include <exact4/predicates/detail/box_filter.hpp>

#include <limits>

#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/predicates/detail/distinct_vertices.hpp>
#include <exact4/predicates/detail/wedge.hpp>

namespace exact4::detail {
namespace {

constexpr float infinity = std::numeric_limits<float>::infinity();
constexpr double largest_side = 0x1p100;

// Values that still lie above the true ones once rounded to floats. The relative margin outweighs
// the roundings to a double and to a float together; the absolute one outweighs any underflow.
// NaN gives infinity.
DoublePair raised(DoublePair values) {
  values += magnitudes(values) * 0x1.1p-24 + 0x1p-60;
  const DoublePair limit{largest_side, largest_side};
  return values <= limit ? greater_of(values, -limit) : DoublePair{infinity, infinity};
}

float float_above(double value) { return static_cast<float>(raised(DoublePair{value, value})[0]); }

float float_below(double value) { return -float_above(-value); }

Sign direction_sign(const ShapeView& shape, int index, int axis) {
  const Rational start = directions_start_at_first_point(shape) ? coordinate(shape[0], axis) : 0;
  const auto order = coordinate(shape[index], axis) <=> start;
  return std::is_lt(order) ? Sign::negative : std::is_gt(order) ? Sign::positive : Sign::zero;
}

// The path's direction in the frame, within 2^-30 of itself or else within 2^-1074.
double velocity(const FilterFrame& frame, const ShapeView& path, int axis) {
  const double estimate = (path[1].nearest[axis] - path[0].nearest[axis]) * frame.scale[axis];
  const double slack = frame.slack(path[0], axis) + frame.slack(path[1], axis);
  if (std::isfinite(estimate) && std::abs(estimate) * 0x1p-31 >= slack) return estimate;
  const mpq_class exact = to_mpq(path[1], axis) - to_mpq(path[0], axis);
  return to_rational(exact * to_mpq(frame.scale[axis])).to_double();
}

// Returns false if the path's speed is too extreme to scale.
bool prepare_slabs(const FilterFrame& frame, const ShapeView& path, double start,
                   PathSlabs& slabs) {
  std::array<double, 4> velocities;
  double fastest = 0;
  for (int axis = 0; axis < 4; ++axis) {
    velocities[axis] = velocity(frame, path, axis);
    fastest = std::max(fastest, std::abs(velocities[axis]));
  }
  if (!(fastest >= 0x1p-900 && fastest <= 0x1p900)) return false;
  slabs.time_per_t = fastest;
  slabs.start = start;

  // The test rounds three times in single precision (the pace, a difference, a product), which with
  // the velocity's own error is under 4 units of 2^-24. An axis too slow to scale is crossed no
  // sooner than at the slowest pace, and perhaps never.
  constexpr double margin = 0x1p-22;
  constexpr double slowest_pace = 0x1p60;
  for (int axis = 0; axis < 4; ++axis) {
    const bool falls = velocities[axis] < 0;
    const double pace = fastest / std::abs(velocities[axis]);
    const auto near_pace = static_cast<float>(std::min(pace, slowest_pace) * (1 - margin));
    const float far_pace = pace < slowest_pace ? static_cast<float>(pace * (1 + margin)) : infinity;
    double origin = frame.place(path[0], axis);
    double slack = frame.slack(path[0], axis);
    if (start > 0) {
      // The origin is rounded once and the step twice, and their sum may cancel. The velocity is
      // also off by the slack of both its ends.
      const double step = start * velocities[axis];
      slack += 0x1p-51 * (std::abs(origin) + std::abs(step));
      slack += (1 + 0x1p-50) * start * (frame.slack(path[0], axis) + frame.slack(path[1], axis));
      origin += step;
    }
    const float above = float_above(origin + slack);
    const float below = float_below(origin - slack);
    // An underflow may have hidden the sign of a velocity; then the path may move either way.
    if (velocities[axis] == 0 && direction_sign(path, 1, axis) != Sign::zero) return false;
    if (!std::isfinite(above) || !std::isfinite(below)) return false;
    slabs.near_row[axis] = falls ? axis + 4 : axis;
    slabs.far_row[axis] = falls ? axis : axis + 4;
    slabs.near_origin[axis] = falls ? below : above;
    slabs.far_origin[axis] = falls ? above : below;
    slabs.near_pace[axis] = falls ? -near_pace : near_pace;
    slabs.far_pace[axis] = falls ? -far_pace : far_pace;
  }
  return true;
}

/// The hyperplane along some generators and as many axes as make up four vectors.
template <std::size_t Count>
UnitWedge<1> along_axes(const std::array<Factor, Count>& generators, unsigned axes, double sign) {
  std::array<Factor, 4> factors{};
  std::copy(generators.begin(), generators.end(), factors.begin());
  for (std::size_t axis = 0, next = Count; axis < 4 && next < 4; ++axis) {
    if ((axes >> axis & 1) != 0) factors[next++].entries[axis] = 1;
  }
  return to_dual<4>(to_unit(factors, sign));
}

template <std::size_t Count>
void add_hyperplanes(const FilterFrame& frame, const ShapeView& query, int open_facets,
                     BoxFilter& filter) {
  const auto generators = factors_of<Count>(frame, query);
  if constexpr (Count < 5) {
    for (unsigned axes = 0; axes < 16; ++axes) {
      if (std::popcount(axes) != 4 - Count) continue;
      filter.hyperplanes[filter.hyperplane_count++] = {along_axes(generators, axes, 1), false};
    }
  }
  if (query.kind == ShapeKind::flat) return;

  // Each facet is extended along the axes that are most nearly normal to the query.
  const UnitWedge<5 - Count> normal = to_dual<Count>(to_unit(generators));
  std::size_t best = 0;
  for (std::size_t i = 0; i < normal.size() && nth_mask(i, 5 - Count) < 16; ++i) {
    if (std::abs(normal[i]) > std::abs(normal[best])) best = i;
  }
  if (!(std::abs(normal[best]) > unit_product_error)) return;
  for (int index = open_facets; index < query.size; ++index) {
    // Moving the omitted generator from last place to its own takes 4 - index swaps.
    const double sign = (normal[best] > 0) == (index % 2 == 0) ? 1 : -1;
    filter.hyperplanes[filter.hyperplane_count++] = {
        along_axes(factors_of<Count - 1>(frame, query, index), nth_mask(best, 5 - Count), sign),
        true};
  }
}

}  // namespace

Box bounding_box(const FilterFrame& frame, const ShapeView& shape) {
  Box box;
  const int members = member_count(shape);
  for (int axis = 0; axis < 4; axis += 2) {
    DoublePair low = load_pair(shape.nearest + axis);
    DoublePair high = low;
    for (int index = 1; index < members; ++index) {
      low = lesser_of(low, load_pair(shape.nearest + 4 * index + axis));
      high = greater_of(high, load_pair(shape.nearest + 4 * index + axis));
    }
    DoublePair slack{};
    for (int index = 0; shape.exact != nullptr && index < members; ++index) {
      slack = greater_of(
          slack, DoublePair{frame.slack(shape[index], axis), frame.slack(shape[index], axis + 1)});
    }
    const DoublePair centre = load_pair(&frame.centre[axis]);
    const DoublePair scale = load_pair(&frame.scale[axis]);
    low = -raised((centre - low) * scale + slack);
    high = raised((high - centre) * scale + slack);
    for (int lane = 0; lane < 2; ++lane) {
      box.low[axis + lane] = static_cast<float>(low[lane]);
      box.high[axis + lane] = static_cast<float>(high[lane]);
    }
  }
  for (int index = shape.size - 1; role_of(shape, index) != Role::point; --index) {
    const bool both_ways = role_of(shape, index) == Role::line;
    for (int axis = 0; axis < 4; ++axis) {
      const Sign sign = direction_sign(shape, index, axis);
      if (sign == Sign::zero) continue;
      if (both_ways || sign == Sign::negative) box.low[axis] = -infinity;
      if (both_ways || sign == Sign::positive) box.high[axis] = infinity;
    }
  }
  return box;
}

float PathSlabs::time_at(double t) const { return float_above((t - start) * time_per_t); }

BoxFilter::BoxFilter(const FilterFrame& frame, const ShapeView& query)
    : is_path(detail::is_path(query.kind, query.size) && prepare_slabs(frame, query, 0, path)) {
  if (is_path) {
    end_time = query.kind == ShapeKind::ray ? infinity : path.time_at(1);
  } else {
    box = bounding_box(frame, query);
  }
}

void BoxFilter::skip(const FilterFrame& frame, const ShapeView& query, float time) {
  // Early by more than these three roundings.
  const double start = (path.start + time / path.time_per_t) * (1 - 0x1p-51);
  PathSlabs later;
  if (!prepare_slabs(frame, query, start, later)) return;
  path = later;
  end_time = query.kind == ShapeKind::ray ? infinity : path.time_at(1);
}

void BoxFilter::tighten(const FilterFrame& frame, const ShapeView& query, int open_facets) {
  if (is_path || hyperplane_count > 0) return;
  const DistinctVertices distinct(query);
  if (distinct.view().size == 1) return;
  with_point_count(distinct.view().size, [&](auto count) {
    add_hyperplanes<count()>(frame, distinct.view(), open_facets, *this);
  });
}

}  // namespace exact4::detail
