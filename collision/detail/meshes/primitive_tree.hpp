#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <exact4/collision/detail/meshes/tracks.hpp>
#include <exact4/structures/detail/box_levels.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail {

/// A bit for each group, modulo 64: those of some vertices, and those that collide with them.
struct GroupBits {
  std::uint64_t own = 0;
  std::uint64_t partners = 0;
};

/// A tree of boxes for some vertices, edges or faces, with the ids of their corners in its order.
///
/// A *still* box has three axes, and holds its primitive throughout a window. A *moving* box has
/// three for each end. Between them it moves linearly, and still holds its primitive.
template <class Side>
class PrimitiveTree {
 public:
  static constexpr std::size_t width = 16;
  template <std::size_t Axes>
  using Levels = BoxLevels<AxisBox<Side, Axes>, width>;

  PrimitiveTree() = default;
  /// Puts the primitives in order. `corner_ids` are the vertices of one after another.
  PrimitiveTree(std::span<const Track<Side>> tracks, std::span<const Id> corner_ids,
                std::size_t corners);

  void fit(std::span<const Track<Side>> tracks, bool is_moving);

  /// Gives each node the groups of its vertices, so that walks pass over what cannot collide.
  void mark_groups(std::span<const GroupBits> of_vertices);
  /// Whether a block of queries and a node of this tree, above level 0, may hold such a pair.
  bool may_collide(const PrimitiveTree& queries, std::size_t block, std::size_t level,
                   std::size_t node) const {
    return groups_.empty() ||
           (queries.groups_[0][block].partners & groups_[level - 1][node].own) != 0;
  }

  /// As the last fit() of that kind left them.
  template <std::size_t Axes>
  const Levels<Axes>& boxes() const {
    if constexpr (Axes == 3) {
      return still_.value();
    } else {
      return moving_.value();
    }
  }

  std::size_t size() const { return size_; }
  std::size_t blocks() const { return blocks_for(size_, width); }
  std::size_t corners() const { return corners_; }
  /// Those of one primitive, which lie `width` apart.
  const Id* corners_at(std::size_t position) const { return corner_ids_.data() + offset(position); }

  std::size_t bytes() const {
    return corner_ids_.size() * sizeof(Id) + (still_ ? still_->bytes() : 0) +
           (moving_ ? moving_->bytes() : 0);
  }

 private:
  std::size_t offset(std::size_t position) const {
    return position / width * width * corners_ + position % width;
  }

  std::size_t size_ = 0;
  std::size_t corners_ = 0;
  std::vector<Id> corner_ids_;
  std::vector<std::vector<GroupBits>> groups_;  // From level 1 on.
  std::optional<Levels<3>> still_;
  std::optional<Levels<6>> moving_;
};

}  // namespace exact4::detail
