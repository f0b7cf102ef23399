#pragma once

#include <map>
#include <span>
#include <vector>

#include <exact4/structures/detail/multilevel/conditions.hpp>

// Plans the primal part: a k-d tree of boxes round the samples' keys, with their conflict lists.
namespace exact4::detail::multilevel {

/// A cell's place in the tree, and the objects that all its queries meet but not all its parent's.
struct PrimalCell {
  /// With the pointer to its trees, but without those.
  std::size_t bytes() const {
    return sizeof(PrimalCell) + sizeof(void*) + hits.size() * sizeof(Id);
  }

  /// The first child takes the keys below `split`, and the next one the others. 0 for a leaf.
  std::size_t children = 0;
  std::size_t axis = 0;
  double split = 0;
  std::vector<Id> hits;
};

template <class Real>
struct PlannedCell {
  PrimalCell cell;
  // The rest is kept only for leaves.
  KeyBox region;
  std::vector<Probe<Real>*> samples;
  /// The conflict list, divided into canonical subsets by what is settled.
  std::map<Known, std::vector<Conflict>> subsets;
  /// The bytes that the cell will take, if its dual trees have no trees of later levels.
  std::size_t bytes = 0;
};

/// Splits cells breadth first at the medians of the samples while they fit in `wanted_bytes`. The
/// root may take up to `most_bytes`; if it needs more, there are no cells. Cells are padded boxes
/// round their samples, so they do not cover query space. `fixed_bytes` is the price of any leaf.
template <class Real>
std::vector<PlannedCell<Real>> plan_cells(const Conditions<Real>& conditions,
                                          std::span<Probe<Real>* const> samples,
                                          std::size_t wanted_bytes, std::size_t most_bytes,
                                          std::size_t fixed_bytes);

}  // namespace exact4::detail::multilevel
