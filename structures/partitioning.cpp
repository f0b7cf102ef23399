#include <exact4/structures/partitioning.hpp>

#include <algorithm>
#include <optional>
#include <random>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/predicates/polynomial_sign.hpp>
#include <exact4/structures/detail/options.hpp>
#include <exact4/structures/detail/partition/ham_sandwich.hpp>
#include <exact4/structures/detail/partition/sign_cells.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4 {
namespace {

using detail::partition::CellSet;
using detail::partition::degree_at_level;
using detail::partition::fit_bisector;
using detail::partition::levels_in_round;
using detail::partition::Points;
using detail::partition::SignCellFinder;

constexpr std::size_t most_points = std::size_t{1} << 18;
constexpr std::size_t points_on_shapes = std::size_t{1} << 15;

/// The points themselves, or points drawn from the hulls of those that define each shape.
Points stand_ins(const Shapes& all) {
  const std::size_t corners = all.points_per_shape();
  const Shapes shapes = detail::sample(all, corners == 1 ? most_points : points_on_shapes);
  Points points(corners == 1 || shapes.empty() ? shapes.size() : points_on_shapes);
  std::minstd_rand random;
  for (std::size_t i = 0; i < points.size(); ++i) {
    std::vector<double> stops{0, 1};
    while (stops.size() <= corners) stops.push_back(static_cast<double>(random()) * 0x1p-31);
    std::ranges::sort(stops);
    const detail::ShapeView shape = detail::view(shapes, i % shapes.size());
    for (int corner = 0; corner < shape.size; ++corner) {
      for (int axis = 0; axis < 4; ++axis) {
        points[i][axis] += (stops[corner + 1] - stops[corner]) *
                           std::clamp(shape[corner].nearest[axis], -0x1p999, 0x1p999);
      }
    }
  }
  return points;
}

/// A multiple with coprime integer coefficients.
Polynomial primitive(const Polynomial& polynomial) {
  Polynomial product = 1;
  for (const PolynomialFactor& factor : factors(polynomial))
    product *= pow(factor.base, factor.multiplicity);
  return product;
}

std::vector<Polynomial> fit_round(const Shapes& shapes, int degree) {
  std::vector<Polynomial> polynomials;
  std::vector<Points> sets{stand_ins(shapes)};
  const double tolerance = shapes.points_per_shape() == 1 ? 0.002 : 0.02;
  for (int level = 0; level < levels_in_round(degree, 4); ++level) {
    const Polynomial& cut = polynomials.emplace_back(primitive(
        fit_bisector(sets, {.degree = degree_at_level(level, 4), .tolerance = tolerance})));
    std::vector<Points> halves(2 * sets.size());
    detail::parallel_for(sets.size(), 1, [&](std::size_t set, std::size_t /*last*/) {
      for (const auto& point : sets[set]) {
        const Sign sign = sign_at(cut, Point{point[0], point[1], point[2], point[3]});
        if (sign != Sign::zero) halves[2 * set + (sign == Sign::positive ? 1 : 0)].push_back(point);
      }
    });
    sets = std::move(halves);
  }
  return polynomials;
}

CellSet cell_of(std::span<const Polynomial> polynomials, const Point& point) {
  std::size_t cell = 0;
  for (std::size_t j = 0; j < polynomials.size(); ++j) {
    const Sign sign = sign_at(polynomials[j], point);
    if (sign == Sign::zero) return {};
    if (sign == Sign::positive) cell |= std::size_t{1} << j;
  }
  return CellSet().set(cell);
}

std::vector<CellSet> cells_of(std::span<const Polynomial> polynomials, const Shapes& shapes) {
  std::optional<SignCellFinder> finder;
  if (shapes.points_per_shape() > 1) finder.emplace(polynomials, shapes.points_per_shape());
  std::vector<CellSet> cells(shapes.size());
  detail::parallel_for(shapes.size(), 64, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      cells[id] = finder ? finder->cells_of(shapes[id]) : cell_of(polynomials, shapes[id].point(0));
    }
  });
  return cells;
}

Partitioning make_partitioning(const Shapes& shapes, int degree) {
  Partitioning result;
  result.polynomials = fit_round(shapes, degree);
  const std::vector<CellSet> crossed = cells_of(result.polynomials, shapes);
  for (Id id = 0; id < crossed.size(); ++id) {
    if (crossed[id].none()) result.in_zero_set.push_back(id);
  }
  std::size_t total = 0;
  std::size_t longest = 0;
  for (std::size_t number = 0; number < std::size_t{1} << result.polynomials.size(); ++number) {
    SignCell& cell = result.cells.emplace_back();
    for (std::size_t j = 0; j < result.polynomials.size(); ++j)
      cell.signs.push_back((number >> j & 1) != 0 ? Sign::positive : Sign::negative);
    for (Id id = 0; id < crossed.size(); ++id) {
      if (crossed[id][number]) cell.shapes.push_back(id);
    }
    total += cell.shapes.size();
    longest = std::max(longest, cell.shapes.size());
  }
  if (total > 0) {
    result.imbalance =
        static_cast<double>(longest * result.cells.size()) / static_cast<double>(total);
  }
  return result;
}

}  // namespace

Partitioning partition_space(const Shapes& shapes, int degree, unsigned threads) {
  detail::require_degree(degree);
  if (shapes.kind() != ShapeKind::simplex && shapes.kind() != ShapeKind::flat) {
    throw ArgumentError("space can be partitioned only for simplices or flats");
  }
  if (shapes.size() > std::size_t{1} << 31) {
    throw LimitError("space can be partitioned for at most 2^31 shapes");
  }
  Partitioning result;
  detail::with_threads(threads, [&] { result = make_partitioning(shapes, degree); });
  return result;
}

}  // namespace exact4
