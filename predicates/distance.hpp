#pragma once

#include <optional>
#include <vector>

#include <exact4/kernel/shapes.hpp>

// Euclidean distances, exactly. The shapes are simplices of any dimensions, which may be flat;
// other kinds get an ArgumentError.
namespace exact4 {

struct ClosestPoints {
  Rational squared_distance;
  /// One in each simplex. If several pairs are that close, it is one of them, the same in each run.
  Point first;
  Point second;
};

Rational squared_distance(const Shape& first, const Shape& second);
ClosestPoints closest_points(const Shape& first, const Shape& second);

/// Simplex i against simplex i. A single simplex is set against each of the others. It uses
/// `threads` threads, or all if that is 0.
std::vector<ClosestPoints> closest_points(const Shapes& first, const Shapes& second,
                                          unsigned threads = 0);

/// The barycentric coordinates of a point in a simplex: a weight for each vertex, none negative and
/// 1 in all. A flat simplex allows many, and gets one such list. Nothing if the point is outside.
std::optional<std::vector<Rational>> barycentric(const Shape& simplex, const Point& point);

}  // namespace exact4
