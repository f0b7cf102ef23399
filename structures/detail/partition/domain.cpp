#include <exact4/structures/detail/partition/domain.hpp>

#include <algorithm>
#include <cmath>
#include <limits>

namespace exact4::detail::partition {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr std::size_t fewest_queries_to_fit = 16;

constexpr Vector4 all_of(double value) { return {value, value, value, value}; }

// Nothing unless the bound of Path::at holds. Each entry is rounded once. If the origin is within
// 2^16, a coordinate in [-2, 2] is the sum of two terms under 2^17. Its four roundings, in the
// origin, the direction, the product and the sum, come to less than 4 * 2^17 * 2^-53 = 2^-34.
std::optional<Path> to_path(const FilterFrame& frame, const ShapeView& query) {
  Path path;
  for (int axis = 0; axis < 4; ++axis) {
    bool moves = query[1].nearest[axis] != query[0].nearest[axis];
    if (query.exact == nullptr) {
      path.origin[axis] = frame.place(query[0], axis);
      path.direction[axis] = (query[1].nearest[axis] - query[0].nearest[axis]) * frame.scale[axis];
    } else {
      const Rational step = query[1].exact[axis] - query[0].exact[axis];
      moves = step.sign() != Sign::zero;
      path.origin[axis] =
          ((query[0].exact[axis] - frame.centre[axis]) * frame.scale[axis]).to_double();
      path.direction[axis] = (step * frame.scale[axis]).to_double();
    }
    const double speed = std::abs(path.direction[axis]);
    if (!(std::abs(path.origin[axis]) <= 0x1p16)) return std::nullopt;
    if (moves && !(speed >= 0x1p-300 && speed <= 0x1p300)) return std::nullopt;
  }
  return path;
}

}  // namespace

std::array<double, 2> Path::within(const DoubleBox& range) const {
  double from = -infinity;
  double to = infinity;
  for (int axis = 0; axis < 4; ++axis) {
    const double below = range.low[axis] - origin[axis];
    const double above = range.high[axis] - origin[axis];
    const double speed = direction[axis];
    if (speed != 0) {
      from = std::max(from, (speed > 0 ? below : above) / speed);
      to = std::min(to, (speed > 0 ? above : below) / speed);
    } else if (below > 0 || above < 0) {
      return {infinity, -infinity};
    }
  }
  return {from, to};
}

Domain::Domain(const Shapes& objects, const Shapes& typical_queries)
    : frame_(FilterFrame::fitted_to(objects)),
      root_{{-endless, -endless, -endless, -endless}, {endless, endless, endless, endless}},
      hull_{all_of(-infinity), all_of(infinity)},
      is_bounded_(objects.kind() == ShapeKind::simplex && !objects.empty()) {
  frame_.axes = 4;  // The lists of flats read a query's PairFilter as that of a line in R^4.
  if (!is_bounded_) return;
  DoubleBox world{all_of(infinity), all_of(-infinity)};
  const std::span<const double> coordinates = objects.to_doubles();
  for (std::size_t first = 0; first < coordinates.size(); first += 4) {
    for (int axis = 0; axis < 4; ++axis) {
      world.low[axis] = std::min(world.low[axis], coordinates[first + axis]);
      world.high[axis] = std::max(world.high[axis], coordinates[first + axis]);
    }
  }
  for (int axis = 0; axis < 4 && !objects.is_double(); ++axis) {
    world.low[axis] = std::nextafter(world.low[axis], -infinity);
    world.high[axis] = std::nextafter(world.high[axis], infinity);
  }
  hull_ = in_frame(world);
  zoom_to(reach_of(typical_queries));
  hull_ = in_frame(world);
}

// A box in the frame, padded by far more than the roundings here and in clip(), so that clipping a
// query to it loses no point of an object.
DoubleBox Domain::in_frame(const DoubleBox& world) const {
  DoubleBox range;
  for (int axis = 0; axis < 4; ++axis) {
    const auto place = [&](double value) {
      return (value - frame_.centre[axis]) * frame_.scale[axis];
    };
    const double low = std::min(place(world.low[axis]), 0x1p20);
    const double high = std::max(place(world.high[axis]), -0x1p20);
    range.low[axis] = low - 0x1p-20 * (1 + std::abs(low));
    range.high[axis] = high + 0x1p-20 * (1 + std::abs(high));
  }
  return range;
}

// The bounding box of the clipped queries; that of the objects if there are too few queries to
// tell.
DoubleBox Domain::reach_of(const Shapes& queries) const {
  if (queries.size() < fewest_queries_to_fit) return hull_;
  DoubleBox reach{all_of(infinity), all_of(-infinity)};
  for (std::size_t id = 0; id < queries.size(); ++id) {
    const std::optional<ClippedQuery> clipped = clip(view(queries, id));
    if (!clipped || !(clipped->piece.from < clipped->piece.to)) continue;
    for (const double t : {clipped->piece.from, clipped->piece.to}) {
      const Vector4 point = clipped->path.at(std::min(t, 0x1p400));
      for (int axis = 0; axis < 4; ++axis) {
        reach.low[axis] = std::min(reach.low[axis], point[axis]);
        reach.high[axis] = std::max(reach.high[axis], point[axis]);
      }
    }
  }
  return reach.low[0] <= reach.high[0] ? reach : hull_;
}

// Makes the padded range the root, and shifts and scales the frame so that it lies in [-1, 1]^4.
void Domain::zoom_to(const DoubleBox& range) {
  // Most objects lie within 1 of the origin; outliers must not take the precision from them.
  constexpr double farthest = 64;
  for (int axis = 0; axis < 4; ++axis) {
    double low = std::clamp(range.low[axis], -farthest, farthest);
    double high = std::clamp(range.high[axis], -farthest, farthest);
    const double padding = std::max((high - low) / 64, 0x1p-12);
    low -= padding;
    high += padding;

    const double centre = frame_.centre[axis] + (low + high) / 2 / frame_.scale[axis];
    double shift = (centre - frame_.centre[axis]) * frame_.scale[axis];
    if (std::isfinite(shift)) {
      frame_.centre[axis] = centre;
    } else {
      shift = 0;
    }
    const double zoom = std::ldexp(0.5, -std::ilogb(std::max(high - shift, shift - low)));
    frame_.scale[axis] *= zoom;
    root_.low[axis] = static_cast<float>((low - shift) * zoom);
    root_.high[axis] = static_cast<float>((high - shift) * zoom);
  }
}

std::optional<ClippedQuery> Domain::clip(const ShapeView& query) const {
  const std::optional<Path> path = to_path(frame_, query);
  if (!path) return std::nullopt;
  const bool moves = path->direction != Vector4{};
  const auto [enter, leave] = path->within(hull_);
  const double from = std::max(enter, moves && query.kind == ShapeKind::flat ? -infinity : 0);
  const double to = std::min(leave, moves && query.kind != ShapeKind::simplex ? infinity : 1);
  return ClippedQuery{*path, {from, std::nextafter(to, infinity)}};
}

std::optional<ClippedQuery> Domain::follow(const ShapeView& query) const {
  const std::optional<ClippedQuery> clipped = clip(query);
  if (!is_bounded_ || !clipped || !(clipped->piece.from < clipped->piece.to)) return clipped;
  for (const double t : {clipped->piece.from, clipped->piece.to}) {
    const Vector4 point = clipped->path.at(t);
    for (int axis = 0; axis < 4; ++axis) {
      if (!(point[axis] >= root_.low[axis] && point[axis] <= root_.high[axis])) return std::nullopt;
    }
  }
  return clipped;
}

}  // namespace exact4::detail::partition
