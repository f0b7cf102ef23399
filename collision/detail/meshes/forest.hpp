#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include <exact4/collision/detail/meshes/candidates.hpp>
#include <exact4/collision/detail/meshes/primitives.hpp>

namespace exact4::detail {

/// The primitives that are not static, and those that are.
using SceneParts = std::array<Primitives, 2>;

/// One walk. A tree's number is three times its part, plus one less than its corners.
struct TreePair {
  Pass pass;
  std::size_t queries;
  std::size_t targets;
};

/// The walks that make up these passes. None sets static against static, or has an empty tree.
std::vector<TreePair> tree_pairs(std::span<const Pass> passes, const SceneParts& parts);

/// A tree for each part's vertices, edges and targets, on one set of tracks.
template <class Side>
class Forest {
 public:
  Forest() = default;

  /// Puts the primitives in order by their place and motion in the window. Floats give nothing if
  /// they blur that. The forest is yet to be fitted.
  static std::optional<Forest> ordered(const SceneParts& parts, const Paths& paths,
                                       const StepWindow& window, bool has_margin);

  void mark_groups(std::span<const GroupBits> of_vertices) {
    for (PrimitiveTree<Side>& each : trees_) each.mark_groups(of_vertices);
  }

  /// The static trees are left as they are unless a vertex of theirs has a new track.
  void fit(const Paths& paths, const StepWindow& window, const std::vector<char>& is_static);

  /// After a fit: whether a new order would pay.
  bool is_stale() const;

  /// The end of the longest window in which still boxes are not much larger than their primitives.
  /// It may be above 1.
  double short_time(const Paths& paths, double reach) const;

  /// After a fit.
  std::vector<WalkPlan<Side>> plans(std::span<const TreePair> walks, double reach) const;

  std::size_t bytes() const;

 private:
  static constexpr std::size_t width = PrimitiveTree<Side>::width;

  const PrimitiveTree<Side>& tree(std::size_t part, std::size_t corners) const {
    return trees_[3 * part + corners - 1];
  }
  bool is_blurred() const;

  TrackFrame frame_;
  std::vector<Track<Side>> tracks_;
  std::array<PrimitiveTree<Side>, 6> trees_;
  StepWindow window_;
  bool is_ordered_by_motion_ = false;
  std::array<bool, 2> are_static_trees_fitted_{};  // With still boxes, and with moving ones.
  double decay_ = 1;                               // Of the still boxes that were last fitted.
};

}  // namespace exact4::detail
