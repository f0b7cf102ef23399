#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include <exact4/io/detail/columns/line_cells.hpp>
#include <exact4/io/detail/columns/plan.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/read.hpp>

// Reading a table by the names of its columns, so that `id,x1,x2,y1,y2` and `ax ay bx by` give the
// same segments. The *heading* is the line of names. It is found by cutting each candidate line
// into *cells* in every way, until the names match the first row of numbers in count. Each name is
// then read as an axis and a *label*; names with one label are one point, and the labels put the
// points in order. The outcome is a *plan*: the column of each number of a row.
//
//   line_cells     the ways to cut a line
//   heading        finds the line of names
//   spelling       one name, as an axis and a label
//   named_points   labels as points, their roles and their order
//   names          what a heading's names say together
//   plan           the rules that choose the columns, or refuse
//   named_rows     reads the rows by the plan
namespace exact4::detail::columns {

/// The line that names a table's columns, and how the rows below it are to be read.
struct Heading {
  std::size_t line_number = 0;
  bool is_comment = false;
  std::vector<TableColumn> columns;
  LineCut cut = LineCut::blanks;
  ColumnPlan plan;
  /// Whether the plan takes every cell in turn, so that the names change nothing.
  bool changes_nothing = false;
  /// Whether only comments come before the first row of numbers.
  bool is_data_first = false;
};

/// Looks among the rows and comments above the first row of numbers. A comment counts only if it
/// names coordinates, and has a name for each column. Throws FileError for names that contradict
/// the layout or the first row. The text has been decoded.
std::optional<Heading> find_heading(const SourceFile& source, const RowLayout& layout,
                                    const ReadOptions& options);

}  // namespace exact4::detail::columns
