// Classifies each object, and computes its slabs or Pluecker coordinates and its swept box.
#include <exact4/structures/detail/partition/prepared_objects.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/predicates/detail/pair_filter.hpp>
#include <exact4/predicates/detail/wedge.hpp>

namespace exact4::detail::partition {
namespace {

// Beyond this half-width, two slabs let too many pairs through.
constexpr double max_thin_width = 1.0 / 256;

/// A simplex in the frame, with its last vertex repeated to make four.
struct PlacedSimplex {
  PlacedSimplex(const ShapeView& object, const FilterFrame& frame) {
    for (int index = 0; index < 4; ++index) {
      const PointView point = object[std::min(index, object.size - 1)];
      for (int axis = 0; axis < 4; ++axis) {
        points[index][axis] = frame.place(point, axis);
        error += std::abs(points[index][axis]) * 0x1p-48 + 2 * frame.slack(point, axis);
      }
    }
  }

  bool is_in_range() const { return error < 0x1p-8; }

  /// A quick guess by the volume, which is false for all but tetrahedra.
  bool is_plainly_thick() const {
    const Vector4 a = points[1] - points[0];
    const Vector4 b = points[2] - points[0];
    const Vector4 c = points[3] - points[0];
    const auto [aa, bb, cc] = std::array{dot(a, a), dot(b, b), dot(c, c)};
    const auto [ab, ac, bc] = std::array{dot(a, b), dot(a, c), dot(b, c)};
    const double gram = aa * (bb * cc - bc * bc) - ab * (ab * cc - 2 * ac * bc) - bb * ac * ac;
    const double longest = std::max({aa, bb, cc});
    const double least_height = std::max(16 * max_thin_width * max_thin_width, longest * 0x1p-40);
    return gram > longest * longest * least_height;
  }

  /// Puts the ends of the longest edge first.
  void sort_longest_first() {
    constexpr std::array<std::array<int, 4>, 6> orders{
        {{0, 1, 2, 3}, {0, 2, 1, 3}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 0, 2}, {2, 3, 0, 1}}};
    std::array<double, 6> squares;
    for (std::size_t i = 0; i < orders.size(); ++i) {
      const Vector4 edge = points[orders[i][1]] - points[orders[i][0]];
      squares[i] = dot(edge, edge);
    }
    const auto& order = orders[std::max_element(squares.begin(), squares.end()) - squares.begin()];
    points = {points[order[0]], points[order[1]], points[order[2]], points[order[3]]};
  }

  std::array<Vector4, 4> points;
  /// Bounds the error of any unit vector's product with a point, or with a difference of two.
  double error = 0;
};

// Orthonormal directions, in which the simplex is thinner and thinner. Their accuracy matters only
// for speed.
std::array<Vector4, 4> own_axes(const PlacedSimplex& corners) {
  std::array<Vector4, 4> axes;
  for (int i = 0; i < 3; ++i) axes[i] = corners.points[i + 1] - corners.points[0];
  axes[3] = {};
  Vector4 spanned{};  // Of each coordinate axis, the squared length that lies in the axes so far.
  for (int i = 0; i < 4; ++i) {
    if (i == 1 && dot(axes[2], axes[2]) > dot(axes[1], axes[1])) std::swap(axes[1], axes[2]);
    if (!(dot(axes[i], axes[i]) > corners.error * corners.error + 0x1p-200)) {
      const auto fresh = std::min_element(spanned.begin(), spanned.end()) - spanned.begin();
      axes[i] = {};
      axes[i][fresh] = 1;
      for (int j = 0; j < i; ++j) axes[i] -= axes[j][fresh] * axes[j];
    }
    axes[i] = (1 / std::sqrt(dot(axes[i], axes[i]))) * axes[i];
    for (int j = i + 1; j < 3; ++j) axes[j] -= dot(axes[j], axes[i]) * axes[i];
    for (int axis = 0; axis < 4; ++axis) spanned[axis] += axes[i][axis] * axes[i][axis];
  }
  return axes;
}

// Writes the function that maps the simplex's slab along a unit normal into [-1, 1], and returns
// the half-width. The slab is widened for the error of the corners, and for single precision: along
// a piece that meets the object in [-1, 1]^4, rounding the coefficients and evaluating them is off
// by under 64 * 2^-24 plus 2^-20 of the width.
double write_slab(const PlacedSimplex& corners, const Vector4& normal, float* row) {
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

}  // namespace

PreparedObjects::PreparedObjects(const Shapes& objects, const FilterFrame& frame)
    : classes_(objects.size()),
      swept_boxes_(std::make_unique_for_overwrite<SweptBox[]>(objects.size())),
      rows_(std::make_unique_for_overwrite<float[]>(objects.size() * row_floats)),
      features_(std::make_unique_for_overwrite<float[]>(objects.size() * feature_floats)) {
  parallel_for(objects.size(), 1 << 12, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id)
      describe(static_cast<Id>(id), view(objects, id), frame);
  });
  thick_count_ = std::ranges::count(classes_, ObjectClass::thick);
}

