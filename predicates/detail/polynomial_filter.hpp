#pragma once

#include <optional>
#include <span>

#include <exact4/algebra/detail/expansion.hpp>
#include <exact4/algebra/detail/root_filter.hpp>

// The floating-point stage of each predicate in polynomial_sign.hpp. The arguments must already be
// checked. At a point and along a segment nothing is allocated for low degrees.
namespace exact4::detail {

/// Never zero.
std::optional<Sign> filter_sign_at(const Polynomial& polynomial, std::span<const Rational> point);

/// The roots in t, with their brackets narrowed.
std::optional<FilteredRoots> filter_signs_along(const Polynomial& polynomial,
                                                std::span<const Rational> from,
                                                std::span<const Rational> to);

/// The signs of a region's Bernstein coefficients.
enum class Coefficients { positive, negative, mixed, undecided };

Coefficients filter_box(const Polynomial& polynomial, Intervals box);
Coefficients filter_simplex(const Polynomial& polynomial, Vertices vertices);

}  // namespace exact4::detail
