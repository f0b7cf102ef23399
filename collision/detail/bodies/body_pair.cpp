#include <exact4/collision/detail/bodies/body_pair.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/predicates/detail/passage.hpp>

namespace exact4::detail {
namespace {

constexpr std::array<std::array<int, 2>, 6> edge_ends{
    {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};
constexpr std::array<std::array<int, 2>, 4> face_edges{{{0, 1}, {0, 2}, {1, 2}, {3, 4}}};

double dot(const Vector3& axis, const double* point) {
  return axis[0] * point[0] + axis[1] * point[1] + axis[2] * point[2];
}

std::array<Vector3, 6> edges_of(const ShapeView& body) {
  std::array<Vector3, 6> edges;
  for (std::size_t edge = 0; edge < edges.size(); ++edge) {
    const auto [from, to] = edge_ends[edge];
    for (int axis = 0; axis < 3; ++axis) {
      edges[edge][axis] = body[to].nearest[axis] - body[from].nearest[axis];
    }
  }
  return edges;
}

/// The times at which no axis so far separates two bodies. Any vector can serve as an axis, so
/// rounding in the axes themselves does no harm.
class Overlap {
 public:
  Overlap(const ShapeView& first, const ShapeView& second, double start, double end)
      : first_(first), second_(second), start_(start), end_(end) {
    for (int point = 0; point <= velocity_point; ++point) {
      double& most = point == velocity_point ? speed_ : reach_;
      for (int axis = 0; axis < 3; ++axis) {
        most = std::max(most, std::max(std::abs(first[point].nearest[axis]),
                                       std::abs(second[point].nearest[axis])));
      }
    }
  }

  /// Whether no product of three coordinates overflows.
  bool is_in_range() const { return std::max(reach_, speed_) <= 0x1p300; }

  /// Returns false once no time is left.
  bool survives(const Vector3& axis) {
    // In units of 2^-53 |axis|_1 times the largest coordinate: a projection is off by 3, and by 1
    // more if the point is rational; the difference of two and the added error round by 2 each.
    // That is 12 of the 16 allowed here. The constant covers underflow.
    const double unit = 0x1p-49 * (std::abs(axis[0]) + std::abs(axis[1]) + std::abs(axis[2]));
    const double gap_error = unit * reach_ + 0x1p-700;
    const double rate_error = unit * speed_ + 0x1p-700;
    const auto [first_low, first_high] = extent(first_, axis);
    const auto [second_low, second_high] = extent(second_, axis);
    const double rate =
        dot(axis, second_[velocity_point].nearest) - dot(axis, first_[velocity_point].nearest);
    require(rate - rate_error, first_high - second_low + gap_error);
    require(-rate - rate_error, second_high - first_low + gap_error);
    return start_ <= end_;
  }

 private:
  static std::array<double, 2> extent(const ShapeView& body, const Vector3& axis) {
    const double a = dot(axis, body.nearest);
    const double b = dot(axis, body.nearest + 4);
    const double c = dot(axis, body.nearest + 8);
    const double d = dot(axis, body.nearest + 12);
    return {std::min(std::min(a, b), std::min(c, d)), std::max(std::max(a, b), std::max(c, d))};
  }

  /// Keeps the t with t rate <= room. Rounding is monotone, so it cannot make the ends cross.
  void require(double rate, double room) {
    const double limit = room / rate;
    start_ = std::max(start_, rate < 0 ? limit : start_);
    end_ = std::min(end_, rate > 0 ? limit : end_);
  }

  const ShapeView& first_;
  const ShapeView& second_;
  double start_;
  double end_;
  double reach_ = 0x1p-300;  // At least this, to cover the rounding of tiny rationals.
  double speed_ = 0x1p-300;
};

Rational difference(const Rational& left, const Rational& right) {
  if (left.is_double() && right.is_double()) {
    // Knuth's two-sum shows whether the rounded difference is the true one.
    const double rounded = left.to_double() - right.to_double();
    const double part = rounded - left.to_double();
    if ((left.to_double() - (rounded - part)) - (right.to_double() + part) == 0) return rounded;
  }
  return left - right;
}

/// A value near all their vertices on this axis, whose difference from each is a double; or 0.
double local_origin(const ShapeView& first, const ShapeView& second, int axis) {
  const double origin = first.nearest[axis];
  double reach = 0;
  for (int corner = 0; corner < velocity_point; ++corner) {
    reach = std::max({reach, std::abs(first[corner].nearest[axis] - origin),
                      std::abs(second[corner].nearest[axis] - origin)});
  }
  // Doubles within a factor of 2 of each other have an exact difference.
  return reach < std::abs(origin) / 4 ? origin : 0;
}

}  // namespace

bool may_touch(const ShapeView& first, const ShapeView& second, double start, double end) {
  Overlap overlap(first, second, start, end);
  if (!overlap.is_in_range()) return true;
  if (!overlap.survives({1, 0, 0}) || !overlap.survives({0, 1, 0}) ||
      !overlap.survives({0, 0, 1})) {
    return false;
  }
  const std::array edges{edges_of(first), edges_of(second)};
  for (const auto& own : edges) {
    for (const auto& [one, other] : face_edges) {
      if (!overlap.survives(cross(own[one], own[other]))) return false;
    }
  }
  for (const Vector3& one : edges[0]) {
    for (const Vector3& other : edges[1]) {
      if (!overlap.survives(cross(one, other))) return false;
    }
  }
  return true;
}

// A and B touch at time t exactly if t (v_B - v_A) lies in A - B. The hull of (A, 1) and (-B, -1)
// cuts w = 0 in (A - B) / 2, so this is one ray query in R^4, on the input's own coordinates.
// Far from the origin that hull is a needle, which defeats the filters, so both bodies are moved.
std::optional<Rational> first_touch(const ShapeView& first, const ShapeView& second,
                                    std::uint64_t& exact_fallbacks) {
  std::array<double, 32> hull;
  std::vector<Rational> exact_hull;
  const bool has_rationals = first.exact != nullptr || second.exact != nullptr;
  std::array<double, 3> origin{};
  for (int axis = 0; axis < 3 && !has_rationals; ++axis) {
    origin[axis] = local_origin(first, second, axis);
  }
  for (int at = 0; at < 32; ++at) {
    const bool is_second = at >= 16;
    const PointView corner = (is_second ? second : first)[at / 4 % 4];
    const int axis = at % 4;
    const double value = axis == 3 ? 1 : corner.nearest[axis] - origin[axis];
    hull[at] = is_second ? 0 - value : value;
    if (!has_rationals) continue;
    const Rational exact = axis == 3 ? 1 : coordinate(corner, axis);
    exact_hull.push_back(is_second ? -exact : exact);
  }

  std::array<double, 8> ray{};
  std::array<Rational, 8> exact_ray;
  bool is_double = true;
  for (int axis = 0; axis < 3; ++axis) {
    Rational& speed = exact_ray[4 + axis];
    speed = difference(coordinate(second[velocity_point], axis),
                       coordinate(first[velocity_point], axis));
    ray[4 + axis] = speed.to_double();
    is_double = is_double && speed.is_double();
  }

  Entry entry;
  if (!find_entry({ray.data(), is_double ? nullptr : exact_ray.data(), 2, ShapeKind::ray},
                  {hull.data(), has_rationals ? exact_hull.data() : nullptr, 8, ShapeKind::simplex},
                  entry, exact_fallbacks)) {
    return std::nullopt;
  }
  entry.parameter.numerator *= 2;
  return entry.parameter.to_rational();
}

}  // namespace exact4::detail
