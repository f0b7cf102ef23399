#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include <exact4/device/device.hpp>
#include <exact4/kernel/numbers/sign.hpp>
#include <exact4/kernel/point.hpp>
#include <exact4/kernel/shapes.hpp>

// Batches use `threads` threads, or all if that is 0. A shape with the wrong number of points gets
// an ArgumentError.
namespace exact4 {

/// The sign of det[b-a, c-a, d-a, e-a]. Swapping two points negates it, and it is zero exactly if
/// the five lie in one hyperplane.
Sign orientation(const Point& a, const Point& b, const Point& c, const Point& d, const Point& e);

/// The sign of det[b-a, c-a, d-a] in x, y and z: positive if a, b, c run counterclockwise as seen
/// from d. Throws ArgumentError unless the points agree in w.
Sign orientation(const Point& a, const Point& b, const Point& c, const Point& d);
/// The sign of det[b-a, c-a] in x and y: positive if they run counterclockwise.
/// Throws ArgumentError unless the points agree in z and w.
Sign orientation(const Point& a, const Point& b, const Point& c);

// The same for plain doubles. NaN and infinity get an ArgumentError.
Sign orientation(const std::array<double, 3>& a, const std::array<double, 3>& b,
                 const std::array<double, 3>& c, const std::array<double, 3>& d);
Sign orientation(const std::array<double, 2>& a, const std::array<double, 2>& b,
                 const std::array<double, 2>& c);

/// The orientation of each shape's three, four or five points.
std::vector<Sign> orientation(const Shapes& simplices, unsigned threads = 0);
/// Of each row of `dimension` + 1 points, with `dimension` coordinates each: 2, 3 or 4.
std::vector<Sign> orientation(std::size_t dimension, std::span<const double> coordinates,
                              unsigned threads = 0);

// The same two batches on a device.
std::vector<Sign> orientation(const Shapes& simplices, unsigned threads, Device device);
std::vector<Sign> orientation(std::size_t dimension, std::span<const double> coordinates,
                              unsigned threads, Device device);
/// For `count` such rows that are on the GPU: a Sign for each, which stays there.
GpuMemory orientation_on_gpu(std::size_t dimension, const double* coordinates, std::size_t count,
                             unsigned threads = 0);

/// orientation(a, b, c, d, point) for the four points of `hyperplane`, a Flat or a Simplex.
/// Zero for every point if the four span no hyperplane.
Sign side_of_hyperplane(const Shape& hyperplane, const Point& point);
std::vector<Sign> side_of_hyperplane(const Shape& hyperplane, const Shapes& points,
                                     unsigned threads = 0);

/// orientation(a, b, p, q, r) for the line through a and b and the 2-plane through p, q and r: the
/// way the line passes the plane. Zero if they meet, but also if they are parallel or either is
/// collapsed; intersects() tells those apart.
Sign line_against_plane(const Shape& line, const Shape& plane);
/// Line i against plane i. A single line, or a single plane, is set against each of the others.
std::vector<Sign> line_against_plane(const Shapes& lines, const Shapes& planes,
                                     unsigned threads = 0);

}  // namespace exact4
