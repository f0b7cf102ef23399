#pragma once

#include <array>
#include <cstddef>

#include <exact4/predicates/detail/filter_frame.hpp>

// The single-precision pair test. Each object is stored as its *features*: the Pluecker coordinates
// of all its generators, then those of each facet. A query is stored as their duals, so that the
// determinant of any five generators of a pair is one short dot product.
//
// Shapes of R^3 or R^2 would make all those zero. So where the objects and the query lack axes, the
// query is drawn out along each, as by one more line among its generators. It meets no more
// objects.
namespace exact4::detail {

/// Floats for each object; 0 if there is no filter for objects of so many points.
std::size_t feature_count(std::size_t point_count);

/// Writes the object's features `stride` floats apart.
void write_features(const FilterFrame& frame, const ShapeView& object, float* first,
                    std::size_t stride);

struct PairFilter {
  enum class Test {
    /// Nothing can be decided.
    none,
    /// Six generators have one dependence, whose signs prove a hit or a miss.
    transversal,
    /// Five or fewer miss if they are independent.
    skew,
    /// With more, a query misses if it is on one side of a hyperplane that holds the object,
    beside_hyperplane,
    /// or beyond a facet of an object that fills space.
    beyond_facet,
  };

  PairFilter() = default;
  PairFilter(const FilterFrame& frame, const ShapeView& given, std::size_t object_point_count);

  Test test = Test::none;
  int object_points = 0;
  int rows = 0;
  /// To multiply with each of an object's facets, or for beyond_facet with the whole.
  std::array<float, 10> against_facets;
  /// The first `rows` of these multiply with the object as a whole, or for beyond_facet its facets.
  std::array<std::array<float, 10>, 10> against_whole;
};

/// A second look at what PairFilter leaves undecided for a segment or ray, as when it lies in an
/// object's hyperplane. Both are projected along fixed directions until the object fills the space,
/// and the path's shadow is clipped by the facets of the object's.
struct ShadowFilter {
  /// Ignores the path beyond t = `horizon`. The objects have 1 to 5 points.
  ShadowFilter(const FilterFrame& frame, const ShapeView& path, std::size_t object_point_count,
               double horizon);

  std::size_t object_points;
  double end_of_path;
  /// To multiply with the object as a whole, for the orientation of its shadow.
  std::array<float, 10> against_whole;
  /// To multiply with each facet, for the side on which each end of the path lies.
  std::array<std::array<float, 10>, 2> against_facets;
};

}  // namespace exact4::detail
