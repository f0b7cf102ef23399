#pragma once

#include <span>
#include <vector>

#include <exact4/structures/detail/multilevel/conditions.hpp>

namespace exact4::detail::multilevel {

/// How the dual trees of one cell are fitted to its queries.
///
/// A level is linear in the coefficients, so its value is that for a central query, the anchor,
/// plus that for the difference. Nodes bound the first as a column of its own. The smaller the
/// cell, the less the other columns matter, and the flatter the nodes can lie along the queries'
/// boundaries. This is why a short conflict list is searched faster than the same objects in a
/// larger tree.
struct SampleFit {
  std::vector<double> anchor;
  /// How much a unit of each column of a row changes a level's value.
  std::vector<double> weights;
};

/// Also aims the samples at the anchor.
template <class Real>
SampleFit fit_to_samples(const Conditions<Real>& conditions, std::span<const Id> rows,
                         std::span<Probe<Real>* const> samples, bool wants_anchor);

}  // namespace exact4::detail::multilevel
