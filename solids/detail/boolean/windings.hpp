#pragma once

#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/solid.hpp>

// Step 1 of mesher.hpp. Crossing a wall changes the winding number of each operand by one for each
// of its tetrahedra there, so one search through the cells finds them all.
namespace exact4::detail {

inline bool is_filled(const Solid& solid, int winding) {
  return (solid.fill() == Fill::nonzero ? winding : winding % 2) != 0;
}

/// The operands that wind round a cell, ascending, each with its winding number.
using Windings = std::vector<std::pair<std::uint32_t, int>>;

int winding_of(const Windings& windings, std::uint32_t operand);

/// By cell. Each operand's tetrahedra must be closed; if they are not also oriented, only the
/// parity of its numbers has a meaning.
std::vector<Windings> wind_cells(const Arrangement& arrangement,
                                 const std::function<std::uint32_t(Id)>& operand_of);

}  // namespace exact4::detail
