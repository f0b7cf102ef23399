#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <exact4/algebra/polynomial.hpp>

namespace exact4::detail::cad {

/// For each level, its variable. The last is projected first.
using VariableOrder = std::vector<std::size_t>;

/// Distinct orders that are worth trying. The most promising is the first.
std::vector<VariableOrder> variable_orders(std::span<const Polynomial> polynomials,
                                           std::size_t variable_count);

/// The polynomial in the levels.
Polynomial reordered(const Polynomial& polynomial, const VariableOrder& order);

}  // namespace exact4::detail::cad
