#pragma once

#include <cmath>
#include <set>

#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/structures/point_set.hpp>
#include <tests/support/oracle/scene.hpp>

// Seeded points that are often coplanar or cospherical, and never flat.
namespace exact4::test {

enum class Cloud {
  grid,
  tenths,
  thirds,
  last_bit,
  far,
  tiny,
  sphere,
  rounded_sphere,
  beyond_doubles,
  generic
};

inline constexpr std::array all_clouds{
    Cloud::grid, Cloud::tenths, Cloud::thirds,         Cloud::last_bit,       Cloud::far,
    Cloud::tiny, Cloud::sphere, Cloud::rounded_sphere, Cloud::beyond_doubles, Cloud::generic};

/// A rational point of the unit sphere, by stereographic projection.
inline oracle::Vector on_sphere(oracle::Vector point) {
  point.pop_back();
  const mpq_class square = oracle::dot(point, point);
  for (mpq_class& coordinate : point) coordinate = 2 * coordinate / (square + 1);
  point.emplace_back((square - 1) / (square + 1));
  return point;
}

inline oracle::Vector draw_point(Cloud cloud, std::size_t dimension, Random& random) {
  oracle::Vector point(dimension);
  const bool is_round = cloud == Cloud::sphere || cloud == Cloud::rounded_sphere;
  const int reach = dimension > 2 ? 1 : is_round ? 20 : 3;
  for (mpq_class& coordinate : point)
    coordinate = random.between(-reach, is_round ? reach + 1 : reach);
  if (is_round) point = on_sphere(point);
  for (mpq_class& x : point) {
    if (cloud == Cloud::tenths) x = (x.get_d() + 2) / 10;
    if (cloud == Cloud::thirds) x = x / 3 + mpq_class(1, 7);
    if (cloud == Cloud::last_bit) x = x + 4 + mpq_class(random.one_in(8) ? 0x1p-50 : 0);
    if (cloud == Cloud::far) x += 0x1p50;
    if (cloud == Cloud::tiny) x *= 0x1p-1074;
    if (cloud == Cloud::rounded_sphere) x = x.get_d();
    if (cloud == Cloud::beyond_doubles) x = (x << 1100) / 3;
    if (cloud == Cloud::generic) x = std::ldexp(static_cast<double>(random.bits() >> 11), -53);
  }
  return point;
}

inline std::size_t rank_of(const oracle::Matrix& rows, std::size_t width) {
  return width - oracle::null_space(rows, static_cast<int>(width)).size();
}

/// At most `count`, and distinct.
inline oracle::Matrix draw_cloud(Cloud cloud, std::size_t dimension, std::size_t count,
                                 Random& random) {
  oracle::Matrix points;
  while (points.empty() || rank_of(oracle::edges(points), dimension) < dimension) {
    std::set<oracle::Vector> drawn;
    for (std::size_t at = 0; at < count; ++at) drawn.insert(draw_point(cloud, dimension, random));
    points.assign(drawn.begin(), drawn.end());
  }
  random.shuffle(points);
  return points;
}

inline std::vector<Rational> to_rationals(const oracle::Vector& numbers) {
  std::vector<Rational> result(numbers.size());
  for (std::size_t at = 0; at < numbers.size(); ++at) result[at] = detail::to_rational(numbers[at]);
  return result;
}

inline PointSet to_point_set(const oracle::Matrix& points) {
  PointSet result;
  for (const oracle::Vector& point : points) result.push_back(to_rationals(point));
  return result;
}

inline oracle::Matrix to_matrix(const PointSet& points) {
  oracle::Matrix result(points.size());
  for (std::size_t id = 0; id < points.size(); ++id) {
    for (const Rational& number : points[id]) result[id].push_back(detail::to_mpq(number));
  }
  return result;
}

template <class Ids>
oracle::Matrix chosen(const oracle::Matrix& points, const Ids& ids) {
  oracle::Matrix result;
  result.reserve(ids.size());
  for (const auto id : ids) result.push_back(points[id]);
  return result;
}

/// All of {0, ..., side - 1}^dimension, times a step.
inline PointSet grid_points(std::size_t dimension, std::size_t side, double step = 1) {
  std::vector<double> coordinates;
  for (std::size_t id = 0; id < static_cast<std::size_t>(std::pow(side, dimension)); ++id) {
    for (std::size_t axis = 0, rest = id; axis < dimension; ++axis, rest /= side)
      coordinates.push_back(static_cast<double>(rest % side) * step);
  }
  return {dimension, coordinates};
}

inline PointSet random_points(std::size_t dimension, std::size_t count, std::uint64_t seed) {
  Random random(seed);
  std::vector<double> coordinates(dimension * count);
  for (double& coordinate : coordinates)
    coordinate = std::ldexp(static_cast<double>(random.bits() >> 11), -53);
  return {dimension, coordinates};
}

}  // namespace exact4::test
