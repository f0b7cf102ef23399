#pragma once

#include <vector>

#include <exact4/meshes/detail/cutting/cut_face.hpp>
#include <exact4/meshes/detail/cutting/local_chart.hpp>

// Searches for a cut of the polygon that runs through a chart's points in order. Each returns
// nothing if it fails.
namespace exact4::detail {

inline Sign turn(const LocalChart<2>& chart, const Triangle& triangle) {
  return chart.side(triangle[0], {triangle[1], triangle[2]});
}

/// The triangle's height over its longest side, roughly; zero or less unless it is positive.
double thickness(const LocalChart<2>& chart, const Triangle& triangle);

/// Among the cuts whose triangles all turn at least as `least`, one whose thinnest triangle is
/// thickest. It fails only if there is none. Dynamic programming over the diagonals, in cubic time.
std::vector<Triangle> thickest_cut(const LocalChart<2>& chart, Sign least);

/// A cut without a negative triangle, in at most quadratic time. It clips ears: triangles of three
/// consecutive corners that hold no other. It can fail only if the polygon touches itself.
std::vector<Triangle> clip_ears(const LocalChart<2>& chart);

/// Whether two sides pass through each other.
bool has_crossing_sides(const LocalChart<2>& chart);

}  // namespace exact4::detail
