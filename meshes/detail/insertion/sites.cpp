#include <exact4/meshes/detail/insertion/sites.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/detail/double_bits.hpp>
#include <exact4/meshes/detail/insertion/span.hpp>
#include <exact4/predicates/detail/minors.hpp>

namespace exact4::detail::insertion {

Sites::Sites(const PointSet& points, std::span<const std::uint32_t> ids)
    : dimension_(points.dimension()) {
  resize_quickly(nearest_, (ids.size() + 1) * dimension_);
  if (point_at(points, 0).exact != nullptr) exact_.resize(size());
  parallel_for(ids.size(), 1 << 14, [&](std::size_t first, std::size_t last) {
    for (std::size_t site = first + 1; site <= last; ++site) {
      const PointView point = point_at(points, ids[site - 1]);
      for (std::size_t axis = 0; axis < dimension_; ++axis)
        nearest_[dimension_ * site + axis] = point.nearest[axis];
      if (point.exact != nullptr &&
          !std::ranges::all_of(std::span(point.exact, dimension_), &Rational::is_double)) {
        exact_[site] = point.exact;
      }
    }
  });
  if (!are_doubles()) clear_denominators();
  if (!are_doubles()) return;
  scale_to_unit();
  find_grain();
  std::fill_n(nearest_.begin(), dimension_, std::numeric_limits<double>::quiet_NaN());
}

void Sites::clear_denominators() {
  const auto exactly = [&](std::size_t at) {
    poll_now_and_then(at);
    return coordinate(view(at / dimension_), static_cast<int>(at % dimension_));
  };
  Rational factor = 1;
  for (std::size_t at = 0; at < nearest_.size(); ++at) {
    factor *= (factor * exactly(at)).denominator();
    if (!factor.is_double()) return;
  }
  std::vector<double> scaled(nearest_.size());
  for (std::size_t at = 0; at < nearest_.size(); ++at) {
    const Rational integer = factor * exactly(at);
    if (!integer.is_double()) return;
    scaled[at] = integer.to_double();
  }
  nearest_ = std::move(scaled);
  exact_ = {};
}

void Sites::scale_to_unit() {
  double largest = 0;
  for (const double value : nearest_) largest = std::max(largest, std::abs(value));
  if (largest > 0x1p-20 && largest < 0x1p30) return;
  const int exponent = std::ilogb(largest);
  const auto is_kept = [&](double value) {
    return std::ldexp(std::ldexp(value, -exponent), exponent) == value;
  };
  if (!std::ranges::all_of(nearest_, is_kept)) return;
  for (double& value : nearest_) value = std::ldexp(value, -exponent);
}

/// If 2^g divides all coordinates, then 2^(g k) divides a determinant of degree k. One that the
/// filter leaves is at most twice its error.
void Sites::find_grain() {
  int grain = 1023;
  for (const double value : nearest_) {
    if (value != 0) grain = std::min(grain, decode_reduced(value).exponent);
  }
  const auto axes = static_cast<int>(dimension_);
  const auto half_step = [&](int degree) { return std::ldexp(0.5, grain * degree); };
  zero_orientation_ = half_step(axes);
  zero_in_sphere_ = half_step(SphereRows::degree(axes));
}

void Sites::centre_pole() {
  std::vector<std::uint32_t> simplex(dimension_ + 1);
  std::iota(simplex.begin(), simplex.end(), 1);
  exact_pole_.assign(dimension_, 0);
  for (std::size_t axis = 0; axis < dimension_; ++axis) {
    for (const std::uint32_t site : simplex) {
      exact_pole_[axis] += coordinate(view(site), static_cast<int>(axis)) / simplex.size();
    }
    nearest_[axis] = exact_pole_[axis].to_double();
  }

  // The nearest doubles serve as well, unless the simplex is very thin.
  const Sign whole = orientation(simplex);
  bool is_inside = std::all_of(nearest_.begin(), nearest_.begin() + dimension_, is_finite);
  for (std::size_t corner = 0; is_inside && corner <= dimension_; ++corner) {
    std::vector<std::uint32_t> part = simplex;
    part[corner] = part.back();
    part.back() = pole;
    is_inside = orientation(part) == (corner == dimension_ ? whole : -whole);
  }
  if (is_inside) return;
  exact_.resize(size());
  exact_[pole] = exact_pole_.data();
}

bool Sites::precedes_exactly(std::uint32_t site, std::uint32_t other) const {
  const PointView left = view(site), right = view(other);
  for (int axis = 0; axis < static_cast<int>(dimension_); ++axis) {
    if (left.nearest[axis] != right.nearest[axis]) return left.nearest[axis] < right.nearest[axis];
    if (const auto order = coordinate(left, axis) <=> coordinate(right, axis); order != 0)
      return order < 0;
  }
  return false;
}

Sign Sites::orientation(std::span<const std::uint32_t> sites) const {
  Minors minors(static_cast<int>(dimension_));
  for (const std::uint32_t site : sites) minors.add(view(site));
  return minors.sign(
      {static_cast<int>(dimension_), {{{1, 0}, {2, 0}, {3, 0}, {4, 0}, {5, 0}, {6, 0}}}});
}

}  // namespace exact4::detail::insertion
