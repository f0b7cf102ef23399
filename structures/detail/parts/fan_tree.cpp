// Let H be the hinge and X a query, with the vertices of both affinely independent. The wedge of X
// is their simplex without the facets opposite the vertices of H, so it is a cone about each point
// of H. If X meets a simplex of the fan outside their shared vertices' hull, it does so outside H,
// and the ray from H through that point reaches the simplex's link within the wedge. So the tree
// holds the links' boxes, and prunes by the wedge's hyperplanes. Dependent vertices give
// hyperplanes that prune nothing.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "exact4/structures/detail/parts/fan_tree.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <algorithm>
#include <bit>
#include <limits>

#include <exact4/predicates/detail/box_filter-inl.hpp>
#include <exact4/structures/detail/bvh/bvh.hpp>
#include <exact4/structures/detail/parts/fans.hpp>

HWY_BEFORE_NAMESPACE();
namespace exact4::detail::HWY_NAMESPACE {

void offer_near(const Bvh::Tree& tree, std::size_t level, std::size_t block,
                const BoxFilter& filter, Search& search) {
  constexpr std::size_t width = Bvh::Tree::width;
  const Bvh::Tree::Level& boxes = tree.level(level);
  ++search.work.nodes_visited;
  std::uint64_t near = boxes_near<width>(filter, boxes.block(block)) &
                       first_lanes(std::min(width, boxes.count() - block * width));
  if (level == 0) search.work.filtered_pairs += std::popcount(near);
  for (; near != 0 && !search.done(); near &= near - 1) {
    const std::size_t child = block * width + std::countr_zero(near);
    if (level == 0) {
      search.offer(tree.ids()[child]);
    } else {
      offer_near(tree, level - 1, child, filter, search);
    }
  }
}

}  // namespace exact4::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace exact4::detail {

HWY_EXPORT(offer_near);

namespace {

/// Some points of a simplex, and perhaps of another.
class Corners {
 public:
  explicit Corners(bool are_doubles) : exact_(are_doubles ? 0 : nearest_.size()) {}

  /// Adds the distinct vertices that `excluded` lacks.
  void add(const ShapeView& simplex, const ShapeView& excluded) {
    for (int index = 0; index < simplex.size; ++index) {
      const PointView point = simplex[index];
      if (has_member(excluded, point) || has_member(view(), point)) continue;
      for (int axis = 0; axis < 4; ++axis) {
        nearest_[4 * size_ + axis] = point.nearest[axis];
        if (!exact_.empty()) exact_[4 * size_ + axis] = coordinate(point, axis);
      }
      ++size_;
    }
  }

  ShapeView view() const {
    return {nearest_.data(), exact_.empty() ? nullptr : exact_.data(), size_, ShapeKind::simplex};
  }

 private:
  std::array<double, 4 * 7> nearest_{};  // An edge and a pentatope.
  std::vector<Rational> exact_;
  int size_ = 0;
};

class FanTree final : public SearchEngine {
 public:
  explicit FanTree(const Part& fan)
      : hinge_(Simplex(fan.hinge)),
        frame_(FilterFrame::fitted_to(fan.objects)),
        hinge_box_(bounding_box(frame_, view(hinge_))),
        tree_(fan.objects.size(), [&](std::size_t id) {
          const ShapeView simplex = view(fan.objects, id);
          Corners link(simplex.exact == nullptr);
          link.add(simplex, view(hinge_));
          return bounding_box(frame_, link.view());
        }) {}

  void search(std::span<Search> searches) const override {
    for (Search& search : searches) {
      HWY_DYNAMIC_DISPATCH(offer_near)
      (tree_, tree_.top(), 0, filter_for(search.query()), search);
    }
  }

  std::size_t bytes() const override { return tree_.bytes(); }
  std::span<const Id> spatial_order() const override { return tree_.ids(); }

 private:
  BoxFilter filter_for(const ShapeView& query) const {
    constexpr float infinity = std::numeric_limits<float>::infinity();
    BoxFilter filter;
    // A simplex's box is that of its link and the hinge. Where the hinge reaches a side of the
    // query's box, the link need not.
    filter.box = bounding_box(frame_, query);
    for (std::size_t axis = 0; axis < 4; ++axis) {
      if (hinge_box_.high[axis] >= filter.box.low[axis]) filter.box.low[axis] = -infinity;
      if (hinge_box_.low[axis] <= filter.box.high[axis]) filter.box.high[axis] = infinity;
    }
    const ShapeView hinge = view(hinge_);
    Corners wedge(query.exact == nullptr && hinge.exact == nullptr);
    wedge.add(hinge, wedge.view());
    wedge.add(query, hinge);
    filter.tighten(frame_, wedge.view(), hinge.size);
    return filter;
  }

  Shape hinge_;
  FilterFrame frame_;
  Box hinge_box_;
  Bvh::Tree tree_;
};

}  // namespace

std::unique_ptr<SearchEngine> build_fan_tree(const Part& fan) {
  return std::make_unique<FanTree>(fan);
}

}  // namespace exact4::detail
#endif
