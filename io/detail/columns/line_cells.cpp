#include <exact4/io/detail/columns/line_cells.hpp>

#include <algorithm>
#include <utility>

#include <exact4/io/detail/table_row.hpp>
#include <exact4/io/detail/text.hpp>

namespace exact4::detail::columns {
namespace {

/// Within a cell, a quote is written twice.
std::size_t closing_quote(std::string_view line, std::size_t opening) {
  const char quote = line[opening];
  std::size_t at = line.find(quote, opening + 1);
  while (at != npos && at + 1 < line.size() && line[at + 1] == quote) at = line.find(quote, at + 2);
  return at;
}

void split_at(char separator, std::string_view line, LineCells& cells) {
  for (std::size_t start = 0; start <= line.size();) {
    start = std::min(line.find_first_not_of(' ', start), line.size());
    std::size_t end = std::min(line.find(separator, start), line.size());
    std::string_view text = line.substr(start, end - start);
    // An apostrophe may start a word, as in 's-Hertogenbosch, so it only quotes within its cell.
    if (text.starts_with('"') || (text.starts_with('\'') && closing_quote(text, 0) != npos)) {
      const std::size_t close = closing_quote(line, start);
      cells.is_open = close == npos;
      const std::size_t after = std::min(line.find(separator, close), line.size());
      if (cells.is_open || trimmed(line.substr(close + 1, after - close - 1)).empty()) {
        text = line.substr(start + 1, close - start - 1);
      } else {
        text = line.substr(start, after - start);
      }
      end = after;
    }
    cells.texts.push_back(trimmed(text));
    start = end + 1;
  }
}

}  // namespace

void LineCells::split(std::string_view line, LineCut cut) {
  texts.clear();
  is_open = false;
  if (is_at_one_separator(cut)) {
    split_at(cut == LineCut::tabs ? '\t' : cut == LineCut::semicolons ? ';' : ',', line, *this);
    return;
  }
  TableRow row{std::move(texts)};
  row.split(line, cut == LineCut::blanks ? Comma::in_number : Comma::separates);
  texts = std::move(row.fields);
}

std::size_t LineCells::filled() const {
  std::size_t count = texts.size();
  while (count > 0 && texts[count - 1].empty()) --count;
  return count;
}

}  // namespace exact4::detail::columns
