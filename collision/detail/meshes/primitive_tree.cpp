#include <exact4/collision/detail/meshes/primitive_tree.hpp>

#include <algorithm>
#include <cmath>
#include <memory>

#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/tree_order.hpp>

namespace exact4::detail {
namespace {

/// The hull of some spots. The greatest blur serves for all, since a pair's margin does.
template <class Side>
class SpotHull {
 public:
  using Spot = typename Track<Side>::Spot;

  explicit SpotHull(const Spot& spot) : low_(spot), high_(spot) {}

  void add(const Spot& spot) {
    low_ = spot < low_ ? spot : low_;
    high_ = spot > high_ ? spot : high_;
  }

  template <std::size_t Axes>
  void write(AxisBox<Side, Axes>& box, std::size_t first_axis) const {
    const Spot low = low_ - high_[3];
    const Spot high = high_ + high_[3];
    for (std::size_t axis = 0; axis < 3; ++axis) {
      box.low[first_axis + axis] = low[axis];
      box.high[first_axis + axis] = high[axis];
    }
  }

 private:
  Spot low_;
  Spot high_;
};

/// Of the primitive whose corners' ids lie `stride` apart.
template <class Side, std::size_t Axes>
AxisBox<Side, Axes> box_round(const Track<Side>* tracks, const Id* ids, std::size_t corners,
                              std::size_t stride) {
  SpotHull<Side> start(tracks[*ids].start);
  SpotHull<Side> end(tracks[*ids].end);
  if constexpr (Axes == 3) start.add(tracks[*ids].end);
  for (std::size_t corner = 1; corner < corners; ++corner) {
    const Track<Side>& track = tracks[ids[corner * stride]];
    start.add(track.start);
    (Axes == 3 ? start : end).add(track.end);
  }
  AxisBox<Side, Axes> box;
  start.write(box, 0);
  if constexpr (Axes == 6) end.write(box, 3);
  return box;
}

std::size_t axis_of_most_varied_drift(std::span<const Track<float>> tracks) {
  std::array<double, 3> variation{};
  const std::size_t stride = tracks.size() / 256 + 1;
  for (std::size_t i = 0; i < tracks.size(); i += stride) {
    const Track<float>& other = tracks[tracks.size() - 1 - i];
    const auto difference = (tracks[i].end - tracks[i].start) - (other.end - other.start);
    for (std::size_t axis = 0; axis < 3; ++axis) variation[axis] += std::abs(difference[axis]);
  }
  return std::ranges::max_element(variation) - variation.begin();
}

// The trees are ordered by keys: boxes of where the primitives start, and of half their motion.

/// Floats get one component of the motion, since keys of four axes are much quicker to order.
auto key_maker(std::span<const Track<float>> tracks) {
  return [axis = axis_of_most_varied_drift(tracks)](const AxisBox<float, 6>& box) {
    const float drift = box.low[3 + axis] - box.low[axis];
    const float w = std::isfinite(drift) ? drift / 2 : 0;
    return Box{{box.low[0], box.low[1], box.low[2], w}, {box.high[0], box.high[1], box.high[2], w}};
  };
}

/// Doubles get all three, since each far cluster may move along another axis.
auto key_maker(std::span<const Track<double>> /*tracks*/) {
  return [](AxisBox<double, 6> box) {
    for (double& side : box.low) side = std::max(side, -0x1p1000);
    for (double& side : box.high) side = std::min(side, 0x1p1000);
    for (std::size_t axis = 0; axis < 3; ++axis) {
      const double of_low = (box.low[3 + axis] - box.low[axis]) / 2;
      const double of_high = (box.high[3 + axis] - box.high[axis]) / 2;
      box.low[3 + axis] = std::min(of_low, of_high);
      box.high[3 + axis] = std::max(of_low, of_high);
    }
    return box;
  };
}

template <class Side>
std::vector<Id> order_of(std::span<const Track<Side>> tracks, std::span<const Id> corner_ids,
                         std::size_t corners) {
  const auto key_of = key_maker(tracks);
  using Key = decltype(key_of({}));
  const std::size_t count = corner_ids.size() / corners;
  const auto keys = std::make_unique_for_overwrite<Key[]>(count);
  prefer_huge_pages(keys.get(), count * sizeof(Key));
  parallel_for(count, 1 << 13, [&](std::size_t first, std::size_t last) {
    for (std::size_t id = first; id < last; ++id) {
      keys[id] = key_of(box_round<Side, 6>(tracks.data(), &corner_ids[corners * id], corners, 1));
    }
  });
  return tree_order(std::span<const Key>(keys.get(), count), PrimitiveTree<Side>::width);
}

}  // namespace

template <class Side>
PrimitiveTree<Side>::PrimitiveTree(std::span<const Track<Side>> tracks,
                                   std::span<const Id> corner_ids, std::size_t corners)
    : size_(corner_ids.size() / corners),
      corners_(corners),
      corner_ids_(blocks() * width * corners) {
  const std::vector<Id> order = order_of(tracks, corner_ids, corners);
  for (std::size_t position = 0; position < size_; ++position) {
    Id* const own = &corner_ids_[offset(position)];
    for (std::size_t corner = 0; corner < corners; ++corner) {
      own[corner * width] = corner_ids[corners * order[position] + corner];
    }
  }
}

template <class Side>
void PrimitiveTree<Side>::fit(std::span<const Track<Side>> tracks, bool is_moving) {
  const auto fit_levels = [&]<std::size_t Axes>(std::optional<Levels<Axes>>& levels) {
    const auto box_at = [&](std::size_t position) {
      return box_round<Side, Axes>(tracks.data(), corners_at(position), corners_, width);
    };
    if (levels) return levels->refit(box_at);
    levels.emplace(size_, box_at);
  };
  if (is_moving) return fit_levels(moving_);
  fit_levels(still_);
}

template <class Side>
void PrimitiveTree<Side>::mark_groups(std::span<const GroupBits> of_vertices) {
  if (of_vertices.empty()) return;
  const auto add = [](GroupBits& sum, GroupBits more) {
    sum = {sum.own | more.own, sum.partners | more.partners};
  };
  groups_.assign(1, std::vector<GroupBits>(blocks()));
  for (std::size_t position = 0; position < size_; ++position) {
    for (std::size_t corner = 0; corner < corners_; ++corner) {
      add(groups_[0][position / width], of_vertices[corners_at(position)[corner * width]]);
    }
  }
  while (groups_.back().size() > 1) {
    std::vector<GroupBits> parents(blocks_for(groups_.back().size(), width));
    for (std::size_t node = 0; node < groups_.back().size(); ++node) {
      add(parents[node / width], groups_.back()[node]);
    }
    groups_.push_back(std::move(parents));
  }
}

template class PrimitiveTree<float>;
template class PrimitiveTree<double>;

}  // namespace exact4::detail
