#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <gmpxx.h>

#include <exact4/kernel/numbers/sign.hpp>
#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/kernel/point.hpp>

// Coordinates of about unit size for one face or cell, so that one constant bounds the error of
// every determinant.
namespace exact4::detail {

std::vector<Point> points_at(std::span<const Point> vertices,
                             std::span<const std::uint32_t> positions);

/// A face (D = 2) or a cell (D = 3), seen in the D coordinates where it is largest. They are
/// mirrored if need be, to make its signed size positive. Approximate coordinates serve to choose
/// between cuts; whether a cut is valid rests on exact signs. Needs the default floating-point
/// mode.
template <std::size_t D>
class LocalChart {
 public:
  using Local = Vector<double, D>;
  /// Positions among the chart's points.
  using Facet = std::array<std::uint32_t, D>;

  /// A determinant of local coordinates has at most 6 terms below 8, each wrong by under 10 units
  /// of 2^-53 of that: 5.4e-14 in all.
  static constexpr double certain = 1e-12;

  /// `boundary` is the oriented edges of the face, or triangles of the cell.
  LocalChart(std::vector<Point> points, std::span<const Facet> boundary);

  std::size_t size() const { return points_.size(); }
  const Point& point(std::size_t index) const { return points_[index]; }
  bool is_double() const { return std::ranges::all_of(points_, &Point::is_double); }
  /// Within (-1, 1), relative to point 0, and at least 1/4 on each axis for some point.
  const Local& local(std::size_t index) const { return local_[index]; }
  /// The axis of R^4 behind each local one.
  const std::array<int, D>& axes() const { return axes_; }
  /// The coordinate in R^4, on axes()[k], of a local one.
  mpq_class global(std::size_t k, double local) const;
  bool is_mirrored() const { return mirrored_; }

  /// Takes a further point, from within the hull of the others, and returns its position.
  std::uint32_t add(Point point);

  /// The cone's determinant, approximately.
  double cone(const Local& apex, const Facet& base) const;
  /// Its sign, exactly.
  Sign side(std::uint32_t apex, const Facet& base) const;
  bool sees(std::uint32_t apex, const Facet& base) const {
    return side(apex, base) == Sign::positive;
  }
  bool sees(const Point& apex, const Facet& base) const { return exact_cone(apex, base) > 0; }

 private:
  mpq_class exact_cone(const Point& apex, const Facet& base) const;

  std::vector<Point> points_;
  std::vector<Local> local_;
  std::array<int, D> axes_{};
  std::array<long, 4> exponents_{};
  bool mirrored_ = false;
};

extern template class LocalChart<2>;
extern template class LocalChart<3>;

}  // namespace exact4::detail
