#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <exact4/kernel/numbers/sign.hpp>
#include <exact4/kernel/point.hpp>
#include <exact4/kernel/shapes.hpp>

// Where the last point lies against the circle or sphere through the others: positive inside, zero
// on it, and negative outside, all times the orientation() of those others. If they are flat, the
// sign is the limit of that, and zero whenever all the points lie in one hyperplane.
//
// Dimensions, batches and errors are as for orientation(), with one point more.
namespace exact4 {

Sign in_sphere(const Point& a, const Point& b, const Point& c, const Point& d, const Point& e,
               const Point& point);
Sign in_sphere(const Point& a, const Point& b, const Point& c, const Point& d, const Point& point);
Sign in_sphere(const Point& a, const Point& b, const Point& c, const Point& point);

Sign in_sphere(const std::array<double, 3>& a, const std::array<double, 3>& b,
               const std::array<double, 3>& c, const std::array<double, 3>& d,
               const std::array<double, 3>& point);
Sign in_sphere(const std::array<double, 2>& a, const std::array<double, 2>& b,
               const std::array<double, 2>& c, const std::array<double, 2>& point);

/// Simplex i against point i. A single simplex, or a single point, is set against each of the
/// others.
std::vector<Sign> in_sphere(const Shapes& simplices, const Shapes& points, unsigned threads = 0);

/// For each row of `dimension` + 2 points.
std::vector<Sign> in_sphere(std::size_t dimension, std::span<const double> coordinates,
                            unsigned threads = 0);

}  // namespace exact4
