#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <exact4/meshes/detail/validation/complex.hpp>
#include <exact4/structures/detail/box_tree.hpp>

namespace exact4::detail::validation {

/// Boxes of nearest doubles. Rounding keeps order, so those of two shapes that meet meet too.
class BoxSearch {
 public:
  using Bounds = AxisBox<double, 4>;

  template <class BoxOf>
  BoxSearch(std::size_t count, const BoxOf& box_of) : tree_(count, box_of) {}
  explicit BoxSearch(const Complex& complex)
      : BoxSearch(complex.size(), [&](std::uint32_t id) { return complex.box(id); }) {}

  static Bounds round(const Point& point) { return {point.to_doubles(), point.to_doubles()}; }

  /// Whether `holds` for the id of any box that meets this one. It stops at the first.
  template <class Holds>
  bool any(const Bounds& box, const Holds& holds) const {
    return any_in(tree_.top(), 0, box, holds);
  }

  template <class Visit>
  void for_each(const Bounds& box, const Visit& visit) const {
    any(box, [&](std::uint32_t id) {
      visit(id);
      return false;
    });
  }

 private:
  static constexpr std::size_t width = 8;

  template <class Holds>
  bool any_in(std::size_t level, std::size_t block, const Bounds& box, const Holds& holds) const {
    const std::size_t end = std::min(tree_.level(level).count(), (block + 1) * width);
    for (std::size_t at = block * width; at < end; ++at) {
      const Bounds other = tree_.level(level)[at];
      bool meets = true;
      for (std::size_t axis = 0; axis < 4; ++axis) {
        meets = meets && other.low[axis] <= box.high[axis] && box.low[axis] <= other.high[axis];
      }
      if (meets && (level == 0 ? holds(tree_.ids()[at]) : any_in(level - 1, at, box, holds))) {
        return true;
      }
    }
    return false;
  }

  BoxTree<Bounds, width> tree_;
};

}  // namespace exact4::detail::validation
