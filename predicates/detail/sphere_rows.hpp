#pragma once

#include <cstddef>
#include <span>

#include <exact4/kernel/numbers/sign.hpp>
#include <exact4/kernel/numbers/vector.hpp>

namespace exact4::detail {

/// With the point as origin, the vertices are lifted to the paraboloid.
struct SphereRows {
  static constexpr std::size_t extra_points = 2;

  /// A difference in each column but the last. There: two differences, a product, and the sums.
  static constexpr int roundings(int dimension) { return dimension + (3 + dimension - 1); }

  static constexpr int degree(int dimension) { return dimension + 2; }

  template <class Number, std::size_t Dimension>
  static auto rows(const Vector<Vector<Number, Dimension>, Dimension + 2>& points) {
    return linear::tabulate<Dimension + 1>([&](std::size_t row) {
      // In odd dimensions the determinant has the other sign, so two rows change places.
      const std::size_t vertex = Dimension % 2 != 0 && row < 2 ? 1 - row : row;
      const auto offset = points[vertex] - points[Dimension + 1];
      return append(offset, dot(offset, offset));
    });
  }
};

/// As in_sphere(), for 4 to 6 points, each with two coordinates fewer than that.
Sign in_sphere_of(std::span<const double* const> points);

}  // namespace exact4::detail
