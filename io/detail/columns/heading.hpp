#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <exact4/io/detail/columns/line_cells.hpp>
#include <exact4/io/detail/columns/plan.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/read.hpp>

namespace exact4::detail::columns {

/// The line that names a table's columns, and how the rows below it are to be read.
struct Heading {
  std::size_t line_number = 0;
  bool is_comment = false;
  std::vector<Column> columns;
  Cut cut = Cut::blanks;
  Plan plan;
  /// Whether the plan takes every cell in turn, so that the names change nothing.
  bool changes_nothing = false;
  /// Whether only comments come before the first row of numbers.
  bool is_data_first = false;
};

/// Looks among the rows and comments above the first row of numbers. A comment counts only if it
/// names coordinates, and has a name for each column. Throws FileError for names that contradict
/// the layout or the first row. The text has been decoded.
std::optional<Heading> find_heading(const Source& source, const RowLayout& layout,
                                    const ReadOptions& options);

}  // namespace exact4::detail::columns
