#pragma once

#include <cstddef>

#include <exact4/io/detail/text.hpp>

// Spreadsheets write '#' for other things than comments, and hiding those would misread a table.
namespace exact4::detail {

/// Throws FileError for a cell that holds a failed formula, in any language, or was too narrow for
/// its number.
void refuse_spreadsheet_errors(const Source& source);

/// Throws FileError if the line above the first row names `width` columns, the first of them "#".
void refuse_numbering_column(const Source& source, std::size_t first_line, std::size_t width);

}  // namespace exact4::detail
