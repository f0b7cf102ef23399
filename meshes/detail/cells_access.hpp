#pragma once

#include <cstddef>

#include <exact4/meshes/cells.hpp>

namespace exact4::detail {

struct CellsAccess {
  /// Whether simplex i is cell i.
  static bool is_trivial(const Cells& cells) { return cells.is_trivial_; }
  static bool is_scattered(const Cells& cells) { return cells.is_scattered_; }
  /// Reorders the simplices so that their cells never descend, as the two below need.
  static void gather(Cells& cells, Shapes& simplices);
  /// How many simplices the cells before this one have.
  static std::size_t first_simplex(const Cells& cells, std::size_t cell);
  /// The cells from `first` on, at most `count`. They and their simplices count from 0.
  static Cells slice(const Cells& cells, std::size_t first, std::size_t count);
};

}  // namespace exact4::detail
