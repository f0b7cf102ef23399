#pragma once

#include <cstdint>

#include <exact4/meshes/detail/validation/filling.hpp>

// Two simplices *clash* if they meet outside their shared face. A *suspect* is tested against all
// that its box meets. In a boundary every simplex is one.
//
// In a filling, follow a point of two overlapping simplices through regular facets, until one of
// them has reached the rim. So each clash is found by starting there, and suspecting the neighbours
// of each simplex that clashes. Most of the rim can be cleared at once: along a *patch* of facets
// that are no folds, clash with no others of the rim, and join in twos, the number of simplices
// just outside is constant. One point tells whether that is 0.
namespace exact4::detail::validation {

/// Record the folded, overlapping and nonconforming pairs. False if `max_pairs` ended the search.
bool record_clashes(const Complex& boundary, std::uint64_t max_pairs, Record& record);
bool record_clashes(const Filling& filling, std::uint64_t max_pairs, Record& record);

}  // namespace exact4::detail::validation
