#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {

/// Union-find with path halving. Each set is named by its least member.
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count = 0) { reset(count); }

  void reset(std::size_t count) {
    parents_.resize(count);
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  std::uint32_t find(std::uint32_t member) {
    while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
    return member;
  }

  void unite(std::uint32_t first, std::uint32_t second) {
    first = find(first);
    second = find(second);
    parents_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<std::uint32_t> parents_;
};

/// Propagates an orientation. Item i is the member 2 i as it is, and 2 i + 1 reversed.
class Agreement {
 public:
  struct Place {
    /// The least item that this one is linked with.
    std::uint32_t root;
    bool reversed;
  };

  /// Throws LimitError from 2^31 items on.
  explicit Agreement(std::size_t count) {
    if (count >> 31 != 0) throw LimitError("a mesh to orient must have fewer than 2^31 parts");
    ways_.reset(2 * count);
  }

  Place find(std::uint32_t item) {
    const std::uint32_t way = ways_.find(2 * item);
    return {way / 2, way % 2 != 0};
  }

  /// Records whether just one of the two must be reversed, unless that is already settled.
  void link(std::uint32_t first, std::uint32_t second, bool opposed) {
    const std::uint32_t one = ways_.find(2 * first);
    const std::uint32_t other = ways_.find(2 * second + static_cast<std::uint32_t>(opposed));
    if (one / 2 == other / 2) return;
    ways_.unite(one, other);
    ways_.unite(one ^ 1, other ^ 1);
  }

 private:
  DisjointSets ways_;
};

/// Calls visit(earlier, later) for each class of just two items, given each item's first equal.
/// Items for which `counts` is false are left out.
template <class Counts, class Visit>
void for_each_couple(const std::vector<std::uint32_t>& first_equal, Counts counts, Visit visit) {
  struct Class {
    std::uint32_t size = 0;
    std::uint32_t earliest = 0;
  };
  std::vector<Class> classes(first_equal.size());
  for (std::uint32_t item = 0; item < first_equal.size(); ++item) {
    Class& of_item = classes[first_equal[item]];
    if (counts(item) && of_item.size++ == 0) of_item.earliest = item;
  }
  for (std::uint32_t item = 0; item < first_equal.size(); ++item) {
    const Class& of_item = classes[first_equal[item]];
    if (of_item.size == 2 && of_item.earliest != item && counts(item))
      visit(of_item.earliest, item);
  }
}

}  // namespace exact4::detail
