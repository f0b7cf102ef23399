#include <exact4/structures/detail/partition/profiles.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/pair_filter.hpp>
#include <exact4/predicates/detail/wedge.hpp>

namespace exact4::detail::partition {
namespace {

// Beyond this half-width, two slabs let too many pairs through.
constexpr double thickest_thin = 1.0 / 256;

double dot(const Vector& a, const Vector& b) {
  return (a[0] * b[0] + a[1] * b[1]) + (a[2] * b[2] + a[3] * b[3]);
}

Vector moved(Vector point, double distance, const Vector& direction) {
  for (int axis = 0; axis < 4; ++axis) point[axis] += distance * direction[axis];
  return point;
}

/// A simplex in the frame, with its last vertex repeated to make four.
struct Corners {
  Corners(const ShapeView& object, const Frame& frame) {
    for (int index = 0; index < 4; ++index) {
      const PointView point = object[std::min(index, object.size - 1)];
      for (int axis = 0; axis < 4; ++axis) {
        points[index][axis] = frame.place(point, axis);
        error += std::abs(points[index][axis]) * 0x1p-48 + 2 * frame.slack(point, axis);
      }
    }
  }

  bool is_in_range() const { return error < 0x1p-8; }

  /// Puts the ends of the longest edge first.
  void sort_longest_first() {
    constexpr std::array<std::array<int, 4>, 6> orders{
        {{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 0, 2}, {2, 3, 0, 1}}};
    std::array<double, 6> squares;
    for (std::size_t i = 0; i < orders.size(); ++i) {
      const Vector edge = moved(points[orders[i][1]], -1, points[orders[i][0]]);
      squares[i] = dot(edge, edge);
    }
    const auto& order = orders[std::max_element(squares.begin(), squares.end()) - squares.begin()];
    points = {points[order[0]], points[order[1]], points[order[2]], points[order[3]]};
  }

