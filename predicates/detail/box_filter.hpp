#pragma once

#include <algorithm>
#include <array>

#include <exact4/predicates/detail/filter_frame.hpp>

// Conservative single-precision tests of a query against boxes in a frame.
namespace exact4::detail {

/// Each side is infinite, or at most 2^100 in magnitude.
struct Box {
  std::array<float, 4> low;
  std::array<float, 4> high;
};

/// A box with the whole shape strictly inside, by at least 2^-61.
Box bounding_box(const FilterFrame& frame, const ShapeView& shape);

/// A segment or ray, for the slab test. Its time is t - `start`, in other units.
struct PathSlabs {
  /// The rows of a block of boxes, low sides first, that the path meets first and last on each
  /// axis.
  std::array<int, 4> near_row;
  std::array<int, 4> far_row;
  /// Rounded so that (side - origin) * pace is never late on a near side, nor early on a far one.
  std::array<float, 4> near_origin;
  std::array<float, 4> far_origin;
  std::array<float, 4> near_pace;
  std::array<float, 4> far_pace;
  double time_per_t;
  double start;

  /// A time no earlier than this t, which may be infinite.
  float time_at(double t) const;
};

/// The query lies where coefficients . (x, y, z, w, 1) is about 0, or if one-sided about 0 or more.
struct BoundingPlane {
  std::array<float, 5> coefficients;
  bool one_sided;
};

class BoxFilter {
 public:
  BoxFilter() = default;
  BoxFilter(const FilterFrame& frame, const ShapeView& query);

  /// Adds hyperplanes that bound the query far more tightly than its box does. They cost about as
  /// much as testing a few dozen blocks of boxes, so small queries are better off without.
  /// The facets opposite the first `open_facets` vertices are left out.
  void tighten(const FilterFrame& frame, const ShapeView& query, int open_facets = 0);

  /// Whether it is a path so far from the frame's centre that its floats blur small boxes there.
  bool starts_far_away() const {
    return is_path &&
           std::ranges::any_of(path.near_origin, [](float x) { return std::abs(x) > 256; });
  }
  /// Ignores a path before this time, and forgets any shorten().
  void skip(const FilterFrame& frame, const ShapeView& query, float time);

  /// Ignores the part of a path beyond this t.
  void shorten(double t) {
    if (is_path) end_time = std::min(end_time, path.time_at(t));
  }

  bool is_path = false;
  PathSlabs path;
  float end_time = 0;

  Box box;
  int hyperplane_count = 0;
  std::array<BoundingPlane, 8> hyperplanes;
};

}  // namespace exact4::detail
