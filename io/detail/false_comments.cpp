#include <exact4/io/detail/false_comments.hpp>

#include <algorithm>
#include <string_view>

#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

bool is_one_of(char c, std::string_view set) { return set.find(c) != npos; }

/// As in N/A, DIV/0!, WERT! and their kin in other scripts.
bool is_in_capitals(std::string_view word) {
  const auto is_small = [](char c) { return c >= 'a' && c <= 'z'; };
  return !word.empty() && (is_letter(word[0]) || static_cast<unsigned char>(word[0]) >= 0x80) &&
         std::ranges::none_of(word, is_small);
}

/// Whether the cell between these two texts is set off by separators in a row of numbers.
bool is_among_numbers(std::string_view before, std::string_view after) {
  const std::size_t last = before.find_last_not_of("\"'");
  if (last != npos && is_one_of(before[last], ",;")) return true;
  const std::size_t separator = after.find_first_not_of("\"'");
  if (separator == npos || !is_one_of(after[separator], ",;\t")) return false;
  const std::size_t next = after.find_first_not_of(" \"'+-.", separator + 1);
  return next != npos && (is_digit(after[next]) || after[next] == '#');
}

bool is_failed_cell(std::string_view before, std::string_view cell, std::string_view after) {
  if (cell.size() > 2 && cell.find_first_not_of('#') == npos)
    return is_among_numbers(before, after);
  if (!is_in_capitals(cell.substr(1))) return false;
  return cell == "#N/A" || is_one_of(cell.back(), "!?") || is_among_numbers(before, after);
}

}  // namespace

void refuse_spreadsheet_errors(const std::string& file, std::string_view text,
                               std::size_t first_line) {
  for (std::size_t at = text.find('#'); at != npos; at = text.find('#', text.find('\n', at))) {
    const std::string_view before = text.substr(0, at);
    const std::string_view cell = text.substr(at, text.find_first_of(" \t\r\n,;\"'", at) - at);
    if (!is_failed_cell(before, cell, text.substr(at + cell.size()))) continue;
    throw FileError(file, first_line + static_cast<std::size_t>(std::ranges::count(before, '\n')),
                    excerpt(cell) +
                        " is a spreadsheet's error, not a number; if it is a comment, put a space "
                        "after its #");
  }
}

}  // namespace exact4::detail