  std::array<Vector, 4> points;
  /// Bounds the error of any unit vector's product with a point, or with a difference of two.
  double error = 0;
};

// Orthonormal directions, in which the simplex is thinner and thinner. Their accuracy matters only
// for speed.
std::array<Vector, 4> own_axes(const Corners& corners) {
  std::array<Vector, 4> axes;
  for (int i = 0; i < 3; ++i) axes[i] = moved(corners.points[i + 1], -1, corners.points[0]);
  axes[3] = {};
  Vector spanned{};  // Of each coordinate axis, the squared length that lies in the axes so far.
  for (int i = 0; i < 4; ++i) {
    if (i == 1 && dot(axes[2], axes[2]) > dot(axes[1], axes[1])) std::swap(axes[1], axes[2]);
    if (!(dot(axes[i], axes[i]) > corners.error * corners.error + 0x1p-200)) {
      const auto fresh = std::min_element(spanned.begin(), spanned.end()) - spanned.begin();
      axes[i] = {};
      axes[i][fresh] = 1;
      for (int j = 0; j < i; ++j) axes[i] = moved(axes[i], -axes[j][fresh], axes[j]);
    }
    axes[i] = moved({}, 1 / std::sqrt(dot(axes[i], axes[i])), axes[i]);
    for (int j = i + 1; j < 3; ++j) axes[j] = moved(axes[j], -dot(axes[j], axes[i]), axes[i]);
    for (int axis = 0; axis < 4; ++axis) spanned[axis] += axes[i][axis] * axes[i][axis];
  }
  return axes;
}

// Returns the half-width. Along a piece that meets the object in [-1, 1]^4, rounding the
// coefficients and evaluating them is off by under 64 units of 2^-24, and by 2^-20 of the width.
double write_slab(const Corners& corners, const Vector& normal, float* row) {
  double low = dot(normal, corners.points[0]);
  double high = low;
  for (int index = 1; index < 4; ++index) {
    const double height = dot(normal, corners.points[index]);
    low = std::min(low, height);
    high = std::max(high, height);
  }
  const double half = (high - low) / 2 * (1 + 0x1p-10) + corners.error + 0x1p-17;
  const double scale = 1 / half;
  for (int axis = 0; axis < 4; ++axis) row[axis] = static_cast<float>(normal[axis] * scale);
  row[4] = static_cast<float>(-(low + high) / 2 * scale);
  return half;
}

/// Row i holds the coefficients of x, y, z, w and 1 in det(the three generators, axis i, point).
[[gnu::always_inline]] inline std::array<std::array<float, 5>, 4> prisms(const float* wedge) {
  UnitWedge<3> unit;
  std::copy_n(wedge, unit.size(), unit.begin());
  const auto dual = to_dual<3>(unit);
  std::array<std::array<float, 5>, 4> rows{};
  unrolled<4>([&](auto row) __attribute__((always_inline)) {
    unrolled<5>([&](auto column) __attribute__((always_inline)) {
      if constexpr (row() != column()) {
        constexpr std::size_t position = position_of(1U << row() | 1U << column());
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

Profiles::Profiles(const Shapes& objects, const Frame& frame)
    : builds_(objects.size()),
      sleeves_(std::make_unique_for_overwrite<Sleeve[]>(objects.size())),
      rows_(std::make_unique_for_overwrite<float[]>(objects.size() * row_floats)),
      features_(std::make_unique_for_overwrite<float[]>(objects.size() * feature_floats)) {
  parallel_for(objects.size(), 1 << 12, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id)
      describe(static_cast<Id>(id), view(objects, id), frame);
  });
}

void Profiles::describe(Id id, const ShapeView& object, const Frame& frame) {
  float* row = rows_.get() + id * row_floats;
  Sleeve& sleeve = sleeves_[id];
  sleeve = {{0, 0, 0, 0}, {1, 1, 1, 1}, {4, 4, 4, 4}};
  if (object.kind == ShapeKind::flat) {
    builds_[id] = Build::flat;
    std::ranges::copy(to_unit(factors_of<3>(frame, object)), row);
    return;
  }

  Corners corners(object, frame);
  double half_width = 1;
  if (corners.is_in_range()) {
    corners.sort_longest_first();
    const std::array<Vector, 4> axes = own_axes(corners);
    write_slab(corners, axes[3], row);
    half_width = write_slab(corners, axes[2], row + 5);
  } else {
    std::fill_n(row, row_floats, 0.0F);
  }
  builds_[id] = object.size == 4 && half_width > thickest_thin ? Build::broad : Build::thin;
  if (builds_[id] == Build::broad) {
    write_features(frame, object, features_.get() + id * feature_floats, 1);
  }
  if (!corners.is_in_range()) return;

  // Each vertex is charged to its place along the longest edge; a broad object just gets its box.
  const Vector half_edge = builds_[id] == Build::thin
                               ? moved({}, 0.5, moved(corners.points[1], -1, corners.points[0]))
                               : Vector{};
  const Vector middle = moved(corners.points[0], 1, half_edge);
  const double inverse_square = 1 / (dot(half_edge, half_edge) + 0x1p-200);
  Vector low{};
  Vector high{};
  for (int index = 1; index < 4; ++index) {
    const Vector offset = moved(corners.points[index], -1, middle);
    const double s = std::clamp(dot(offset, half_edge) * inverse_square, -1.0, 1.0);
    const Vector rest = moved(offset, -s, half_edge);
    for (int axis = 0; axis < 4; ++axis) {
      low[axis] = std::min(low[axis], rest[axis]);
      high[axis] = std::max(high[axis], rest[axis]);
    }
  }
  for (int axis = 0; axis < 4; ++axis) {
    const double origin = middle[axis] + (low[axis] + high[axis]) / 2;
    const double radius = (high[axis] - low[axis]) / 2 + corners.error;
    const double speed = std::abs(half_edge[axis]) < 0x1p-30 ? 0x1p-30 : half_edge[axis];
    sleeve.origin[axis] = static_cast<float>(origin);
    sleeve.pace[axis] = static_cast<float>(1 / speed);
    // This is 16 roundings of everything that within() adds up.
    sleeve.radius[axis] =
        static_cast<float>(radius + 0x1p-20 * (2 + radius + std::abs(origin) + std::abs(speed)));
  }
}

std::array<float, 5> Profiles::hyperplane(Id id) const {
  UnitWedge<4> unit;
  std::copy_n(features(id), unit.size(), unit.begin());
  return to_dual<4>(unit);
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

Relation Profiles::relation(Id id, const Window& window) const {
  if (builds_[id] == Build::broad) return broad_relation(id, window);
  if (builds_[id] == Build::flat) {
    return flat_misses(row(id), window.box) ? Relation::outside : Relation::narrow;
  }
  const auto [enter, leave] = sleeves_[id].within(window);
  const bool misses = enter > leave || (!sleeves_[id].is_snug() && slabs_miss(row(id), window));
  return misses ? Relation::outside : Relation::narrow;
}

Contents Profiles::divide(std::span<const Id> ids, const Box& box) const {
  constexpr std::size_t fetch_ahead = 12;
  const Window window(box);
  Contents contents;
  contents.narrow.resize(ids.size());
  std::size_t narrow_count = 0;
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (i + fetch_ahead < ids.size()) {
      const Id coming = ids[i + fetch_ahead];
      __builtin_prefetch(&sleeves_[coming].origin);
      __builtin_prefetch(&sleeves_[coming].radius[3]);
      if (builds_[coming] == Build::broad) {
        for (const int line : {0, 16, 32, 44}) __builtin_prefetch(features(coming) + line);
      }
    }
    const Id id = ids[i];
    contents.narrow[narrow_count] = id;
    if (builds_[id] == Build::thin && sleeves_[id].is_snug()) {
      // The common case is kept free of branches that cannot be foretold.
      const auto [enter, leave] = sleeves_[id].within(window);
      narrow_count += enter <= leave ? 1 : 0;
      continue;
    }
    const Relation found = relation(id, window);
    narrow_count += found == Relation::narrow ? 1 : 0;
    if (found == Relation::wide) contents.wide.push_back(id);
  }
  contents.narrow.resize(narrow_count);
  return contents;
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
