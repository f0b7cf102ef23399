#pragma once

#include <cstdint>
#include <vector>

#include <exact4/solids/detail/rounding/original.hpp>
#include <exact4/structures/detail/box_tree.hpp>

namespace exact4::detail::rounding {

/// For each exact simplex, the few that mending might make it cross, found when first asked for.
/// The lists are guesses, so the check of the whole mesh may add to them.
class Neighbours {
 public:
  /// `original` must outlive this.
  explicit Neighbours(const Original& original);

  /// With the simplex itself, whose pieces may cross each other.
  const std::vector<Id>& of(Id source);
  void add(Id source, Id other);

  /// How many pairs have been looked at.
  std::uint64_t work() const { return work_; }

 private:
  using Reach = AxisBox<double, 4>;
  using Tree = BoxTree<Reach, 4>;

  /// In units, round every place that the simplex may be moved to.
  Reach reach_of(Id source) const;
  /// Adds the simplices below one block of the tree whose boxes meet this one.
  void collect(std::size_t level, std::size_t block, const Reach& reach,
               std::vector<Id>& found) const;
  bool seem_clear(Id source, Id other) const;

  const Original& original_;
  Tree tree_;
  std::vector<std::vector<Id>> lists_;
  std::uint64_t work_ = 0;
};

}  // namespace exact4::detail::rounding
