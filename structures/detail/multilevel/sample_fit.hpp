#pragma once

#include <span>
#include <vector>

#include <exact4/structures/detail/multilevel/conditions.hpp>

namespace exact4::detail::multilevel {

/// How the dual trees of one cell are fitted to its samples.
///
/// The *anchor* is the median of their coefficients. A level is linear in the coefficients, so its
/// value is that for the anchor plus that for the query less the anchor. The first depends on the
/// object alone, and nodes bound it tightly, as a column of its own. The second is small in a small
/// cell. So nodes can be thin across the queries' boundaries and long in other directions, which is
/// why a cell's conflict list is searched faster than the same objects in the tree of all.
struct SampleFit {
  std::vector<double> anchor;
  /// How much a unit of each column changes a level's value. Nodes are split along the column whose
  /// extent matters most.
  std::vector<double> weights;
};

/// Also sets the samples to the anchor. With too few samples there is no anchor.
template <class Real>
SampleFit fit_to_samples(const Conditions<Real>& conditions, std::span<const Id> rows,
                         std::span<Probe<Real>* const> samples, bool wants_anchor);

}  // namespace exact4::detail::multilevel
