#pragma once

#include <cstdint>
#include <vector>

#include <exact4/solids/detail/rounding/original.hpp>
#include <exact4/verify/detail/boxes.hpp>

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
  bool seem_clear(Id source, Id other) const;

  const Original& original_;
  verify::BoxTree tree_;
  std::vector<std::vector<Id>> lists_;
  std::uint64_t work_ = 0;
};

}  // namespace exact4::detail::rounding
