#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include <exact4/kernel/detail/view.hpp>
#include <exact4/predicates/detail/determinant_filter.hpp>
#include <exact4/predicates/detail/sphere_rows.hpp>
#include <exact4/structures/point_set.hpp>

namespace exact4::detail::insertion {

/// Site 0 is no point of the input: it is infinity for a Delaunay mesh, and a hull's centre.
inline constexpr std::uint32_t pole = 0;

template <std::size_t Count>
using Corners = std::array<std::uint32_t, Count>;

template <std::size_t Count>
Corners<Count> with_corner(const Corners<Count>& corners, std::size_t corner, std::uint32_t site) {
  return linear::tabulate<Count>([&](std::size_t k) { return k == corner ? site : corners[k]; });
}

template <std::size_t Count>
Corners<Count + 1> followed_by(const Corners<Count>& corners, std::uint32_t site) {
  return linear::tabulate<Count + 1>([&](std::size_t k) { return k < Count ? corners[k] : site; });
}

/// Points, numbered from 1 in the order of insertion, and the signs of their determinants. All are
/// multiplied by one number where that makes them doubles near 1, which suit the filters best.
class Sites {
 public:
  /// The points must outlive this.
  Sites(const PointSet& points, std::span<const std::uint32_t> ids);

  std::size_t dimension() const { return dimension_; }
  /// The pole included.
  std::size_t size() const { return nearest_.size() / dimension_; }
  bool are_doubles() const { return exact_.empty(); }

  /// Puts the pole strictly inside the simplex of the first sites.
  void centre_pole();

  /// Lexicographic.
  template <std::size_t Dimension>
  bool precedes(std::uint32_t site, std::uint32_t other) const {
    if (!are_doubles()) return precedes_exactly(site, other);
    const Vector<double, Dimension> left = at<Dimension>(site), right = at<Dimension>(other);
    // The first axis that differs has the greatest weight. Ties are too common for branches.
    int sum = 0;
#pragma GCC unroll 4
    for (std::size_t axis = 0; axis < Dimension; ++axis) {
      sum = 2 * sum + static_cast<int>(left[axis] < right[axis]) -
            static_cast<int>(left[axis] > right[axis]);
    }
    return sum > 0;
  }

  /// Of one site more than the dimension. Only the last may be the pole.
  Sign orientation(std::span<const std::uint32_t> sites) const;

  template <std::size_t Count>
  Sign orientation(const Corners<Count>& sites) const {
    constexpr std::size_t order = Count - 1;
    if (are_doubles()) [[likely]] {
      const Estimate rough = estimate_orientation(sites);
      if (const auto sign = rough.sign()) [[likely]]
        return *sign;
      if (rough.error < zero_orientation_ && sites[order] != pole) return Sign::zero;
    }
    return orientation(std::span<const std::uint32_t>(sites));
  }

  /// Estimates in_sphere() for two simplices at once. The sites must be doubles. It decides nothing
  /// for a simplex that has the pole, whose coordinates are NaN.
  template <std::size_t Count>
  std::array<Estimate, 2> estimate_spheres(const Corners<Count>& first,
                                           const Corners<Count>& second, std::uint32_t site) const {
    constexpr std::size_t axes = Count - 1;
    const auto points = linear::tabulate<Count + 1>([&](std::size_t k) {
      const Vector<double, axes> left = at<axes>(k < Count ? first[k] : site),
                                 right = at<axes>(k < Count ? second[k] : site);
      return linear::tabulate<axes>([&](std::size_t axis) {
        return DoublePair{left[axis], right[axis]};
      });
    });
    const auto [value, error] =
        estimate_determinant(SphereRows::rows(points), SphereRows::roundings(axes));
    return {{{value[0], error[0]}, {value[1], error[1]}}};
  }

  /// As in_sphere(), from its estimate.
  template <std::size_t Count>
  Sign in_sphere(const Corners<Count>& simplex, std::uint32_t site, const Estimate& rough) const {
    if (const auto sign = rough.sign()) return *sign;
    if (rough.error < zero_in_sphere_) return Sign::zero;
    const Corners<Count + 1> all = followed_by(simplex, site);
    return in_sphere_of(linear::tabulate<Count + 1>(
        [&](std::size_t k) { return &nearest_[(Count - 1) * all[k]]; }));
  }

 private:
  template <std::size_t Count>
  Estimate estimate_orientation(const Corners<Count>& sites) const {
    constexpr std::size_t order = Count - 1;
    if constexpr (order == 4) {
      const auto edge = [&](std::size_t k) {
        return Edge(&nearest_[order * sites[k]], &nearest_[order * sites[0]]);
      };
      return estimate_determinant(edge(1), edge(2), edge(3), edge(4));
    } else {
      const Vector<double, order> origin = at<order>(sites[0]);
      return estimate_determinant(linear::tabulate<order>([&](std::size_t row) {
                                    return at<order>(sites[row + 1]) - origin;
                                  }),
                                  order);
    }
  }

  template <std::size_t Dimension>
  Vector<double, Dimension> at(std::size_t site) const {
    return linear::tabulate<Dimension>(
        [&](std::size_t axis) { return nearest_[Dimension * site + axis]; });
  }
  PointView view(std::size_t site) const {
    return {&nearest_[dimension_ * site], are_doubles() ? nullptr : exact_[site]};
  }

  bool precedes_exactly(std::uint32_t site, std::uint32_t other) const;
  void clear_denominators();
  void scale_to_unit();
  void find_grain();

  std::size_t dimension_;
  std::vector<double> nearest_;
  /// Empty, or for each site its coordinates, unless they are doubles.
  std::vector<const Rational*> exact_;
  std::vector<Rational> exact_pole_;
  // A determinant that the filter leaves with less error than this is zero.
  double zero_orientation_ = 0;
  double zero_in_sphere_ = 0;
};

}  // namespace exact4::detail::insertion
