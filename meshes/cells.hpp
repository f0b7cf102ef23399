#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <exact4/structures/index.hpp>
#include <exact4/structures/pairs.hpp>

// Queries that are answered for cells, each the union of some simplices, such as the polyhedra of a
// 4OFF file. Cells that do not match the given shapes in number get an ArgumentError, and so does
// the wrong kind of Pairs.
namespace exact4 {

/// Simplices grouped into cells. A cell may be empty, and its ids need not be consecutive.
class Cells {
 public:
  /// Each of this many simplices is a cell.
  explicit Cells(std::size_t simplex_count);
  /// Takes the cell of each simplex, or nothing if each is a cell of its own, as FileInfo has them.
  /// Throws ArgumentError if one reaches `cell_count`.
  Cells(std::vector<Id> cell_of_simplex, std::size_t cell_count);

  std::size_t size() const noexcept { return size_; }
  std::size_t simplex_count() const noexcept { return is_trivial_ ? size_ : cell_of_.size(); }
  /// Throws ArgumentError past the last simplex.
  Id cell_of(std::size_t simplex) const;
  /// Whether simplex i is cell i.
  bool is_trivial() const noexcept { return is_trivial_; }
  /// Whether cell_of() ever descends.
  bool is_scattered() const noexcept { return is_scattered_; }

  // For answering some cells at a time. The last two throw ArgumentError for scattered cells.

  /// Reorders the simplices so that their cells are not scattered.
  void gather(Shapes& simplices);
  /// How many simplices the cells before this one have.
  std::size_t first_simplex(std::size_t cell) const;
  /// The cells from `first` on, at most `count`. They and their simplices count from 0.
  Cells slice(std::size_t first, std::size_t count) const;

 private:
  std::vector<Id> cell_of_;
  std::size_t size_;
  bool is_trivial_;
  bool is_scattered_ = false;
};

// One answer for each cell of the queries.

/// Whether it meets any object.
std::vector<bool> detect_by_cell(const Index& index, const Shapes& queries,
                                 const Cells& query_cells, const Progress& progress = {});
/// How many cells of the objects it meets.
std::vector<std::size_t> count_by_cell(const Index& index, const Cells& object_cells,
                                       const Shapes& queries, const Cells& query_cells,
                                       const Progress& progress = {});
/// The cells of the objects that it meets, ascending.
std::vector<std::vector<Id>> report_by_cell(const Index& index, const Cells& object_cells,
                                            const Shapes& queries, const Cells& query_cells,
                                            const Progress& progress = {});

/// For each segment or ray: the least t, and the least cell there.
std::vector<std::optional<Hit>> first_hit_by_cell(const Index& index, const Cells& object_cells,
                                                  const Shapes& paths,
                                                  const Progress& progress = {});

/// For Pairs::between: the pairs of an object cell and a query cell that meet, sorted.
std::vector<std::pair<Id, Id>> pairs_by_cell(const Pairs& pairs, const Cells& object_cells,
                                             const Cells& query_cells,
                                             const Progress& progress = {});
/// For Pairs::within and Pairs::improper: the cells i < j that hold such a pair between them,
/// sorted.
std::vector<std::pair<Id, Id>> pairs_by_cell(const Pairs& pairs, const Cells& object_cells,
                                             const Progress& progress = {});

}  // namespace exact4
