#include <bench/peer/signs.hpp>

#include <CGAL/Epick_d.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <utility>

namespace exact4::peer {
namespace {

using Epick = CGAL::Exact_predicates_inexact_constructions_kernel;
using Epick4 = CGAL::Epick_d<CGAL::Dimension_tag<4>>;
using Loop = std::function<void(std::span<Sign>)>;

template <std::size_t Count, class CgalPoint, class Predicate>
Loop loop_over(std::vector<CgalPoint> points, Predicate predicate) {
  return [points = std::move(points), predicate](std::span<Sign> signs) {
    const CgalPoint* row = points.data();
    for (Sign& sign : signs) {
      sign = static_cast<Sign>(predicate(row));
      row += Count;
    }
  };
}

template <class CgalPoint, std::size_t... Axis>
std::vector<CgalPoint> points_of(std::span<const double> coordinates) {
  std::vector<CgalPoint> points;
  points.reserve(coordinates.size() / sizeof...(Axis));
  for (std::size_t at = 0; at < coordinates.size(); at += sizeof...(Axis)) {
    points.emplace_back(coordinates[at + Axis]...);
  }
  return points;
}

}  // namespace

Loop sign_loop(std::size_t dimension, std::size_t points_per_row,
               std::span<const double> coordinates) {
  const bool orients = points_per_row == dimension + 1;
  if (dimension == 2) {
    const auto points = points_of<Epick::Point_2, 0, 1>(coordinates);
    if (orients) {
      return loop_over<3>(points, [](auto p) { return CGAL::orientation(p[0], p[1], p[2]); });
    }
    return loop_over<4>(
        points, [](auto p) { return CGAL::side_of_oriented_circle(p[0], p[1], p[2], p[3]); });
  }
  if (dimension == 3) {
    const auto points = points_of<Epick::Point_3, 0, 1, 2>(coordinates);
    if (orients) {
      return loop_over<4>(points, [](auto p) { return CGAL::orientation(p[0], p[1], p[2], p[3]); });
    }
    return loop_over<5>(
        points, [](auto p) { return CGAL::side_of_oriented_sphere(p[0], p[1], p[2], p[3], p[4]); });
  }
  const auto points = points_of<Epick4::Point_d, 0, 1, 2, 3>(coordinates);
  if (orients) {
    return loop_over<5>(points,
                        [test = Epick4::Orientation_d()](auto p) { return test(p, p + 5); });
  }
  return loop_over<6>(points, [test = Epick4::Side_of_oriented_sphere_d()](auto p) {
    return test(p, p + 5, p[5]);
  });
}

}  // namespace exact4::peer
