#pragma once

#include <exact4/structures/detail/box_tree.hpp>
#include <exact4/structures/detail/search.hpp>

// The simplex nearest to a point.
//
// A walk down a tree of boxes, near ones first, bounds the distance of each simplex that it reaches
// in doubles. Those whose lower bound is not above the least upper bound are the *contenders*.
// In a mesh they mostly share the closest point, on a common edge or vertex. So one is solved
// exactly, and the plane through that point, square to the way there, dismisses most of the others.
namespace exact4::detail {

class NearestTree {
 public:
  /// Borrows the simplices, of which there is at least one. Everything here needs the default
  /// floating-point mode.
  explicit NearestTree(const Shapes& simplices);

  Nearest nearest(const PointView& point, Work& work) const;
  /// Whether they have the dimension of their space, so that points may well lie in them.
  bool has_solids() const {
    return simplices_.points_per_shape() > static_cast<std::size_t>(frame_.axes);
  }
  std::size_t bytes() const { return tree_.bytes(); }

 private:
  class Walk;

  const Shapes& simplices_;
  FilterFrame frame_;
  double scale_;  // A power of two, which keeps the squares of most distances in range.
  BoxTree<AxisBox<double, 4>, 8> tree_;
};

}  // namespace exact4::detail
