#pragma once

#include <array>
#include <span>
#include <vector>

#include <exact4/structures/detail/aligned_floats.hpp>
#include <exact4/structures/detail/partition/prepared_objects.hpp>
#include <exact4/structures/detail/partition/query_state.hpp>

// The objects of each cell, packed in blocks of 16 for vector code, in two shared arrays.
namespace exact4::detail::partition {

/// Objects in a block, and children of a node in a tree of hyperplanes.
inline constexpr std::size_t lanes = 16;

/// Where a list lies in those arrays.
struct List {
  std::size_t count = 0;
  std::size_t first_id = 0;
  std::size_t first_float = 0;
};

/// The layout of a dual tree: a complete 16-way tree over hyperplanes as points of R^5. Level 0 has
/// blocks of their coefficients; entry i of each further level has the centre and the radii of a
/// box round block i of the level below. The last level is one block.
struct TreeLevels {
  static constexpr std::size_t plane_floats = 5 * lanes;
  static constexpr std::size_t box_floats = 10 * lanes;

  explicit TreeLevels(std::size_t count);

  std::size_t top = 0;
  std::array<std::size_t, 9> entries;
  std::array<std::size_t, 9> start;
  std::size_t floats = 0;
};

struct CellLists {
  /// The hyperplanes' coefficients are for coordinates relative to this point.
  std::array<float, 4> centre;
  /// The wide objects: a dual tree. A piece meets all whose hyperplanes it crosses, so whole
  /// subtrees are counted at once.
  List wide;
  /// The narrow thick objects: a dual tree, which can only rule them out, and then the blocks of
  /// their features, for the pair filter.
  List thick;
  /// The thin objects or the flats: blocks of PreparedObjects::row, which are scanned.
  List rows;
};

/// A cell with the ids of its objects, as the builders make it.
struct Cell {
  Box box;  ///< Holds the cell.
  CellContents contents;
};

/// The lists of many cells, laid out for vector code.
class PackedLists {
 public:
  /// The most pieces that go through a list together.
  static constexpr std::size_t max_pieces = 64;

  PackedLists() = default;
  PackedLists(const PreparedObjects& prepared, std::span<const Cell> cells);

  /// Hands over the cell's objects that meet each piece. The pieces must lie in the cell.
  /// The root's wide objects are left out if the queries have counted them.
  void search(std::size_t cell, std::span<const QueryPiece> pieces,
              std::span<QueryState> states) const;
  std::size_t bytes() const;

  /// About what these contents will take, without the part that every cell has.
  static std::size_t bytes_for(const PreparedObjects& prepared, const CellContents& contents);
  static constexpr std::size_t bytes_per_cell = 640;

  const CellLists& lists_of(std::size_t cell) const { return cells_[cell]; }
  const float* floats(const List& list) const { return floats_.data() + list.first_float; }
  const Id* ids(const List& list) const { return ids_.data() + list.first_id; }
  bool holds_flats() const { return holds_flats_; }

 private:
  void fill(const PreparedObjects& prepared, const Cell& cell, const CellLists& lists);

  std::vector<CellLists> cells_;
  std::vector<Id> ids_;
  AlignedFloats floats_;
  bool holds_flats_ = false;
};

}  // namespace exact4::detail::partition
