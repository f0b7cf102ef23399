#pragma once

#include <cstddef>
#include <string>
#include <string_view>

// Spreadsheets write '#' for other things than comments, and hiding those would misread a table.
namespace exact4::detail {

/// Throws FileError for a cell that holds a failed formula, in any language, or was too narrow for
/// its number.
void refuse_spreadsheet_errors(const std::string& file, std::string_view text,
                               std::size_t first_line = 1);

}  // namespace exact4::detail
