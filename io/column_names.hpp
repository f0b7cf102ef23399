#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

// For tables in memory, such as data frames: the rules by which the readers of files tell from the
// columns' names which is which coordinate. docs/formats.md states them.
namespace exact4 {

struct TableColumn {
  std::string name;
  /// Whether it holds text, and not numbers. In a file, its first cell decides.
  bool has_text = false;
};

/// What a row is to hold.
struct RowContent {
  /// Eight points are those of a MovingPair. 0 takes any simplex of R^4, whatever the dimension.
  std::size_t points = 0;
  std::size_t dimension = 4;
  /// Whether its one point is a velocity, which may stand beside a position.
  bool is_velocity = false;
};

/// For each number of a row, the position of its column; nothing for a z or w that is 0. If the
/// names say nothing, these are the columns of numbers in order, however many that is. Throws
/// ArgumentError if the names contradict `content` or leave a doubt, and for dimension 0.
std::vector<std::optional<std::size_t>> coordinate_columns(std::span<const TableColumn> columns,
                                                           const RowContent& content = {});

/// The columns that read_cloud_file() would take, for this dimension or 0.
std::vector<std::size_t> cloud_columns(std::span<const TableColumn> columns,
                                       std::size_t dimension = 0);
/// Those that read_halfspaces() would take.
std::vector<std::size_t> halfspace_columns(std::span<const TableColumn> columns);

}  // namespace exact4
