#pragma once

#include <cstdint>

#include <exact4/kernel/detail/view.hpp>

// Whether two shapes meet. A shape is given by *generators* (generators.hpp): points that are mixed
// convexly, and directions. Two meet if their generators have a linear dependence with admissible
// signs. dependences.hpp looks for one using only the signs of *minors*, determinants of
// differences of input points, and minors.hpp gives those: by a filter (determinant_filter.hpp),
// and then in the narrowest integers that hold the points. passage.hpp finds where a path enters
// and leaves a shape.
//
// The other files prove an answer sooner, or abstain. box_filter.hpp and pair_filter.hpp do so for
// many objects at once in single precision, separation_filter.hpp for neighbours in a mesh, and
// waypoints.hpp for paths through vertices.
//
// Where every engine has a pair decided. Each call that needs integer arithmetic adds one to
// `exact_fallbacks`.
namespace exact4::detail {

/// Whether one of the points that define them, and lie in them, is the same in both.
bool share_a_point(const ShapeView& first, const ShapeView& second);

/// For shapes of any one dimension up to max_dimension.
bool meet(const ShapeView& first, const ShapeView& second, std::uint64_t& exact_fallbacks);

/// For simplices of R^4.
bool meet_improperly(const ShapeView& one, const ShapeView& other, std::uint64_t& exact_fallbacks);

}  // namespace exact4::detail
