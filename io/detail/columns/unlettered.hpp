#pragma once

#include <exact4/io/detail/columns/names.hpp>
#include <exact4/io/detail/number_table.hpp>

// Steps 3 and 4 of plan.hpp: the columns of a row where no points have lettered axes.
namespace exact4::detail::columns {

/// Nothing unless there are enough of x1, x2, ... for a row, perhaps with a w or t.
ColumnList by_numbers(const Names& names, const RowLayout& layout);

/// Throws ArgumentError if a name speaks against its place.
ColumnList by_position(const Names& names, const RowLayout& layout);

}  // namespace exact4::detail::columns