// The features of other objects are never touched, and so take no memory.
std::size_t PreparedObjects::bytes() const {
  return size() * (sizeof(ObjectClass) + sizeof(SweptBox) + row_floats * sizeof(float)) +
         thick_count_ * feature_floats * sizeof(float);
}

std::size_t PreparedObjects::count_thick(std::span<const Id> ids) const {
  if (thick_count_ == 0 || thick_count_ == size()) return thick_count_ == 0 ? 0 : ids.size();
  return std::ranges::count_if(ids, [&](Id id) { return classes_[id] == ObjectClass::thick; });
}

void PreparedObjects::describe(Id id, const ShapeView& object, const FilterFrame& frame) {
  float* row = rows_.get() + id * row_floats;
  SweptBox& swept = swept_boxes_[id];
  swept = {{0, 0, 0, 0}, {1, 1, 1, 1}, {4, 4, 4, 4}};
  if (object.kind == ShapeKind::flat) {
    classes_[id] = ObjectClass::flat;
    std::ranges::copy(to_unit(factors_of<3>(frame, object)), row);
    return;
  }

  PlacedSimplex corners(object, frame);
  double half_width = 1;
  if (!corners.is_in_range()) {
    // Slabs of zeros, like the swept box above, rule nothing out.
    std::fill_n(row, row_floats, 0.0F);
  } else if (!corners.is_plainly_thick()) {
    corners.sort_longest_first();
    const std::array<Vector4, 4> axes = own_axes(corners);
    write_slab(corners, axes[3], row);
    half_width = write_slab(corners, axes[2], row + 5);
  }
  classes_[id] =
      object.size == 4 && half_width > max_thin_width ? ObjectClass::thick : ObjectClass::thin;
  if (classes_[id] == ObjectClass::thick) {
    write_features(frame, object, features_.get() + id * feature_floats, 1);
  }
  if (!corners.is_in_range()) return;

  // A thin object is swept along its longest edge, with a box that holds the offset of each vertex
  // from its nearest point on that edge. A thick object just gets its bounding box.
  const Vector4 half_edge =
      classes_[id] == ObjectClass::thin ? 0.5 * (corners.points[1] - corners.points[0]) : Vector4{};
  const Vector4 middle = corners.points[0] + half_edge;
  const double inverse_square = 1 / (dot(half_edge, half_edge) + 0x1p-200);
  Vector4 low{};
  Vector4 high{};
  for (int index = 1; index < 4; ++index) {
    const Vector4 offset = corners.points[index] - middle;
    const double s = std::clamp(dot(offset, half_edge) * inverse_square, -1.0, 1.0);
    const Vector4 rest = offset - s * half_edge;
    for (int axis = 0; axis < 4; ++axis) {
      low[axis] = std::min(low[axis], rest[axis]);
      high[axis] = std::max(high[axis], rest[axis]);
    }
  }
  for (int axis = 0; axis < 4; ++axis) {
    const double origin = middle[axis] + (low[axis] + high[axis]) / 2;
    const double radius = (high[axis] - low[axis]) / 2 + corners.error;
    const double speed = std::abs(half_edge[axis]) < 0x1p-30 ? 0x1p-30 : half_edge[axis];
    swept.origin[axis] = static_cast<float>(origin);
    swept.inverse_speed[axis] = static_cast<float>(1 / speed);
    // 2^-20 is 16 roundings in single precision, of each magnitude that within() adds up.
    swept.radius[axis] =
        static_cast<float>(radius + 0x1p-20 * (2 + radius + std::abs(origin) + std::abs(speed)));
  }
}

std::array<float, 5> PreparedObjects::hyperplane(Id id) const {
  UnitWedge<4> unit;
  std::copy_n(features(id), unit.size(), unit.begin());
  return to_dual<4>(unit);
}

}  // namespace exact4::detail::partition
