#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include <exact4/algebra/polynomial.hpp>

// Approximate polynomial ham-sandwich cuts. A round of them makes one partitioning polynomial: cut
// number j bisects all the 2^j cells of those before it at once.
namespace exact4::detail::partition {

inline constexpr int max_fitted_degree = 4;

/// The least degree at which a polynomial in so many variables can bisect 2^level sets.
int degree_at_level(int level, int variables);
/// How many levels a round has, if no cut's degree may exceed this one.
int levels_in_round(int degree, int variables);

struct FitOptions {
  int degree = 1;
  /// A variable that the polynomial must not have.
  std::optional<int> omitted_axis = std::nullopt;
  /// The search ends once no set's sides differ by more than one point and this share.
  double tolerance = 0;
};

using Points = std::vector<std::array<double, 4>>;

/// A polynomial that is not constant, and has about half of each set on either side. It is fitted
/// in floating point, so callers count for themselves. The coordinates are at most 2^1000.
Polynomial fit_bisector(std::span<const Points> sets, const FitOptions& options);

}  // namespace exact4::detail::partition
