// Proves that a prepared object misses a padded box, or is wide in it.
#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/placements.hpp>
#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/predicates/detail/wedge.hpp>
#include <exact4/structures/detail/partition/prepared_objects.hpp>

namespace exact4::detail::partition {
namespace {

/// The four hyperplanes that contain a 2-flat and the direction of one axis. Row i holds the
/// coefficients of x, y, z, w and 1 in det(the three generators, axis i, point).
[[gnu::always_inline]] inline std::array<std::array<float, 5>, 4> prisms(const float* wedge) {
  UnitWedge<3> unit;
  std::copy_n(wedge, unit.size(), unit.begin());
  const auto dual = to_dual<3>(unit);
  std::array<std::array<float, 5>, 4> rows{};
  unrolled<4>([&](auto row) __attribute__((always_inline)) {
    unrolled<5>([&](auto column) __attribute__((always_inline)) {
      if constexpr (row() != column()) {
        constexpr std::size_t position = mask_position(1U << row() | 1U << column());
        rows[row][column] = row() < column() ? dual[position] : -dual[position];
      }
    });
  });
  return rows;
}

struct ValueRange {
  float middle;
  float radius;
};

// The range of a linear function on a box in [-1, 1]^4, for coefficients from a unit wedge. In
// units of 2^-24, they are off by 2 in length, and the two sums have 16 roundings of numbers under
// 3. That is under 64 units, or 2^-18, which is added to the radius.
[[gnu::always_inline]] inline ValueRange spread(const std::array<float, 5>& row,
                                                const PaddedBox& padded) {
  ValueRange result{row[4], 0x1p-18F};
  for (int axis = 0; axis < 4; ++axis) {
    result.middle += row[axis] * padded.centre[axis];
    result.radius += std::abs(row[axis]) * padded.half[axis];
  }
  return result;
}

// A 2-flat misses a box exactly if one of its four prisms does. The box may be unbounded, with
// `endless` for infinity. That is safe because coefficients are multiples of 2^-40: if one could
// change the sign along an unbounded axis, its term outweighs all the others.
bool flat_misses(const float* wedge, const Box& box) {
  constexpr double error = 0x1p-22;
  const auto rows = prisms(wedge);
  for (int row = 0; row < 4; ++row) {
    double low = rows[row][4] - error;
    double high = rows[row][4] + error;
    for (int axis = 0; axis < 4; ++axis) {
      if (axis == row) continue;
      const double at_low = double{rows[row][axis]} * box.low[axis];
      const double at_high = double{rows[row][axis]} * box.high[axis];
      const double low_error = error * std::abs(box.low[axis]);
      const double high_error = error * std::abs(box.high[axis]);
      low += std::min(at_low - low_error, at_high - high_error);
      high += std::max(at_low + low_error, at_high + high_error);
    }
    if (low > 0 || high < 0) return true;
  }
  return false;
}

// A test of separating axes in the plane. The two slab functions map the object into the square
// [-1, 1]^2, and the box to a polygon with a pair of sides for each axis. Each such pair is tried.
bool slabs_miss(const float* row, const PaddedBox& padded) {
  std::array<double, 2> middle{row[4], row[9]};
  for (int axis = 0; axis < 4; ++axis) {
    middle[0] += double{row[axis]} * padded.centre[axis];
    middle[1] += double{row[5 + axis]} * padded.centre[axis];
  }
  for (int side = 0; side < 4; ++side) {
    const double first = row[5 + side];
    const double second = -row[side];
    double reach = std::abs(first) + std::abs(second);
    for (int axis = 0; axis < 4; ++axis) {
      reach += std::abs(first * row[axis] + second * row[5 + axis]) * padded.half[axis];
    }
    if (std::abs(first * middle[0] + second * middle[1]) > reach) return true;
  }
  return false;
}

}  // namespace

PaddedBox::PaddedBox(const Box& cell) {
  for (int axis = 0; axis < 4; ++axis) {
    box.low[axis] = cell.low[axis] - cell_margin;
    box.high[axis] = cell.high[axis] + cell_margin;
    centre[axis] = (cell.low[axis] + cell.high[axis]) / 2;
    half[axis] = (cell.high[axis] - cell.low[axis]) / 2 + cell_margin;
  }
}

[[gnu::always_inline]] inline std::array<float, 2> PreparedObjects::SweptBox::within(
    const PaddedBox& padded) const {
  std::array<float, 4> enter;
  std::array<float, 4> leave;
  for (int axis = 0; axis < 4; ++axis) {
    const float middle = (padded.centre[axis] - origin[axis]) * inverse_speed[axis];
    const float reach = (padded.half[axis] + radius[axis]) * std::abs(inverse_speed[axis]);
    enter[axis] = middle - reach;
    leave[axis] = middle + reach;
  }
  return {std::max(std::max(std::max(enter[0], enter[2]), std::max(enter[1], enter[3])), -1.0F),
          std::min(std::min(std::min(leave[0], leave[2]), std::min(leave[1], leave[3])), 1.0F)};
}

// A point of the hyperplane is on the inner side of a face exactly if it is on the inner side of
// that face's prism along an axis, for any axis not parallel to the hyperplane. `facing` orients
// those prisms, and is 0 for an axis that may be parallel. So one prism with the whole box inside
// it, or outside, decides the face, and trying all four is as tight as a linear program. The object
// is wide if the box is inside for all four faces.
BoxRelation PreparedObjects::thick_relation(Id id, const PaddedBox& padded) const {
  const std::array<float, 5> plane = hyperplane(id);
  const ValueRange height = spread(plane, padded);
  if (std::abs(height.middle) > height.radius) return BoxRelation::clear;
  std::array<float, 4> facing;
  for (int axis = 0; axis < 4; ++axis) {
    facing[axis] =
        std::abs(plane[axis]) > unit_product_error ? std::copysign(1.0F, plane[axis]) : 0;
  }
  bool is_wide = true;
  for (std::size_t face = 0; face < 4; ++face) {
    const auto rows = prisms(features(id) + plane.size() + face * wedge_size(3));
    float least = -1;
    float most = 1;
    unrolled<4>([&](auto axis) __attribute__((always_inline)) {
      const ValueRange depth = spread(rows[axis], padded);
      least = std::max(least, depth.middle * facing[axis] - depth.radius);
      most = std::min(most, depth.middle * facing[axis] + depth.radius);
    });
    if (most < 0) return BoxRelation::outside;
    is_wide &= least > 0;
  }
  if (is_wide) return BoxRelation::wide;
  const auto [enter, leave] = swept_boxes_[id].within(padded);
  return enter > leave ? BoxRelation::outside : BoxRelation::narrow;
}

EdgeInterval PreparedObjects::stretch_in(Id id, std::span<const Halfspace> halfspaces) const {
  const SweptBox& swept = swept_boxes_[id];
  Vector4 speed;
  for (int axis = 0; axis < 4; ++axis) speed[axis] = 1.0 / swept.inverse_speed[axis];
  double from = -1;
  double to = 1;
  for (const auto& [normal, offset] : halfspaces) {
    // The radii have room to spare for the roundings here.
    double height = offset;
    for (int axis = 0; axis < 4; ++axis) {
      height += normal[axis] * swept.origin[axis] + std::abs(normal[axis]) * swept.radius[axis];
    }
    const double slope = dot(normal, speed);
    if (height < -std::abs(slope)) return {1, -1};
    if (slope > 0) from = std::max(from, -height / slope);
    if (slope < 0) to = std::min(to, -height / slope);
  }
  return {static_cast<float>(from - 0x1p-20), static_cast<float>(to + 0x1p-20)};
}

BoxRelation PreparedObjects::relation(Id id, const PaddedBox& padded, EdgeInterval stretch) const {
  if (classes_[id] == ObjectClass::thick) return thick_relation(id, padded);
  if (classes_[id] == ObjectClass::flat) {
    return flat_misses(row(id), padded.box) ? BoxRelation::outside : BoxRelation::narrow;
  }
  const auto [enter, leave] = swept_boxes_[id].within(padded);
  const bool misses = std::max(enter, stretch.from) > std::min(leave, stretch.to) ||
                      (!swept_boxes_[id].is_slim() && slabs_miss(row(id), padded));
  return misses ? BoxRelation::outside : BoxRelation::narrow;
}

[[gnu::always_inline]] inline void PreparedObjects::fetch(Id id) const {
  __builtin_prefetch(&swept_boxes_[id].origin);
  __builtin_prefetch(&swept_boxes_[id].radius[3]);
  if (thick_count_ > 0 && classes_[id] == ObjectClass::thick) {
    for (const int line : {0, 16, 32, 44}) __builtin_prefetch(features(id) + line);
  }
}

CellContents PreparedObjects::divide(std::span<const Id> ids, const Box& box) const {
  const PaddedBox padded(box);
  count_placements(ids.size());
  CellContents contents;
  for (const Id id : ids) {
    const BoxRelation found = relation(id, padded);
    if (found == BoxRelation::narrow) contents.narrow.push_back(id);
    if (found == BoxRelation::wide) contents.wide.push_back(id);
  }
  return contents;
}

std::array<CellContents, 2> PreparedObjects::halve(std::span<const Id> ids, const Box& box,
                                                   int axis, float cut) const {
  constexpr std::size_t fetch_ahead = 16;
  count_placements(2 * ids.size());
  const PaddedBox whole(box);
  const std::array<Box, 2> boxes = halves(box, axis, cut);
  const std::array<PaddedBox, 2> padded_sides{PaddedBox(boxes[0]), PaddedBox(boxes[1])};
  thread_local Scratch<std::vector<Id>> room;
  if (room->size() < 2 * ids.size()) room->resize(2 * ids.size());
  const std::array<Id*, 2> starts{room->data(), room->data() + ids.size()};
  std::array<Id*, 2> ends = starts;
  std::array<CellContents, 2> sides;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (i + fetch_ahead < ids.size()) fetch(ids[i + fetch_ahead]);
    const Id id = *ends[0] = *ends[1] = ids[i];
    const SweptBox& swept = swept_boxes_[id];
    if (classes_[id] == ObjectClass::thin && swept.is_slim()) {
      // What relation() would find for each side, without branches, which would often be
      // mispredicted.
      const auto [enter, leave] = swept.within(whole);
      const float middle = (cut - swept.origin[axis]) * swept.inverse_speed[axis];
      const float reach = (cell_margin + swept.radius[axis]) * std::abs(swept.inverse_speed[axis]);
      const auto is_in_box = static_cast<unsigned>(enter <= leave);
      const unsigned before = is_in_box & static_cast<unsigned>(enter <= middle + reach);
      const unsigned after = is_in_box & static_cast<unsigned>(leave >= middle - reach);
      const unsigned swapped =
          (before ^ after) & static_cast<unsigned>(swept.inverse_speed[axis] < 0);
      ends[0] += before ^ swapped;
      ends[1] += after ^ swapped;
      continue;
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const BoxRelation found = relation(id, padded_sides[side]);
      ends[side] += found == BoxRelation::narrow ? 1 : 0;
      if (found == BoxRelation::wide) sides[side].wide.push_back(id);
    }
  }
  for (std::size_t side = 0; side < 2; ++side) sides[side].narrow.assign(starts[side], ends[side]);
  if (room->size() > 1 << 16) *room = std::vector<Id>();
  return sides;
}

std::array<float, 4> PreparedObjects::middle(Id id, const PaddedBox& padded) const {
  const SweptBox& swept = swept_boxes_[id];
  const auto [enter, leave] = swept.within(padded);
  std::array<float, 4> point;
  for (int axis = 0; axis < 4; ++axis) {
    const float along = swept.origin[axis] + (enter + leave) / 2 / swept.inverse_speed[axis];
    point[axis] = (std::max(along - swept.radius[axis], padded.box.low[axis]) +
                   std::min(along + swept.radius[axis], padded.box.high[axis])) /
                  2;
  }
  return point;
}

}  // namespace exact4::detail::partition
