#pragma once

#include <array>
#include <cstddef>
#include <span>

#include <exact4/kernel/numbers/vector.hpp>
#include <exact4/predicates/moving_pair.hpp>

// The Euclidean distance of two primitives, and when it first falls to a given *reach*.
//
// The differences of a point of the first primitive and one of the second fill a *polygon*: a
// triangle for a vertex and a face, a parallelogram for two edges. Either may be collapsed, which
// also gives a vertex and an edge, or two vertices. The distance is that of the origin from it.
//
// A polygon's *features* are its corners, its open sides and its inside. The origin's foot on a
// feature's span lies in the feature just if its *guards* are all positive, and a collapsed feature
// has no such guards. So the distance is the least among the features whose guards are positive.
// A feature's *excess* has the sign of its span's distance less the reach.
//
// When the corners move on straight lines, all these are polynomials in time. At the first time
// after 0 at which the distance is the reach, some feature has positive guards and no excess. That
// excess is not the zero polynomial, or the guards would have allowed the same a moment earlier.
//
// approach.hpp has the stages: approach_filter.hpp brackets the time in doubles, with directions
// from nearest.hpp, and exact_approach.hpp solves the polynomials.
namespace exact4::detail {

/// Its points are c0 + u (c1 - c0) + v (last - c0).
template <class Number>
struct Polygon {
  /// In order round it.
  std::array<Vector<Number, 3>, 4> corners;
  std::size_t count;

  const Vector<Number, 3>& after(std::size_t k) const {
    return corners[k + 1 == count ? 0 : k + 1];
  }
  const Vector<Number, 3>& last() const { return corners[count - 1]; }
  Vector<Number, 3> normal() const { return cross(corners[1] - corners[0], last() - corners[0]); }
  Vector<Number, 3> point(const Number& u, const Number& v) const {
    return corners[0] + u * (corners[1] - corners[0]) + v * (last() - corners[0]);
  }
};

/// Of a pair whose four points are point(0) to point(3).
template <class Points>
auto polygon_of(PairKind kind, const Points& point) {
  using Result = Polygon<typename std::decay_t<decltype(point(0))>::value_type>;
  if (kind == PairKind::vertex_face) {
    return Result{{point(0) - point(1), point(0) - point(2), point(0) - point(3)}, 3};
  }
  return Result{
      {point(0) - point(2), point(1) - point(2), point(1) - point(3), point(0) - point(3)}, 4};
}

/// The (u, v) of the point that lies this share of the way from a corner to the next.
template <class Number>
std::array<Number, 2> place_on_side(std::size_t count, std::size_t corner, const Number& share) {
  if (corner == 0) return {share, 0};
  if (corner + 1 == count) return {0, 1 - share};
  if (count == 3) return {1 - share, share};
  if (corner == 1) return {1, share};
  return {1 - share, 1};
}

struct PolygonFeature {
  std::size_t dimension;
  /// The corner itself, or the one at which the side begins.
  std::size_t corner;
  std::size_t guards;
};

inline std::span<const PolygonFeature> features_of(PairKind kind) {
  static constexpr std::array<PolygonFeature, 7> triangle{
      {{0, 0, 0}, {0, 1, 0}, {0, 2, 0}, {1, 0, 2}, {1, 1, 2}, {1, 2, 2}, {2, 0, 3}}};
  static constexpr std::array<PolygonFeature, 9> parallelogram{{{0, 0, 0},
                                                                {0, 1, 0},
                                                                {0, 2, 0},
                                                                {0, 3, 0},
                                                                {1, 0, 2},
                                                                {1, 1, 2},
                                                                {1, 2, 2},
                                                                {1, 3, 2},
                                                                {2, 0, 4}}};
  if (kind == PairKind::vertex_face) return triangle;
  return parallelogram;
}

/// A side's two guards are to each other as the foot's distances from its ends. The inside's are
/// the areas that the foot spans with each side, times the normal's length.
template <class Number>
Number guard_of(const Polygon<Number>& polygon, const PolygonFeature& feature, std::size_t which) {
  if (feature.dimension == 2) {
    return dot(cross(polygon.corners[which], polygon.after(which)), polygon.normal());
  }
  const Vector<Number, 3>& from = polygon.corners[feature.corner];
  const Vector<Number, 3>& to = polygon.after(feature.corner);
  return which == 0 ? dot(from, from - to) : dot(to, to - from);
}

template <class Number>
Number excess_of(const Polygon<Number>& polygon, const PolygonFeature& feature,
                 const Number& reach) {
  const Vector<Number, 3>& corner = polygon.corners[feature.corner];
  const Number square = reach * reach;
  if (feature.dimension == 0) return dot(corner, corner) - square;
  if (feature.dimension == 1) {
    const Vector<Number, 3> side = polygon.after(feature.corner) - corner;
    const Vector<Number, 3> area = cross(corner, side);
    return dot(area, area) - square * dot(side, side);
  }
  const Vector<Number, 3> normal = polygon.normal();
  const Number volume = dot(corner, normal);
  return volume * volume - square * dot(normal, normal);
}

}  // namespace exact4::detail
