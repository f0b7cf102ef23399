#pragma once

#include <array>
#include <vector>

#include <exact4/solids/arrangement.hpp>

// The sets of two, three or four tetrahedra that have a point in common, without building their
// arrangement. Each set ascends, and so does the list; intersection() gives the common points.
// The input and the errors are those of an Arrangement.
namespace exact4 {

std::vector<std::array<Id, 2>> intersecting_pairs(const Shapes& tetrahedra,
                                                  const ArrangementOptions& options = {});
std::vector<std::array<Id, 3>> intersecting_triples(const Shapes& tetrahedra,
                                                    const ArrangementOptions& options = {});
std::vector<std::array<Id, 4>> intersecting_quadruples(const Shapes& tetrahedra,
                                                       const ArrangementOptions& options = {});

}  // namespace exact4
