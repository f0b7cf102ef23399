#pragma once

#include <gmpxx.h>

#include <array>
#include <cmath>
#include <utility>
#include <vector>

#include <exact4/predicates/in_sphere.hpp>
#include <exact4/predicates/orientation.hpp>
#include <tests/support/oracle/oracle.hpp>
#include <tests/support/oracle/scene.hpp>

// Rows of points for orientation and in_sphere in each dimension, and each way to ask about them.
namespace exact4::test {

using PointRow = std::vector<Point>;

inline oracle::Matrix on_axes(const PointRow& row, std::size_t dimension) {
  oracle::Matrix points;
  for (const Point& point : row) {
    points.push_back(oracle::to_vector(point));
    points.back().resize(dimension);
  }
  return points;
}

/// By Cramer's rule for the centre, so with no lifted determinant. The vertices must not be flat.
inline Sign side_of_sphere(const oracle::Matrix& points) {
  oracle::Matrix edges = oracle::edges(points);
  const oracle::Vector offset = edges.back();
  edges.pop_back();
  const mpq_class volume = oracle::determinant(edges);
  oracle::Vector centre;
  for (std::size_t axis = 0; axis < edges.size(); ++axis) {
    oracle::Matrix replaced = edges;
    for (oracle::Vector& edge : replaced) edge[axis] = oracle::dot(edge, edge) / 2;
    centre.emplace_back(oracle::determinant(replaced) / volume);
  }
  const oracle::Vector away = oracle::difference(offset, centre);
  return static_cast<Sign>(sgn(volume) *
                           sgn(oracle::dot(centre, centre) - oracle::dot(away, away)));
}

/// Points of one sphere, by permuting and negating a vector: exactly so if its bits allow, and else
/// but for rounding. Half of the rows then have one coordinate moved by a last bit.
inline PointRow draw_cospherical(Random& random, std::size_t dimension) {
  const int bits = static_cast<int>(random.pick(std::array{2, 5, 7, 12, 30, 50, 53}));
  const int scale = static_cast<int>(random.pick(std::array{0, 0, -60, 70, -170, 190, -1070, 960}));
  const auto draw = [&] { return static_cast<double>(random.between(0, 1LL << bits)); };
  std::vector<double> radius(dimension), centre(dimension);
  for (double& entry : radius) entry = draw();
  for (double& entry : centre) entry = std::ldexp(draw(), static_cast<int>(random.between(-2, 2)));
  const Rational divisor = random.one_in(5) ? 3 : 1;
  const std::size_t nudged = random.bits() % (2 * (dimension + 2));
  PointRow row;
  for (std::size_t at = 0; at < dimension + 2; ++at) {
    random.shuffle(radius);
    std::array<double, 4> point{};
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      point[axis] = std::ldexp(centre[axis] + (random.one_in(2) ? 1 : -1) * radius[axis], scale);
    }
    if (at == nudged) point[0] = std::nextafter(point[0], random.one_in(2) ? 1e308 : -1e308);
    row.push_back(1 / divisor * Point{point[0], point[1], point[2], point[3]});
  }
  return row;
}

/// The answers of `predicate` for one row, by each overload that takes it.
template <std::size_t Dimension, std::size_t Count, class Predicate>
std::vector<Sign> ask_each_way(const PointRow& row, const Predicate& predicate) {
  const auto on_list = [&](const auto& points) {
    return [&]<std::size_t... At>(std::index_sequence<At...>) { return predicate(points[At]...); }
    (std::make_index_sequence<Count>());
  };
  std::vector<Sign> signs{on_list(row)};
  if constexpr (Count == Dimension + 1) {
    signs.push_back(predicate(Shapes{Simplex(row)})[0]);
  } else {
    signs.push_back(
        predicate(Shapes{Simplex(std::span(row).first(Count - 1))}, Shapes({row.back()}))[0]);
  }
  std::array<std::array<double, Dimension>, Count> arrays{};
  std::vector<double> flat;
  for (std::size_t at = 0; at < Count; ++at) {
    if (!row[at].is_double()) return signs;
    std::copy_n(row[at].to_doubles().begin(), Dimension, arrays[at].begin());
    flat.insert(flat.end(), arrays[at].begin(), arrays[at].end());
  }
  if constexpr (Dimension < 4) signs.push_back(on_list(arrays));
  // Three rows, so that each half of a register and the odd end are used.
  std::vector<double> rows;
  for (int copy = 0; copy < 3; ++copy) rows.insert(rows.end(), flat.begin(), flat.end());
  for (const Sign sign : predicate(Dimension, rows)) signs.push_back(sign);
  return signs;
}

inline std::vector<Sign> orientations_each_way(const PointRow& row) {
  const auto predicate = [](const auto&... given) { return orientation(given...); };
  if (row.size() == 3) return ask_each_way<2, 3>(row, predicate);
  return row.size() == 4 ? ask_each_way<3, 4>(row, predicate) : ask_each_way<4, 5>(row, predicate);
}

inline std::vector<Sign> in_sphere_each_way(const PointRow& row) {
  const auto predicate = [](const auto&... given) { return in_sphere(given...); };
  if (row.size() == 4) return ask_each_way<2, 4>(row, predicate);
  return row.size() == 5 ? ask_each_way<3, 5>(row, predicate) : ask_each_way<4, 6>(row, predicate);
}

struct SignCase {
  PointRow row;
  Sign expected;
};

inline std::vector<SignCase> sphere_cases(std::size_t dimension, int count) {
  Random random(dimension);
  std::vector<SignCase> cases;
  while (std::ssize(cases) < count) {
    const PointRow row = draw_cospherical(random, dimension);
    const oracle::Matrix points = on_axes(row, dimension);
    if (oracle::orientation({points.begin(), points.end() - 1}) == Sign::zero) continue;
    cases.push_back({row, side_of_sphere(points)});
  }
  return cases;
}

inline std::vector<SignCase> orientation_cases(int dimension, int count_of_each_family) {
  std::vector<SignCase> cases;
  for (const Family family : all_families()) {
    for (int round = 0; round < count_of_each_family; ++round) {
      Scene scene(family, round, {.dimension = dimension, .rank = dimension - round % 2});
      const AnyShape shape = scene.any_shape({ShapeKind::simplex, dimension + 1});
      PointRow row;
      for (int at = 0; at <= dimension; ++at) {
        const auto on = [&](int axis) {
          return axis < dimension ? detail::coordinate(shape.view()[at], axis) : Rational(round);
        };
        row.emplace_back(on(0), on(1), on(2), on(3));
      }
      cases.push_back({row, oracle::orientation(on_axes(row, dimension))});
    }
  }
  return cases;
}

}  // namespace exact4::test
