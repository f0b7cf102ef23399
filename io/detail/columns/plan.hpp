#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <exact4/io/detail/columns/names.hpp>
#include <exact4/io/detail/number_table.hpp>

// Which column of a table is which number of a row, going by the columns' names. The first of these
// that the names fit decides:
//   1. the caller's own variables;
//   2. points, with the axes x, y, z, and w or t;
//   3. x1, x2, ..., which number the coordinates;
//   4. position, once indices and text are left out.
// Under the first three, all other columns are passed over.
namespace exact4::detail::columns {

struct ColumnPlan {
  /// The column of each number of a row.
  std::vector<std::size_t> sources;
  /// Whether the names say what the coordinates are, so that position did not decide.
  bool is_by_name = true;
  /// The coordinates of a simplex's point, if the names tell.
  std::size_t dimension = 0;
  /// Whether that is fewer than were expected, so that another column might have been one.
  bool lacks_axes = false;

  /// Whether it takes columns as they come, from this one on.
  bool is_in_order(std::size_t first_column = 0) const;
};

/// What speaks for and against words being the names of columns.
struct Evidence {
  std::size_t coordinates = 0;
  /// Those that name neither a coordinate nor an index.
  std::size_t others = 0;
  bool has_variables = false;
};

Evidence evidence_of(std::span<const TableColumn> columns, std::span<const std::string> variables);

/// Throws ArgumentError if the names contradict the layout, or leave a doubt. Only a plan by
/// position that takes every column may not fit the layout.
ColumnPlan plan_for(std::span<const TableColumn> columns, const RowLayout& layout,
                    std::span<const std::string> variables = {});

}  // namespace exact4::detail::columns
