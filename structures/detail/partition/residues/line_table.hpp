#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include <exact4/structures/detail/partition/residues/field.hpp>
#include <exact4/structures/index.hpp>

namespace exact4::detail::partition {

/// The prime of the rows. Ten products of two residues fit in 31 bits.
inline constexpr int row_prime = 29'303;

/// Some lines or flats, in the order of a sieve.
struct ResidueList {
  std::vector<Id> ids;
  std::vector<ResidueRow> rows;
  /// Each coefficient of their charts' forms.
  std::array<std::array<std::vector<std::uint16_t>, 3>, 2> forms;
};

/// Writes the cell in which each of the list's shapes from `first` on meets a slice, if it does.
void find_cells(const ResidueList& list, std::size_t first, int prime, const Field::Triple& slice,
                std::span<std::uint16_t> cells);

/// The lines of one slice by their cells, laid out for vector code.
class LineTable {
 public:
  static constexpr std::size_t width = 16;

  struct alignas(64) Block {
    /// Each lane has two neighbouring coordinates in each of five rows.
    std::array<std::array<std::int16_t, 2 * width>, 5> pairs;
  };
  struct Cell {
    std::uint32_t first_block;
    std::uint32_t size;
  };
  /// Takes the positions of a flat and a line in their lists.
  using Visitor = std::function<void(std::size_t flat, std::size_t line)>;

  /// Line positions[i] of the list goes to cells[i].
  void fill(const ResidueList& lines, std::span<const std::uint32_t> positions,
            std::span<const std::uint16_t> cells, std::size_t cell_count);

  /// Sets the flat rows[i] against the lines of cells[i], and visits the pairs whose determinant
  /// is 0 modulo row_prime. Returns how many it has tested.
  std::uint64_t match(std::span<const ResidueRow> rows, const std::uint16_t* cells,
                      const Visitor& visit) const;

  const Block* blocks() const { return blocks_.data(); }
  const Cell* cells() const { return cells_.data(); }
  std::size_t position(std::size_t block, std::size_t lane) const {
    return positions_[block * width + lane];
  }

 private:
  std::vector<Cell> cells_;
  std::vector<Block> blocks_;
  std::vector<std::uint32_t> positions_;
};

}  // namespace exact4::detail::partition
