#include <exact4/predicates/detail/pair_tests.hpp>

#include <algorithm>
#include <optional>
#include <vector>

#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/predicates/detail/axes_in_use.hpp>
#include <exact4/predicates/detail/dependences.hpp>
#include <exact4/predicates/detail/distinct_vertices.hpp>
#include <exact4/predicates/detail/separation_filter.hpp>
#include <exact4/predicates/detail/triangle_filter.hpp>
#include <exact4/predicates/intersection.hpp>

namespace exact4::detail {
namespace {

bool is_space_triangle(const ShapeView& shape) {
  return shape.size == 3 && shape.dimension == 4 && shape.kind == ShapeKind::simplex &&
         shape.exact == nullptr && axes_in_use(shape) == 3;
}

/// Nothing unless they are triangles of R^3 that their own filter decides.
std::optional<bool> triangles_meet_improperly(const ShapeView& first, const ShapeView& second) {
  if (!is_space_triangle(first) || !is_space_triangle(second)) return std::nullopt;
  const DefaultFloatMode mode;
  const auto extent = [&](int axis) {
    const auto at = [&](int i) { return (i < 3 ? first[i] : second[i - 3]).nearest[axis]; };
    const auto [least, most] = std::minmax({at(0), at(1), at(2), at(3), at(4), at(5)});
    return most - least;
  };
  const TriangleFilter::Verdict verdict =
      TriangleFilter(Vector3{{{extent(0), extent(1), extent(2)}}})
          .judge(SpaceTriangle(first.nearest), SpaceTriangle(second.nearest));
  if (verdict == TriangleFilter::Verdict::undecided) return std::nullopt;
  return verdict == TriangleFilter::Verdict::improper;
}

bool is_collapsed(const ShapeView& simplex) {
  Dependences dependences(simplex.dimension);
  dependences.add_shape(simplex, false);
  return !dependences.independent();
}

// Whether a common point has weight on a vertex of `first` that `second` lacks. The shared vertices
// may take any weight, as adding the same large weight to them on both sides changes nothing.
bool meet_off_shared_vertices(const ShapeView& first, const ShapeView& second, bool& exact) {
  Dependences dependences(4);
  Columns own = 0;
  for (int index = 0; index < first.size; ++index) {
    const bool shared = has_member(second, first[index]);
    const Columns column = dependences.add_point(first[index], false, shared);
    if (!shared) own |= column;
  }
  Columns others = 0;
  for (int index = 0; index < second.size; ++index) {
    if (!has_member(first, second[index])) others |= dependences.add_point(second[index], true);
  }
  const bool found = dependences.admits(own, others);
  exact |= dependences.needed_integers();
  return found;
}

bool intersection_leaves_shared_hull(const ShapeView& first, const ShapeView& second) {
  std::vector<Point> shared;
  for (int index = 0; index < first.size; ++index) {
    if (has_member(second, first[index])) shared.push_back(to_point(first[index]));
  }
  const Simplex hull(shared);
  const std::vector<Point> corners = intersection(to_shape(first), to_shape(second)).vertices;
  return std::any_of(corners.begin(), corners.end(), [&](const Point& corner) {
    std::uint64_t ignored = 0;
    return !meet(view(Shape(corner)), view(hull), ignored);
  });
}

}  // namespace

bool share_a_point(const ShapeView& first, const ShapeView& second) {
  for (int index = 0; index < member_count(first); ++index) {
    if (has_member(second, first[index])) return true;
  }
  return false;
}

bool meet(const ShapeView& first, const ShapeView& second, std::uint64_t& exact_fallbacks) {
  if (share_a_point(first, second)) return true;
  if (const auto found = triangles_meet_improperly(first, second)) return *found;
  Dependences dependences(first.dimension);
  const Columns targets = dependences.add_shape(first, false);
  const Columns partners = dependences.add_shape(second, true);
  const bool found = dependences.admits(targets, partners);
  exact_fallbacks += dependences.needed_integers() ? 1 : 0;
  return found;
}

bool meet_improperly(const ShapeView& one, const ShapeView& other, std::uint64_t& exact_fallbacks) {
  if (const auto found = triangles_meet_improperly(one, other)) return *found;
  if (one.dimension == 4 && are_surely_proper(one, other)) return false;
  if (!share_a_point(one, other)) return meet(one, other, exact_fallbacks);
  const DistinctVertices distinct_one(one);
  const DistinctVertices distinct_other(other);
  const ShapeView& first = distinct_one.view();
  const ShapeView& second = distinct_other.view();

  // In a collapsed simplex, a point with weight on an unshared vertex may still lie in the hull of
  // the shared ones, so only a simplex of full rank can bear witness.
  bool exact = false;
  bool found = false;
  if (!is_collapsed(first)) {
    found = meet_off_shared_vertices(first, second, exact);
  } else if (!is_collapsed(second)) {
    found = meet_off_shared_vertices(second, first, exact);
  } else {
    found = intersection_leaves_shared_hull(first, second);
    exact = true;
  }
  exact_fallbacks += exact ? 1 : 0;
  return found;
}

}  // namespace exact4::detail
