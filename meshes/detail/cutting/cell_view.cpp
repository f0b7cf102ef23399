#include <exact4/meshes/detail/cutting/cell_view.hpp>

#include <algorithm>
#include <cmath>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/kernel/numbers/determinant.hpp>

namespace exact4::detail {
namespace {

using Indices = std::vector<std::uint32_t>;

std::vector<Triangle> renumbered(std::span<const Triangle> triangles, const Indices& corners) {
  std::vector<Triangle> local(triangles.begin(), triangles.end());
  for (Triangle& triangle : local) {
    for (std::uint32_t& corner : triangle) corner = position_in(corners, corner);
  }
  return local;
}

}  // namespace

Indices corners_of(std::span<const Triangle> triangles) {
  Indices corners;
  for (const Triangle& triangle : triangles) {
    corners.insert(corners.end(), triangle.begin(), triangle.end());
  }
  sort_unique(corners);
  return corners;
}

CellView::CellView(std::span<const Point> vertices, std::span<const Triangle> triangles)
    : given_(corners_of(triangles)),
      triangles_(renumbered(triangles, given_)),
      chart_(points_at(vertices, given_), triangles_) {}

bool CellView::is_flat(const Triangle& triangle) const {
  // A triangle with any area is seen from some corner of this tetrahedron.
  for (const Vector3& corner : {Vector3{}, {0.5, 0, 0}, {0, 0.5, 0}, {0, 0, 0.5}}) {
    if (std::abs(chart_.cone(corner, triangle)) > LocalChart<3>::certain) return false;
  }
  const Point u = chart_.point(triangle[1]) - chart_.point(triangle[0]);
  const Point v = chart_.point(triangle[2]) - chart_.point(triangle[0]);
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (u[i] * v[j] != u[j] * v[i]) return false;
    }
  }
  return true;
}

Point CellView::point_over(const std::array<mpq_class, 3>& coordinates) const {
  const Hyperplane& plane = hyperplane();
  std::array<Rational, 4> at;
  mpq_class dropped = plane.intercept;
  for (std::size_t k = 0; k < 3; ++k) {
    at[chart_.axes()[k]] = to_rational(coordinates[k]);
    dropped += plane.slopes[k] * coordinates[k];
  }
  at[dropped_axis()] = to_rational(plane.allows_rounding ? shortened(dropped) : dropped);
  return {at[0], at[1], at[2], at[3]};
}

Point CellView::point_near(const Vector3& local) const {
  Point point = point_over(
      {chart_.global(0, local[0]), chart_.global(1, local[1]), chart_.global(2, local[2])});
  const auto& [x, y, z, w] = point.to_doubles();
  return hyperplane().allows_rounding && std::isfinite(x + y + z + w) ? Point{x, y, z, w} : point;
}

mpq_class CellView::offset(std::size_t vertex, int axis) const {
  return to_mpq(view(chart_.point(vertex)), axis) - to_mpq(view(chart_.point(0)), axis);
}

// By Cramer's rule.
std::array<mpq_class, 3> CellView::slopes_of_largest_cone() const {
  const Triangle& base = *std::ranges::max_element(
      triangles_, {}, [&](const Triangle& t) { return std::abs(chart_.cone({}, t)); });
  const auto minor_on = [&](const std::array<int, 3>& axes) {
    Matrix<mpq_class, 3> rows;
    for (std::size_t row = 0; row < 3; ++row) {
      for (std::size_t k = 0; k < 3; ++k) rows[row][k] = offset(base[row], axes[k]);
    }
    return determinant(rows);
  };
  const mpq_class whole = minor_on(chart_.axes());
  std::array<mpq_class, 3> slopes;
  for (std::size_t k = 0; k < 3 && whole != 0; ++k) {
    std::array<int, 3> axes = chart_.axes();
    axes[k] = dropped_axis();
    slopes[k] = minor_on(axes) / whole;
  }
  return slopes;
}

const CellView::Hyperplane& CellView::hyperplane() const {
  if (hyperplane_) return *hyperplane_;
  Hyperplane plane{slopes_of_largest_cone(), {}};
  mpq_class total_gap;
  mpq_class widest_gap;
  for (std::size_t vertex = 1; vertex < given_.size(); ++vertex) {
    mpq_class gap = offset(vertex, dropped_axis());
    for (std::size_t k = 0; k < 3; ++k) gap -= plane.slopes[k] * offset(vertex, chart_.axes()[k]);
    total_gap += gap;
    if (abs(gap) > widest_gap) widest_gap = abs(gap);
  }
  const PointView origin = view(chart_.point(0));
  plane.intercept = to_mpq(origin, dropped_axis()) + total_gap / given_.size();
  for (std::size_t k = 0; k < 3; ++k) {
    plane.intercept -= plane.slopes[k] * to_mpq(origin, chart_.axes()[k]);
    const mpq_class unit = abs(chart_.global(k, 1) - chart_.global(k, 0));
    plane.bend = std::max(plane.bend, to_rational(widest_gap / unit).to_double());
  }
  plane.allows_rounding = widest_gap != 0 && chart_.is_double();
  return hyperplane_.emplace(std::move(plane));
}

mpq_class shortened(const mpq_class& value) {
  const double nearest = to_rational(value).to_double();
  return std::isfinite(nearest) ? to_mpq(nearest) : value;
}

}  // namespace exact4::detail
