#include <exact4/solids/detail/rounding/nearness.hpp>

#include <algorithm>
#include <cmath>

namespace exact4::detail::rounding {
namespace {

/// The point nearest to the origin of the hull of some points, or of some face of that hull.
/// Drops the points that have no weight in it.
std::optional<Vector> nearest_in_hull(std::array<Vector, 5>& points, std::size_t& count) {
  for (;;) {
    Span span;
    for (std::size_t k = 1; k < count; ++k) {
      if (span.add(difference(points[0], points[k])) == 0) return std::nullopt;
    }
    const Vector factors = span.factors_for(points[0]);
    const std::array weights{1 - factors[0] - factors[1] - factors[2] - factors[3], factors[0],
                             factors[1], factors[2], factors[3]};
    const auto least = std::min_element(weights.begin(), weights.begin() + count);
    if (*least >= 0) return span.rest_of(points[0]);
    points[least - weights.begin()] = points[--count];
  }
}

/// Whether the hull of the points is seen to stay `margin` from the origin, by Wolfe's method.
bool seems_to_avoid_origin(std::span<const Vector> points, double margin) {
  constexpr int most_steps = 16;
  std::array<Vector, 5> support{points[0]};
  std::size_t count = 1;
  for (int step = 0; step < most_steps; ++step) {
    const std::optional<Vector> normal = nearest_in_hull(support, count);
    if (!normal) return false;
    const auto height = [&](const Vector& point) { return inner(point, *normal); };
    const Vector& lowest = *std::ranges::min_element(points, {}, height);
    const double length = std::sqrt(height(*normal));
    if (length <= margin || count == support.size()) return false;
    if (height(lowest) > margin * length) return true;
    support[count++] = lowest;
  }
  return false;
}

}  // namespace

double Span::add(const Vector& vector) {
  Vector rest = vector;
  Vector column{};
  for (std::size_t k = 0; k < size_; ++k) {
    column[k] = inner(rest, basis_[k]);
    add_multiple(rest, -column[k], basis_[k]);
  }
  const double length = std::sqrt(inner(rest, rest));
  if (length == 0 || size_ == basis_.size()) return 0;
  for (double& entry : rest) entry /= length;
  column[size_] = length;
  columns_[size_] = column;
  basis_[size_++] = rest;
  return length;
}

Vector Span::rest_of(Vector vector) const {
  for (std::size_t k = 0; k < size_; ++k)
    add_multiple(vector, -inner(vector, basis_[k]), basis_[k]);
  return vector;
}

Vector Span::factors_for(Vector target) const {
  Vector factors{};
  for (std::size_t k = 0; k < size_; ++k) {
    factors[k] = inner(target, basis_[k]);
    add_multiple(target, -factors[k], basis_[k]);
  }
  for (std::size_t k = size_; k-- > 0;) {
    factors[k] /= columns_[k][k];
    for (std::size_t row = 0; row < k; ++row) factors[row] -= factors[k] * columns_[k][row];
  }
  return factors;
}

// They are clear if a hyperplane through the shared corners has the others well to either side.
bool seem_clear(std::span<const Vector> first, std::span<const Vector> second, std::size_t shared) {
  constexpr double room = 64;
  if (shared == first.size() || shared == second.size()) return false;
  std::array<Vector, 25> spokes;
  std::size_t count = 0;
  if (shared == 0) {
    for (const Vector& a : first) {
      for (const Vector& b : second) spokes[count++] = difference(a, b);
    }
    return seems_to_avoid_origin({spokes.data(), count}, room);
  }
  for (const Vector& a : first.subspan(shared)) spokes[count++] = difference(a, first[0]);
  for (const Vector& b : second.subspan(shared)) spokes[count++] = difference(first[0], b);
  // The thinner the hinge, the further the hyperplane tilts when its corners move.
  double tilt = 0;
  Span hinge;
  for (const Vector& corner : first.subspan(1, shared - 1)) {
    const double height = hinge.add(difference(corner, first[0]));
    if (height <= room) return false;
    tilt += 1 / height;
  }
  for (Vector& spoke : std::span(spokes).first(count)) {
    const double leverage = 1 + tilt * std::sqrt(inner(spoke, spoke));
    spoke = hinge.rest_of(spoke);
    for (double& entry : spoke) entry /= leverage;
  }
  return seems_to_avoid_origin({spokes.data(), count}, room);
}

}  // namespace exact4::detail::rounding
