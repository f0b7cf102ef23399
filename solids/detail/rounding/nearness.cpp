#include <exact4/solids/detail/rounding/nearness.hpp>

#include <algorithm>
#include <cmath>

namespace exact4::detail::rounding {
namespace {

/// The point nearest to the origin of the hull of some points, or of some face of that hull.
/// Drops the points that have no weight in it.
std::optional<Vector4> nearest_in_hull(std::array<Vector4, 5>& points, std::size_t& count) {
  for (;;) {
    Span span;
    for (std::size_t k = 1; k < count; ++k) {
      if (span.add(points[0] - points[k]) == 0) return std::nullopt;
    }
    const Vector4 factors = span.factors_for(points[0]);
    const std::array weights{1 - factors[0] - factors[1] - factors[2] - factors[3], factors[0],
                             factors[1], factors[2], factors[3]};
    const auto least = std::min_element(weights.begin(), weights.begin() + count);
    if (*least >= 0) return span.rest_of(points[0]);
    points[least - weights.begin()] = points[--count];
  }
}

/// Whether the hull of the points is seen to stay `margin` from the origin, by Wolfe's method.
bool seems_to_avoid_origin(std::span<const Vector4> points, double margin) {
  constexpr int most_steps = 16;
  std::array<Vector4, 5> support{points[0]};
  std::size_t count = 1;
  for (int step = 0; step < most_steps; ++step) {
    const std::optional<Vector4> normal = nearest_in_hull(support, count);
    if (!normal) return false;
    const auto height = [&](const Vector4& point) { return dot(point, *normal); };
    const Vector4& lowest = *std::ranges::min_element(points, {}, height);
    const double length = std::sqrt(height(*normal));
    if (length <= margin || count == support.size()) return false;
    if (height(lowest) > margin * length) return true;
    support[count++] = lowest;
  }
  return false;
}

}  // namespace

double Span::add(const Vector4& vector) {
  Vector4 rest = vector;
  Vector4 column{};
  for (std::size_t k = 0; k < size_; ++k) {
    column[k] = dot(rest, basis_[k]);
    rest -= column[k] * basis_[k];
  }
  const double length = std::sqrt(dot(rest, rest));
  if (length == 0 || size_ == basis_.size()) return 0;
  rest /= length;
  column[size_] = length;
  columns_[size_] = column;
  basis_[size_++] = rest;
  return length;
}

Vector4 Span::rest_of(Vector4 vector) const {
  for (std::size_t k = 0; k < size_; ++k) vector -= dot(vector, basis_[k]) * basis_[k];
  return vector;
}

Vector4 Span::factors_for(Vector4 target) const {
  Vector4 factors{};
  for (std::size_t k = 0; k < size_; ++k) {
    factors[k] = dot(target, basis_[k]);
    target -= factors[k] * basis_[k];
  }
  for (std::size_t k = size_; k-- > 0;) {
    factors[k] /= columns_[k][k];
    for (std::size_t row = 0; row < k; ++row) factors[row] -= factors[k] * columns_[k][row];
  }
  return factors;
}

// They are clear if a hyperplane through the shared corners has the others well to either side.
bool seem_clear(std::span<const Vector4> first, std::span<const Vector4> second,
                std::size_t shared) {
  constexpr double room = 64;
  if (shared == first.size() || shared == second.size()) return false;
  std::array<Vector4, 25> spokes;
  std::size_t count = 0;
  if (shared == 0) {
    for (const Vector4& a : first) {
      for (const Vector4& b : second) spokes[count++] = a - b;
    }
    return seems_to_avoid_origin({spokes.data(), count}, room);
  }
  for (const Vector4& a : first.subspan(shared)) spokes[count++] = a - first[0];
  for (const Vector4& b : second.subspan(shared)) spokes[count++] = first[0] - b;
  // The hinge is the shared face. The thinner it is, the further the hyperplane tilts when its
  // corners move.
  double tilt = 0;
  Span hinge;
  for (const Vector4& corner : first.subspan(1, shared - 1)) {
    const double height = hinge.add(corner - first[0]);
    if (height <= room) return false;
    tilt += 1 / height;
  }
  for (Vector4& spoke : std::span(spokes).first(count)) {
    const double leverage = 1 + tilt * std::sqrt(dot(spoke, spoke));
    spoke = hinge.rest_of(spoke) / leverage;
  }
  return seems_to_avoid_origin({spokes.data(), count}, room);
}

}  // namespace exact4::detail::rounding
