#pragma once

#include <array>
#include <cstdint>

#include <exact4/kernel/detail/view.hpp>

// An edge *pierces* a face if their insides cross at a single point. Any other way of meeting puts
// an end of the edge on the face, or the edge on a side of it, which the moving pairs find.
namespace exact4::detail {

/// The points are a0 a1 f0 f1 f2, in R^3. Adds one to `exact_fallbacks` if it needs integers.
bool pierces(const std::array<PointView, 5>& points, std::uint64_t& exact_fallbacks);

/// For an edge that pierces: the share of the way from a0 to a1 at which it does.
Rational piercing_share(const std::array<PointView, 5>& points);

}  // namespace exact4::detail
