#pragma once

#include <optional>
#include <span>
#include <string>

#include <exact4/judge/mistakes.hpp>

// Evidence that two convex sets are apart, in a form that can be checked by hand.
namespace exact4::detail {

/// Nothing if the shapes meet. The normal has small integer entries where it can.
std::optional<Separation> separate(const Shape& below, const Shape& above);
/// The same for the convex hulls of at most 60 points each.
std::optional<Separation> separate(std::span<const Point> below, std::span<const Point> above);

/// Such as "(0, 1/2, 3, 0)".
std::string point_text(const Point& point, std::size_t dimension);
/// Such as "2*x - w".
std::string linear_form_text(const Point& coefficients);

}  // namespace exact4::detail
