#pragma once

#include <memory>
#include <span>
#include <vector>

#include <exact4/structures/detail/box_levels.hpp>
#include <exact4/structures/detail/tree_order.hpp>

namespace exact4::detail {

/// BoxLevels for objects that have ids, in an order that keeps near ones together.
template <class AnyBox, std::size_t Width>
class BoxTree : public BoxLevels<AnyBox, Width> {
 public:
  using Levels = BoxLevels<AnyBox, Width>;

  /// A tree that can only be assigned to.
  BoxTree() = default;

  /// Of box_of(id) for each id below `count`. Calls of box_of may overlap, here and below.
  template <class BoxOf>
  BoxTree(std::size_t count, const BoxOf& box_of) {
    const auto boxes = std::make_unique_for_overwrite<AnyBox[]>(count);
    parallel_for(count, 1 << 13, [&](std::size_t first, std::size_t last) {
      for (std::size_t id = first; id < last; ++id) boxes[id] = box_of(static_cast<Id>(id));
    });
    ids_ = tree_order(std::span<const AnyBox>(boxes.get(), count), Width);
    Levels::operator=({count, [&](std::size_t position) { return boxes[ids_[position]]; }});
  }

  /// As that of BoxLevels, but by id.
  template <class BoxOf>
  void refit(const BoxOf& box_of) {
    Levels::refit([&](std::size_t position) { return box_of(ids_[position]); });
  }

  /// In the order of level 0.
  std::span<const Id> ids() const { return ids_; }
  std::size_t bytes() const { return Levels::bytes() + ids_.size() * sizeof(Id); }

 private:
  std::vector<Id> ids_;
};

}  // namespace exact4::detail
