#include <exact4/solids/detail/arrangement/host_geometry.hpp>

#include <algorithm>
#include <bit>
#include <utility>

#include <exact4/kernel/numbers/detail/double_bits.hpp>

#include <exact4/solids/detail/arrangement/growth.hpp>

namespace exact4::detail::arrangement {
namespace {

constexpr PlaneId unit_planes = 4;

/// Scales by a power of two to about 1, so that products of several stay within range.
void normalise(BallVector& vector) {
  double largest = 0;
  for (const Ball& entry : vector) largest = std::max(largest, std::abs(entry.centre));
  if (largest < 0x1p-900 || largest > 0x1p900) return;
  const double factor = 1 / std::bit_cast<double>(bits_of(largest) & infinity_bits);
  for (Ball& entry : vector) {
    entry = {entry.centre * factor, entry.radius * factor + underflow_allowance};
  }
}

BallVector unit_vector(std::size_t index) {
  BallVector vector;
  vector[index].centre = 1;
  return vector;
}

/// A bit for each generator of `first` that is also a corner of `second`. An axis that the space
/// lacks counts as a corner at infinity.
unsigned shared_corners(const InputHyperplane& first, const InputHyperplane& second, int space) {
  unsigned shared = 0;
  for (int index = 0; index < 4; ++index) {
    const Generator generator = first.generators[index];
    const bool is_corner =
        generator < first_axis || std::cmp_greater_equal(generator - first_axis, space);
    if (is_corner && std::ranges::count(second.generators, generator) > 0) {
      shared |= 1U << index;
    }
  }
  return shared;
}

std::size_t limb_bytes(const IntegerVector<4>& vector) {
  std::size_t limbs = 0;
  for (const mpz_class& entry : vector) limbs += mpz_size(entry.get_mpz_t()) + 3;
  return limbs * sizeof(mp_limb_t);
}

}  // namespace

void HostGeometry::reset(const InputHull& host) {
  host_ = &host;
  planes_.clear();
  points_.clear();
  exact_bytes_ = 0;
  for (int index = 1; index <= host.dimension(); ++index) {
    edges_[index - 1] = difference(corners_[host.vertex(index)], corners_[host.vertex(0)]);
  }
  for (PlaneId plane = 0; plane < unit_planes; ++plane) {
    planes_.push_back({unit_vector(plane), {{first_axis, first_axis, first_axis, first_axis}}});
  }
  if (host.is_quadrilateral()) {
    for (int index = 0; index < 4; ++index) add_plane(host.facet(index));
    for (PlaneId index = 0; index < 4; ++index) add_point({3, 4 + index, 4 + (index + 3) % 4});
    return;
  }
  for (PlaneId index = 0; index < static_cast<PlaneId>(host.vertex_count()); ++index) {
    points_.push_back({unit_vector(index), {index ^ 1, index ^ 2, index ^ 3}});
  }
}

PlaneId HostGeometry::add_plane(const InputHyperplane& hyperplane) {
  const BallVector normal = corners_.normal(hyperplane);
  BallVector values;
  values[0] =
      dot(normal, difference(corners_[host_->vertex(0)], corners_[hyperplane.generators[0]]));
  for (int index = 1; index <= host_->dimension(); ++index) {
    values[index] = values[0];
    for (int axis = 0; axis < 4; ++axis) {
      add_product(values[index], normal[axis], edges_[index - 1][axis]);
    }
  }
  normalise(values);
  planes_.push_back({values, hyperplane});
  return static_cast<PlaneId>(planes_.size() - 1);
}

PointId HostGeometry::add_point(const std::array<PlaneId, 3>& planes) {
  const auto point = static_cast<PointId>(points_.size());
  grow_ahead(points_, 1);
  points_.push_back(
      {cross(planes_[planes[0]].values, planes_[planes[1]].values, planes_[planes[2]].values),
       planes});
  // The product's sign is arbitrary, but no point of a simplex has a negative weight.
  const bool is_simplex = !host_->is_quadrilateral();
  const bool is_reversed = !is_simplex && find_weights(point);
  for (Ball& weight : points_[point].weights) {
    if (is_simplex) weight.centre = std::abs(weight.centre);
    if (is_reversed) weight.centre = -weight.centre;
  }
  return point;
}

void HostGeometry::shrink(const Size& size) {
  planes_.resize(size.planes);
  points_.resize(size.points);
}

std::size_t HostGeometry::bytes() const {
  return planes_.capacity() * sizeof(Plane) + points_.capacity() * sizeof(MeetingPoint) +
         (exact_planes_.capacity() + exact_points_.capacity()) * sizeof(IntegerVector<4>) +
         exact_bytes_;
}

Sign HostGeometry::side(PointId point, PlaneId plane) {
  if (planes_[plane].holds_host) return Sign::zero;
  const MeetingPoint& meeting = points_[point];
  if (const auto sign = dot(meeting.weights, planes_[plane].values).sign()) return *sign;
  if (point < static_cast<PointId>(host_->vertex_count()) &&
      std::ranges::count(hyperplane(plane).generators, host_->vertex(point)) > 0) {
    return Sign::zero;
  }
  if (is_known_to_hold(plane, meeting)) return Sign::zero;
  const IntegerVector<4>& exact_weights = weights(point);
  dot(exact_weights, exact_values(plane), value_);
  return sign_of(value_);
}

Sign HostGeometry::orientation(const std::array<PointId, 4>& points) {
  const auto [a, b, c, d] = points;
  const BallVector plane = cross(points_[a].weights, points_[b].weights, points_[c].weights);
  if (const auto sign = dot(plane, points_[d].weights).sign()) return *sign;
  for (const PointId point : points) weights(point);
  IntegerVector<4> exact_plane;
  cross(exact_points_[a], exact_points_[b], exact_points_[c], exact_plane, minors_);
  dot(exact_plane, exact_points_[d], value_);
  return sign_of(value_);
}

/// Proves, without arithmetic, the zeros that meshes are full of. If k of a point's hyperplanes,
/// which are independent, share 5 - k corners, they meet in just the flat of those; any hyperplane
/// through them holds the point.
bool HostGeometry::is_known_to_hold(PlaneId plane, const MeetingPoint& point) const {
  std::array<unsigned, 3> shared{};
  for (int index = 0; index < 3; ++index) {
    if (point.planes[index] == plane) return true;
    shared[index] =
        shared_corners(hyperplane(plane), hyperplane(point.planes[index]), host_->space());
  }
  const auto [a, b, c] = shared;
  return std::popcount(a & b) >= 3 || std::popcount(a & c) >= 3 || std::popcount(b & c) >= 3 ||
         std::popcount(a & b & c) >= 2;
}

const IntegerVector<4>& HostGeometry::exact_values(PlaneId plane) {
  if (exact_planes_.size() < planes_.size()) exact_planes_.resize(planes_.size());
  IntegerVector<4>& values = exact_planes_[plane];
  if (planes_[plane].has_exact) return values;
  planes_[plane].has_exact = true;
  if (plane >= unit_planes) corners_.exact(hyperplane(plane), function_);
  for (int index = 0; index < 4; ++index) {
    if (plane >= unit_planes && index <= host_->dimension()) {
      dot(function_, corners_.lifted(host_->vertex(index)), values[index]);
    } else {
      values[index] = static_cast<int>(plane == static_cast<PlaneId>(index));
    }
  }
  planes_[plane].holds_host =
      std::ranges::all_of(values, [](const mpz_class& value) { return value == 0; });
  return values;
}

/// Tells whether the weights are the negative of the three planes' product.
bool HostGeometry::find_weights(PointId point) {
  if (exact_points_.size() < points_.size()) {
    grow_ahead(exact_points_, points_.size() - exact_points_.size());
    exact_points_.resize(points_.size());
  }
  IntegerVector<4>& weights = exact_points_[point];
  exact_bytes_ -= std::min(exact_bytes_, limb_bytes(weights));
  const auto [a, b, c] = points_[point].planes;
  cross(exact_values(a), exact_values(b), exact_values(c), weights, minors_);
  points_[point].has_exact = true;
  exact_bytes_ += limb_bytes(weights);

  value_ = 0;
  for (int index = 0; index <= host_->dimension(); ++index) {
    plus_product(value_, weights[index], corners_.lifted(host_->vertex(index))[4]);
  }
  if (value_ > 0) return false;
  for (mpz_class& weight : weights) weight = -weight;
  return true;
}

const IntegerVector<4>& HostGeometry::weights(PointId point) {
  if (!points_[point].has_exact) find_weights(point);
  return exact_points_[point];
}

Homogeneous<4> HostGeometry::lifted(PointId point) {
  const IntegerVector<4>& exact_weights = weights(point);
  Homogeneous<4> sum;
  for (int index = 0; index <= host_->dimension(); ++index) {
    const Homogeneous<4>& vertex = corners_.lifted(host_->vertex(index));
    for (int axis = 0; axis < 5; ++axis)
      plus_product(sum[axis], exact_weights[index], vertex[axis]);
  }
  return sum;
}

}  // namespace exact4::detail::arrangement
