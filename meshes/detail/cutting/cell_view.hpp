#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <gmpxx.h>

#include <exact4/meshes/detail/cutting/cut_face.hpp>
#include <exact4/meshes/detail/cutting/local_chart.hpp>

// One cell while it is being cut. cut_polytope.hpp has the method and the terms.
namespace exact4::detail {

using Tetrahedron = std::array<std::uint32_t, 4>;

/// Each once, ascending.
std::vector<std::uint32_t> corners_of(std::span<const Triangle> triangles);

/// A cell of R^4, which rounding may have bent, as a polyhedron in three of the coordinates. It is
/// cut there, and any points that this adds are lifted back.
class CellView {
 public:
  /// The triangles, at least one, bound the cell. Their corners are positions in `vertices`.
  CellView(std::span<const Point> vertices, std::span<const Triangle> triangles);

  /// Its points are the cell's vertices, ascending, and then those that were added.
  const LocalChart<3>& chart() const { return chart_; }
  std::uint32_t add(Point point) { return chart_.add(std::move(point)); }
  /// The position in `vertices` of each of the chart's first points.
  const std::vector<std::uint32_t>& given() const { return given_; }
  /// On the chart's points.
  const std::vector<Triangle>& triangles() const { return triangles_; }
  /// Whether its corners are collinear in R^4.
  bool is_flat(const Triangle& triangle) const;
  /// How far its vertices stray from a hyperplane, roughly, in local units; 0 if it is flat.
  double bend() const { return hyperplane().bend; }

  /// The point of R^4 with these coordinates on the chart's axes. It lies exactly in a flat cell's
  /// hyperplane, so that the cell stays flat, and otherwise at the vertices' mean distance from it.
  Point point_over(const std::array<mpq_class, 3>& coordinates) const;
  /// The same for local coordinates; but in a bent cell of doubles it is rounded to doubles.
  Point point_near(const Vector3& local) const;

 private:
  /// The dropped coordinate as a function of the chart's.
  struct Hyperplane {
    std::array<mpq_class, 3> slopes;
    mpq_class intercept;
    double bend = 0;
    /// Whether the cell is bent, and all its vertices are doubles.
    bool allows_rounding = false;
  };

  int dropped_axis() const { return 6 - chart_.axes()[0] - chart_.axes()[1] - chart_.axes()[2]; }
  mpq_class offset(std::size_t vertex, int axis) const;
  std::array<mpq_class, 3> slopes_of_largest_cone() const;
  const Hyperplane& hyperplane() const;

  std::vector<std::uint32_t> given_;
  std::vector<Triangle> triangles_;
  LocalChart<3> chart_;
  mutable std::optional<Hyperplane> hyperplane_;  // Most cells never need it.
};

/// The nearest double, if there is one.
mpq_class shortened(const mpq_class& value);

}  // namespace exact4::detail
