#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace exact4::detail {

/// Propagates an orientation: disjoint sets whose members know if they are reversed from the root.
class Agreement {
 public:
  struct Place {
    std::uint32_t root;
    bool reversed;
  };

  explicit Agreement(std::size_t count) : places_(count) {
    for (std::uint32_t item = 0; item < count; ++item) places_[item] = {item, false};
  }

  Place find(std::uint32_t item) {
    bool reversed = false;
    while (places_[item].root != item) {
      const Place above = places_[places_[item].root];
      places_[item] = {above.root, places_[item].reversed != above.reversed};
      reversed = reversed != places_[item].reversed;
      item = above.root;
    }
    return {item, reversed};
  }

  /// Records whether just one of the two must be reversed, unless that is already settled.
  /// The least member of a set is its root.
  void link(std::uint32_t first, std::uint32_t second, bool opposed) {
    Place low = find(first);
    Place high = find(second);
    if (low.root == high.root) return;
    if (high.root < low.root) std::swap(low, high);
    places_[high.root] = {low.root, (low.reversed != high.reversed) != opposed};
  }

 private:
  std::vector<Place> places_;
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
