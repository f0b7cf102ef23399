#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include <exact4/algebra/cad.hpp>

// Looking for one point that satisfies a condition on the signs of polynomials. It lifts depth
// first, and leaves a cell as soon as the signs there rule the condition out.
//
// The order of the variables can change the work by any factor, and no rule picks the best. So
// several orders are tried in turn, each with a share of the budget that grows from round to round.
namespace exact4::detail::cad {

struct PointCondition {
  std::span<const Polynomial> polynomials;
  /// Whether it can still hold, given these signs of the polynomials. Nothing is one not yet known.
  std::function<bool(std::span<const std::optional<Sign>>)> may_hold;
  /// Whether the points that satisfy it are an open set.
  bool is_open;
};

std::optional<std::vector<Algebraic>> search_point(const PointCondition& condition,
                                                   std::size_t variable_count,
                                                   const CadOptions& options);

}  // namespace exact4::detail::cad
