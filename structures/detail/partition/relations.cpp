// What the profiles show of an object and a box.
#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/scratch.hpp>
#include <exact4/predicates/detail/wedge.hpp>
#include <exact4/structures/detail/partition/prepared_objects.hpp>

namespace exact4::detail::partition {
namespace {

/// Row i holds the coefficients of x, y, z, w and 1 in det(the three generators, axis i, point).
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

struct Spread {
  float middle;
  float radius;
};

// For coefficients of a unit wedge: they are off by 2 units of 2^-24 in length, and the two sums
// have 16 roundings of terms under 3. That is under 64 units.
[[gnu::always_inline]] inline Spread spread(const std::array<float, 5>& row, const Window& window) {
  Spread result{row[4], 0x1p-18F};
  for (int axis = 0; axis < 4; ++axis) {
    result.middle += row[axis] * window.centre[axis];
    result.radius += std::abs(row[axis]) * window.half[axis];
  }
  return result;
}

// A 2-flat misses a box only if some hyperplane through it and an axis does. The coefficients are
// multiples of 2^-40, so wherever one could lead downward, an endless side outweighs all else.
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

// The two functions map the box to a polygon, with a pair of sides for each axis, and the object
// into the square [-1, 1]^2.
bool slabs_miss(const float* row, const Window& window) {
  std::array<double, 2> middle{row[4], row[9]};
  for (int axis = 0; axis < 4; ++axis) {
    middle[0] += double{row[axis]} * window.centre[axis];
    middle[1] += double{row[5 + axis]} * window.centre[axis];
  }
  for (int side = 0; side < 4; ++side) {
    const double first = row[5 + side];
    const double second = -row[side];
    double reach = std::abs(first) + std::abs(second);
    for (int axis = 0; axis < 4; ++axis) {
      reach += std::abs(first * row[axis] + second * row[5 + axis]) * window.half[axis];
    }
    if (std::abs(first * middle[0] + second * middle[1]) > reach) return true;
  }
  return false;
}

}  // namespace

Window::Window(const Box& cell) {
  for (int axis = 0; axis < 4; ++axis) {
    box.low[axis] = cell.low[axis] - cell_margin;
    box.high[axis] = cell.high[axis] + cell_margin;
    centre[axis] = (cell.low[axis] + cell.high[axis]) / 2;
    half[axis] = (cell.high[axis] - cell.low[axis]) / 2 + cell_margin;
  }
}

[[gnu::always_inline]] inline std::array<float, 2> Profiles::Sleeve::within(
    const Window& window) const {
  std::array<float, 4> enter;
  std::array<float, 4> leave;
  for (int axis = 0; axis < 4; ++axis) {
    const float middle = (window.centre[axis] - origin[axis]) * pace[axis];
    const float reach = (window.half[axis] + radius[axis]) * std::abs(pace[axis]);
    enter[axis] = middle - reach;
    leave[axis] = middle + reach;
  }
  return {std::max(std::max(std::max(enter[0], enter[2]), std::max(enter[1], enter[3])), -1.0F),
          std::min(std::min(std::min(leave[0], leave[2]), std::min(leave[1], leave[3])), 1.0F)};
}

// Seen along an axis, a point of the hyperplane is inside a face if it is inside that face's prism.
// So the best of the four axes decides each face, as tightly as a linear program would.
Relation Profiles::broad_relation(Id id, const Window& window) const {
  const std::array<float, 5> plane = hyperplane(id);
  const Spread height = spread(plane, window);
  if (std::abs(height.middle) > height.radius) return Relation::clear;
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
      const Spread depth = spread(rows[axis], window);
      least = std::max(least, depth.middle * facing[axis] - depth.radius);
      most = std::min(most, depth.middle * facing[axis] + depth.radius);
    });
    if (most < 0) return Relation::outside;
    is_wide &= least > 0;
  }
  if (is_wide) return Relation::wide;
  const auto [enter, leave] = sleeves_[id].within(window);
  return enter > leave ? Relation::outside : Relation::narrow;
}

Stretch Profiles::stretch_in(Id id, std::span<const Halfspace> halfspaces) const {
  const Sleeve& sleeve = sleeves_[id];
  Vector4 speed;
  for (int axis = 0; axis < 4; ++axis) speed[axis] = 1.0 / sleeve.pace[axis];
  double from = -1;
  double to = 1;
  for (const auto& [normal, offset] : halfspaces) {
    // The radii have room to spare for the roundings here.
    double height = offset;
    double slope = 0;
    for (int axis = 0; axis < 4; ++axis) {
      height += normal[axis] * sleeve.origin[axis] + std::abs(normal[axis]) * sleeve.radius[axis];
      slope += normal[axis] * speed[axis];
    }
    if (height < -std::abs(slope)) return {1, -1};
    if (slope > 0) from = std::max(from, -height / slope);
    if (slope < 0) to = std::min(to, -height / slope);
  }
  return {static_cast<float>(from - 0x1p-20), static_cast<float>(to + 0x1p-20)};
}

