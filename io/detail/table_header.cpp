#include <exact4/io/detail/table_header.hpp>

#include <algorithm>
#include <array>
#include <functional>

#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

constexpr std::string_view separators = ",;\t";

bool has_separators(std::string_view line) { return line.find_first_of(separators) != npos; }

std::vector<std::string> cells_of(std::string_view line) {
  constexpr std::string_view padding = " \"'";
  std::vector<std::string> cells;
  while (!line.empty()) {
    const std::string_view cell = line.substr(0, line.find_first_of(separators));
    line.remove_prefix(std::min(cell.size() + 1, line.size()));
    const std::size_t start = cell.find_first_not_of(padding);
    if (start == npos) continue;
    cells.emplace_back(cell.substr(start, cell.find_last_not_of(padding) + 1 - start));
  }
  return cells;
}

template <std::size_t Count>
bool is_among(std::string_view word, const std::array<std::string_view, Count>& words) {
  return std::ranges::any_of(words, [&](auto known) { return equal_ignoring_case(word, known); });
}

bool is_in_word(char c) { return is_letter(c) || static_cast<unsigned char>(c) >= 0x80; }

/// What a spreadsheet has made of a number: the date 2-Jan or Jan-32 of a fraction, or Err:502.
bool is_spoilt_number(std::string_view cell) {
  constexpr std::array<std::string_view, 12> months{"jan", "feb", "mar", "apr", "may", "jun",
                                                    "jul", "aug", "sep", "oct", "nov", "dec"};
  const std::size_t dash = cell.find('-');
  if (dash == npos) return cell.starts_with("Err:");
  return is_among(cell.substr(0, dash), months) || is_among(cell.substr(dash + 1), months);
}

/// As x1, p[0], v0.x and "y (mm)" are; but not ?, -a, pi/2, sqrt(2) or np.float64(1.0).
bool is_name(std::string_view cell) {
  constexpr std::array<std::string_view, 5> values{"pi", "np.pi", "math.pi", "true", "false"};
  if (std::ranges::none_of(cell, is_in_word) || is_among(cell, values)) return false;
  if (is_spoilt_number(cell)) return false;
  if (cell.starts_with('-') || cell.starts_with('+') || cell.starts_with('=')) return false;
  for (std::size_t at = cell.find_first_of("/*^+("); at != npos;
       at = cell.find_first_of("/*^+(", at + 1)) {
    const std::size_t operand = cell.find_first_not_of(" -.'\"", at + 1);
    if (operand != npos && is_digit(cell[operand])) return false;
  }
  return true;
}

}  // namespace

bool are_names(const std::vector<std::string>& cells) {
  const bool are_alike = std::ranges::adjacent_find(cells, std::not_equal_to{}) == cells.end();
  return std::ranges::all_of(cells, is_name) && (cells.size() == 1 || !are_alike);
}

void HeaderRows::add(std::size_t line_number, std::string_view line, const TableRow& row) {
  const bool is_vouched_for = is_declared_ && (rows_.empty() || row.counts_columns());
  rows_.push_back({line_number, row.indent, !is_vouched_for && row.number_like_fields() > 0,
                   has_separators(line), Texts(row.fields.begin(), row.fields.end()),
                   cells_of(line)});
}

bool HeaderRows::has_numbers() const { return std::ranges::any_of(rows_, &WordRow::has_numbers); }

void HeaderRows::check(const std::string& file, std::string_view data_line,
                       const TableRow& data) const {
  if (rows_.empty()) return;
  refuse_data(file, has_separators(data_line), data.fields.size());
  refuse_index(file, data);
}

void HeaderRows::refuse_data(const std::string& file, bool data_has_separators,
                             std::size_t width) const {
  const std::string as_long = "this row is as long as the rows of numbers, ";
  std::size_t names_line = 0;
  for (const WordRow& row : rows_) {
    const Texts& cells = row.cells.size() == width ? row.cells : row.fields;
    if (cells.size() != width) continue;
    const bool is_cut_like_data =
        data_has_separators ? row.cells.size() == width : !row.has_separators;
    if (is_cut_like_data && names_line != 0) {
      throw FileError(file, row.line_number,
                      as_long + "but has words in it, and line " + std::to_string(names_line) +
                          " names the columns already; if either is a remark, start it with #");
    }
    const bool mixes = row.has_numbers && row.fields.size() == width;
    if (mixes || (!is_declared_ && !are_names(cells))) {
      throw FileError(file, row.line_number,
                      as_long +
                          "but has words or formulas in it; if it is a title, start it "
                          "with # or say --header");
    }
    if (is_cut_like_data) names_line = row.line_number;
  }
}

void HeaderRows::refuse_index(const std::string& file, const TableRow& data) const {
  const WordRow& header = rows_.back();
  const Texts& names = header.has_separators ? header.cells : header.fields;
  const std::size_t width = data.fields.size();
  // R and aligned output leave no empty cell above the index; short names tell them from a title.
  const auto is_short = [](const std::string& name) { return name.size() <= 2; };
  const bool starts_count = data.fields[0] == "0" || data.fields[0] == "1";
  if (names.size() + 1 == width &&
      (header.indent > data.indent || (starts_count && std::ranges::all_of(names, is_short)))) {
    throw FileError(file, header.line_number,
                    "the first column has no name, so it may be an index; name it id, or name the "
                    "others x, y, z and w");
  }
}

}  // namespace exact4::detail
