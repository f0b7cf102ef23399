#pragma once

#include <cstdint>
#include <deque>
#include <set>
#include <vector>

#include <exact4/structures/detail/partition/curved/cut.hpp>

namespace exact4::detail::partition {

/// A zero set as sheets, each the graph of a function of the three variables other than `axis`.
/// A sheet is the union of the three-dimensional strata of a CAD in which the derivatives along
/// that axis have the same signs. By Thom's lemma it is as monotone as each of them.
struct Strata {
  /// A hyperplane is one sheet. If the CAD takes more steps than the budget, there is none.
  Strata(const Cut& cut, const Box& root, std::uint64_t cad_budget);

  std::size_t bytes() const;

  int axis = 0;
  /// The first, second and further derivatives, as long as they are not constant.
  std::deque<Cut> derivatives;
  /// The signs of the derivatives on each sheet.
  std::set<std::vector<Sign>> sheets;
};

}  // namespace exact4::detail::partition