Relation Profiles::relation(Id id, const Window& window, Stretch stretch) const {
  if (builds_[id] == Build::broad) return broad_relation(id, window);
  if (builds_[id] == Build::flat) {
    return flat_misses(row(id), window.box) ? Relation::outside : Relation::narrow;
  }
  const auto [enter, leave] = sleeves_[id].within(window);
  const bool misses = std::max(enter, stretch.from) > std::min(leave, stretch.to) ||
                      (!sleeves_[id].is_snug() && slabs_miss(row(id), window));
  return misses ? Relation::outside : Relation::narrow;
}

[[gnu::always_inline]] inline void Profiles::fetch(Id id) const {
  __builtin_prefetch(&sleeves_[id].origin);
  __builtin_prefetch(&sleeves_[id].radius[3]);
  if (broad_count_ > 0 && builds_[id] == Build::broad) {
    for (const int line : {0, 16, 32, 44}) __builtin_prefetch(features(id) + line);
  }
}

Contents Profiles::divide(std::span<const Id> ids, const Box& box) const {
  const Window window(box);
  Contents contents;
  for (const Id id : ids) {
    const Relation found = relation(id, window);
    if (found == Relation::narrow) contents.narrow.push_back(id);
    if (found == Relation::wide) contents.wide.push_back(id);
  }
  return contents;
}

std::array<Contents, 2> Profiles::halve(std::span<const Id> ids, const Box& box, int axis,
                                        float cut) const {
  constexpr std::size_t fetch_ahead = 16;
  const Window whole(box);
  const std::array<Box, 2> boxes = halves(box, axis, cut);
  const std::array<Window, 2> windows{Window(boxes[0]), Window(boxes[1])};
  thread_local Scratch<std::vector<Id>> room;
  if (room->size() < 2 * ids.size()) room->resize(2 * ids.size());
  const std::array<Id*, 2> starts{room->data(), room->data() + ids.size()};
  std::array<Id*, 2> ends = starts;
  std::array<Contents, 2> sides;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (i + fetch_ahead < ids.size()) fetch(ids[i + fetch_ahead]);
    const Id id = *ends[0] = *ends[1] = ids[i];
    const Sleeve& sleeve = sleeves_[id];
    if (builds_[id] == Build::thin && sleeve.is_snug()) {
      // As within() would find for each side, and free of branches that cannot be foretold.
      const auto [enter, leave] = sleeve.within(whole);
      const float middle = (cut - sleeve.origin[axis]) * sleeve.pace[axis];
      const float reach = (cell_margin + sleeve.radius[axis]) * std::abs(sleeve.pace[axis]);
      const auto is_in_box = static_cast<unsigned>(enter <= leave);
      const unsigned before = is_in_box & static_cast<unsigned>(enter <= middle + reach);
      const unsigned after = is_in_box & static_cast<unsigned>(leave >= middle - reach);
      const unsigned swapped = (before ^ after) & static_cast<unsigned>(sleeve.pace[axis] < 0);
      ends[0] += before ^ swapped;
      ends[1] += after ^ swapped;
      continue;
    }
    for (std::size_t side = 0; side < 2; ++side) {
      const Relation found = relation(id, windows[side]);
      ends[side] += found == Relation::narrow ? 1 : 0;
      if (found == Relation::wide) sides[side].wide.push_back(id);
    }
  }
  for (std::size_t side = 0; side < 2; ++side) sides[side].narrow.assign(starts[side], ends[side]);
  if (room->size() > 1 << 16) *room = std::vector<Id>();
  return sides;
}

std::array<float, 4> Profiles::middle(Id id, const Window& window) const {
  const Sleeve& sleeve = sleeves_[id];
  const auto [enter, leave] = sleeve.within(window);
  std::array<float, 4> point;
  for (int axis = 0; axis < 4; ++axis) {
    const float along = sleeve.origin[axis] + (enter + leave) / 2 / sleeve.pace[axis];
    point[axis] = (std::max(along - sleeve.radius[axis], window.box.low[axis]) +
                   std::min(along + sleeve.radius[axis], window.box.high[axis])) /
                  2;
  }
  return point;
}

}  // namespace exact4::detail::partition
