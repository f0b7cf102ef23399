#pragma once

#include <span>
#include <string>

#include <exact4/kernel/point.hpp>

// Evidence about a simplex of R^2 to R^4, which has one corner more than that dimension.
namespace exact4::detail {

/// Of the edges from the first corner.
Rational edge_determinant(std::span<const Point> corners);

// Lines of text, each of which starts with a line end.
std::string orientation_evidence(std::span<const Point> corners);
std::string sphere_evidence(std::span<const Point> corners, const Point& point);

}  // namespace exact4::detail
