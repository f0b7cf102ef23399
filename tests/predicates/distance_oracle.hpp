#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <optional>
#include <vector>

#include <exact4/algebra/roots.hpp>
#include <tests/predicates/motion_oracle.hpp>

// Distances by another route than the library's, from Gram matrices. Take up to three differences
// of the primitives' points. The nearest point of their affine hull has weights in proportion to
// the row sums of the adjugate, and its squared distance is the determinant over their total.
namespace exact4::test {

template <class Number>
struct HullFoot {
  std::vector<Number> weights;
  Number total;
  Number determinant;
};

/// coordinate(i) is number i of one frame.
template <class Number, class Coordinate>
std::vector<HullFoot<Number>> hull_feet(PairKind kind, const Coordinate& coordinate) {
  const std::size_t split = kind == PairKind::vertex_face ? 1 : 2;
  std::vector<std::array<Number, 3>> corners;
  for (std::size_t i = 0; i < split; ++i) {
    for (std::size_t j = split; j < 4; ++j) {
      auto& corner = corners.emplace_back();
      for (std::size_t axis = 0; axis < 3; ++axis) {
        corner[axis] = coordinate(3 * i + axis) - coordinate(3 * j + axis);
      }
    }
  }
  std::array<std::array<Number, 4>, 4> gram;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      gram[i][j] =
          std::inner_product(corners[i].begin(), corners[i].end(), corners[j].begin(), Number());
      gram[j][i] = gram[i][j];
    }
  }
  std::vector<HullFoot<Number>> feet;
  for (std::size_t a = 0; a < corners.size(); ++a) {
    feet.push_back({{}, Number{Rational(1)}, gram[a][a]});
    for (std::size_t b = 0; b < a; ++b) {
      const std::vector<Number> two{gram[b][b] - gram[a][b], gram[a][a] - gram[a][b]};
      feet.push_back({two, two[0] + two[1], gram[a][a] * gram[b][b] - gram[a][b] * gram[a][b]});
      for (std::size_t c = 0; c < b; ++c) {
        const std::array ids{a, b, c, a, b};
        HullFoot<Number> foot{std::vector<Number>(3), {}, {}};
        for (std::size_t at = 0; at < 9; ++at) {
          const std::size_t i = at / 3;
          const auto entry = [&](std::size_t row, std::size_t column) {
            return gram[ids[i + row]][ids[at % 3 + column]];
          };
          const Number cofactor = entry(1, 1) * entry(2, 2) - entry(1, 2) * entry(2, 1);
          foot.weights[i] = foot.weights[i] + cofactor;
          foot.total = foot.total + cofactor;
          if (i == 0) foot.determinant = foot.determinant + entry(0, 0) * cofactor;
        }
        feet.push_back(foot);
      }
    }
  }
  return feet;
}

inline Rational squared_distance(PairKind kind, const Coordinates& at, const Rational& time) {
  std::optional<Rational> least;
  const auto coordinate = [&](std::size_t i) { return at[i] + time * (at[12 + i] - at[i]); };
  for (const auto& [weights, total, determinant] : hull_feet<Rational>(kind, coordinate)) {
    if (total <= 0 || std::ranges::any_of(weights, [](auto& weight) { return weight < 0; }))
      continue;
    if (!least || determinant / total < *least) least = determinant / total;
  }
  return least.value();
}

inline std::optional<Algebraic> first_within(PairKind kind, const Coordinates& at,
                                             const Rational& distance) {
  if (squared_distance(kind, at, 0) <= distance * distance) return Algebraic();
  const auto path = [&](std::size_t i) { return Univariate{at[i], at[12 + i] - at[i]}; };
  std::optional<Algebraic> first;
  for (const HullFoot<Univariate>& foot : hull_feet<Univariate>(kind, path)) {
    const Univariate excess = foot.determinant - Univariate{distance * distance} * foot.total;
    if (excess.is_zero()) continue;
    for (const Root& root : real_roots(excess, 0, 1).list()) {
      const auto is_negative = [&](auto& weight) {
        return sign_at(weight, root.value) == Sign::negative;
      };
      if ((!first || root.value < *first) && sign_at(foot.total, root.value) == Sign::positive &&
          std::ranges::none_of(foot.weights, is_negative)) {
        first = root.value;
      }
    }
  }
  return first;
}

}  // namespace exact4::test
