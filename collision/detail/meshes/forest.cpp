#include <exact4/collision/detail/meshes/forest.hpp>

#include <algorithm>
#include <cmath>
#include <limits>
#include <type_traits>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {
namespace {

/// The longest side of the box round coordinate(id, axis) for a block of vertices.
template <class Coordinate>
double extent_of_block(std::span<const Id> ids, const Coordinate& coordinate) {
  std::array low{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::array high{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL};
  for (const Id id : ids) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      low[axis] = std::min<double>(low[axis], coordinate(id, axis));
      high[axis] = std::max<double>(high[axis], coordinate(id, axis));
    }
  }
  return std::max({high[0] - low[0], high[1] - low[1], high[2] - low[2]});
}

/// Calls visit(ids) for each full block of a tree of vertices.
template <class Side, class Visit>
void for_full_blocks(const PrimitiveTree<Side>& vertices, const Visit& visit) {
  constexpr std::size_t width = PrimitiveTree<Side>::width;
  for (std::size_t first = 0; first + width <= vertices.size(); first += width) {
    visit(std::span(vertices.corners_at(first), width));
  }
}

}  // namespace

std::vector<TreePair> tree_pairs(std::span<const Pass> passes, const SceneParts& parts) {
  std::vector<TreePair> walks;
  for (const Pass pass : passes) {
    const std::size_t queries = pass == Pass::piercing || pass == Pass::edges ? 1 : 0;
    const std::size_t targets = pass == Pass::edges || pass == Pass::rims ? 1 : 2;
    for (const auto& [part, other] : {std::pair<std::size_t, std::size_t>{0, 0}, {0, 1}, {1, 0}}) {
      if (parts[part].lists[queries].empty() || parts[other].lists[targets].empty() ||
          (pass == Pass::edges && part == 1))
        continue;
      walks.push_back({pass, 3 * part + queries, 3 * other + targets});
    }
  }
  return walks;
}

template <class Side>
std::optional<Forest<Side>> Forest<Side>::ordered(const SceneParts& parts, const Paths& paths,
                                                  const StepWindow& window, bool has_margin) {
  Forest forest;
  forest.frame_ = std::is_same_v<Side, float> ? TrackFrame::fitted_to(paths, has_margin)
                                              : TrackFrame{.has_margin = has_margin};
  forest.is_ordered_by_motion_ = window.is_moving;
  place_tracks(forest.tracks_, paths, forest.frame_, window, {});
  const auto order_tree = [&](std::size_t part, std::size_t corners) {
    forest.trees_[3 * part + corners - 1] = {forest.tracks_, parts[part].with_corners(corners),
                                             corners};
  };
  parallel_for(2, 1, [&](std::size_t part, std::size_t /*last*/) { order_tree(part, 1); });
  if (forest.is_blurred()) return std::nullopt;
  parallel_for(4, 1,
               [&](std::size_t task, std::size_t /*last*/) { order_tree(task / 2, 2 + task % 2); });
  return forest;
}

// The index gives each far cluster floats of its own instead, but here clusters may meet.
template <class Side>
bool Forest<Side>::is_blurred() const {
  if (!std::is_same_v<Side, float>) return false;
  using Spot = typename Track<Side>::Spot;
  std::size_t blurred = 0;
  for (std::size_t part = 0; part < 2; ++part) {
    for_full_blocks(tree(part, 1), [&](std::span<const Id> ids) {
      const auto is_blurred_at = [&](Spot Track<Side>::*time) {
        const double extent = extent_of_block(
            ids, [&](Id id, std::size_t axis) { return (tracks_[id].*time)[axis]; });
        // The blur then adds about a tenth of the distance between neighbours.
        return extent < 0x1p7 * (tracks_[ids[0]].*time)[3];
      };
      if (is_blurred_at(&Track<Side>::start) || is_blurred_at(&Track<Side>::end)) blurred += width;
    });
  }
  const auto is_out_of_range = [](const Track<Side>& track) {
    return std::isinf(track.start[3] + track.end[3]);
  };
  // At worst, all their pairs are candidates.
  return blurred * blurred > 8 * tracks_.size() || std::ranges::any_of(tracks_, is_out_of_range);
}

template <class Side>
void Forest<Side>::fit(const Paths& paths, const StepWindow& window,
                       const std::vector<char>& is_static) {
  // Nothing counts as fitted while the work may yet be cancelled.
  std::array are_fitted = std::exchange(are_static_trees_fitted_, {});
  if (place_tracks(tracks_, paths, frame_, window, is_static)) are_fitted = {};
  window_ = window;
  const std::size_t count = std::exchange(are_fitted[window.is_moving ? 1 : 0], true) ? 3 : 6;
  std::array<double, 6> decays{};
  const std::size_t grain = tracks_.size() < 1 << 12 ? count : 1;
  parallel_for(count, grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t i = first; i < last; ++i) {
      trees_[i].fit(tracks_, window.is_moving);
      if (!window.is_moving) decays[i] = trees_[i].template boxes<3>().decay();
    }
  });
  decay_ = std::ranges::max(decays);
  are_static_trees_fitted_ = are_fitted;
}

template <class Side>
bool Forest<Side>::is_stale() const {
  return window_.is_moving ? is_blurred() : is_ordered_by_motion_ || decay_ > 1.4;
}

template <class Side>
double Forest<Side>::short_time(const Paths& paths, double reach) const {
  double worst = 0;
  for (std::size_t part = 0; part < 2; ++part) {
    // A box meets others in proportion to its volume.
    double cubes = 0;
    for_full_blocks(tree(part, 1), [&](std::span<const Id> ids) {
      double drift = 0;
      for (const Id id : ids) {
        const double* path = paths[id];
        drift = std::max(drift, std::max({std::abs(path[1] - path[0]), std::abs(path[3] - path[2]),
                                          std::abs(path[5] - path[4])}));
      }
      if (drift == 0) return;
      const double extent =
          extent_of_block(ids, [&](Id id, std::size_t axis) { return paths[id][2 * axis]; });
      const double ratio = drift / (extent + 4 * reach);
      cubes += std::isnan(ratio) ? HUGE_VAL : ratio * ratio * ratio;
    });
    if (cubes > 0) worst = std::max(worst, cubes / static_cast<double>(tree(part, 1).blocks()));
  }
  // A block is about four of its primitives wide.
  return 0.25 / std::cbrt(worst);
}

template <class Side>
std::vector<WalkPlan<Side>> Forest<Side>::plans(std::span<const TreePair> walks,
                                                double reach) const {
  constexpr double range = std::numeric_limits<Side>::max();
  const double widened = reach * frame_.scale * (1 + 0x1p-20) + std::numeric_limits<Side>::min();
  const auto scaled = static_cast<Side>(std::min(widened, range / 2));
  std::vector<WalkPlan<Side>> found;
  found.reserve(walks.size());
  for (const auto& [pass, queries, targets] : walks) {
    found.push_back({pass, &trees_[queries], &trees_[targets], tracks_.data(), window_,
                     pass == Pass::piercing ? 0 : scaled});
  }
  return found;
}

template <class Side>
std::size_t Forest<Side>::bytes() const {
  std::size_t total = tracks_.size() * sizeof(Track<Side>);
  for (const PrimitiveTree<Side>& each : trees_) total += each.bytes();
  return total;
}

template class Forest<float>;
template class Forest<double>;

}  // namespace exact4::detail
