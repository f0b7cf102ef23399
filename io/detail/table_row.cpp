#include <exact4/io/detail/table_row.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>
#include <utility>

#include <exact4/io/detail/text.hpp>

namespace exact4::detail {
namespace {

bool is_quote(char c) { return c == '"' || c == '\''; }

/// How far to step from a byte that is no separator without passing one. It tests eight bytes at
/// once, using that blanks and the comma come before '-' in ASCII.
std::size_t ordinary_bytes(std::string_view text) {
  constexpr std::uint64_t ones = 0x0101010101010101;
  std::uint64_t word = 0;
  if (text.size() < sizeof word) return 1;
  std::memcpy(&word, text.data(), sizeof word);
  const auto bytes_below = [](std::uint64_t bytes, std::uint64_t bound) {
    return (bytes - ones * bound) & ~bytes & (ones * 0x80);
  };
  const std::uint64_t stops = bytes_below(word, '-') | bytes_below(word ^ (ones * ';'), 1);
  if (stops == 0) return sizeof word;
  if (std::endian::native != std::endian::little) return 1;
  return std::max<std::size_t>(1, static_cast<std::size_t>(std::countr_zero(stops)) / 8);
}

std::string_view without_sign(std::string_view text) {
  return text.substr(text.starts_with('-') || text.starts_with('+') ? 1 : 0);
}

bool marks_missing_number(std::string_view field) {
  constexpr std::array<std::string_view, 9> marks{"nan",  "inf",  "infinity", "na",     "n/a",
                                                  "<na>", "null", "none",     "missing"};
  return std::ranges::any_of(
      marks, [&](std::string_view mark) { return equal_ignoring_case(without_sign(field), mark); });
}

/// As 2024-01-31, 31/01/2024, 12:30 and 600-cell are; but not 1.5-2.5, where fixed columns have run
/// together.
bool is_date_or_name(std::string_view field) {
  const auto hyphen = [](char left, char right) { return is_digit(left) && right == '-'; };
  return field.find(':') != std::string_view::npos || std::ranges::count(field, '/') > 1 ||
         (std::ranges::adjacent_find(field, hyphen) != field.end() &&
          field.find('.') == std::string_view::npos);
}

/// Whether nothing but tabs stands between the fields, so that two in a row enclose an empty one.
bool is_cut_by_tabs(std::string_view line, Comma comma) {
  if (line.find('\t') == npos || line.find(';') != npos) return false;
  if (comma == Comma::separates && line.find(',') != npos) return false;
  line = trimmed(line);
  for (std::size_t at = line.find(' '); at != npos; at = line.find(' ', at)) {
    const std::size_t before = at - 1;
    at = line.find_first_not_of(' ', at);
    if (line[before] != '\t' && line[at] != '\t') return false;
  }
  return true;
}

}  // namespace

void TableRow::split(std::string_view line, Comma comma) {
  const char other_separator = is_cut_by_tabs(line, comma) ? '\t'
                               : comma == Comma::separates ? ','
                                                           : ';';
  const auto is_separator = [&](char c) { return c == ';' || c == other_separator; };
  const auto ends_field = [&](char c) { return is_separator(c) || is_blank(c); };
  fields.clear();
  indent = 0;
  bool after_field = false;
  for (std::size_t at = 0; at < line.size();) {
    if (ends_field(line[at])) {
      if (is_separator(line[at])) {
        if (!after_field) fields.emplace_back();
        after_field = false;
      }
      ++at;
      continue;
    }
    after_field = true;
    const std::size_t close = is_quote(line[at]) ? line.find(line[at], at + 1) : line.npos;
    if (close != line.npos && (close + 1 == line.size() || ends_field(line[close + 1]))) {
      fields.push_back(trimmed(line.substr(at + 1, close - at - 1)));
      at = close + 1;
      continue;
    }
    const std::size_t start = at;
    while (at < line.size() && !ends_field(line[at])) at += ordinary_bytes(line.substr(at));
    fields.emplace_back(&line[start], at - start);
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  while (indent < fields.size() && fields[indent].empty()) ++indent;
  fields.erase(fields.begin(), fields.begin() + static_cast<std::ptrdiff_t>(indent));
}

bool TableRow::counts_columns() const {
  for (std::size_t column = 0; column < fields.size(); ++column) {
    if (fields[column] != std::to_string(column)) return false;
  }
  return fields.size() > 1;
}

std::size_t TableRow::number_like_fields() const {
  return static_cast<std::size_t>(std::ranges::count_if(fields, may_be_number));
}

bool TableRow::is_words() const {
  const auto filled = std::ranges::count_if(fields, [](auto field) { return !field.empty(); });
  return 2 * number_like_fields() <= static_cast<std::size_t>(filled);
}

PlainTypography::PlainTypography(const SourceFile& source)
    : is_needed_(source.holds('\xe2') || source.holds('\xa0')) {}

std::string_view PlainTypography::copy_of(std::string_view line) {
  constexpr std::array<std::pair<std::string_view, char>, 5> substitutes{{
      {"\u2212", '-'},
      {"\u2013", '-'},
      {"\u202f", ' '},
      {"\u2009", ' '},
      {"\u00a0", ' '},
  }};
  copy_.clear();
  while (!line.empty()) {
    const auto found = std::ranges::find_if(
        substitutes, [&](const auto& entry) { return line.starts_with(entry.first); });
    copy_ += found != substitutes.end() ? found->second : line.front();
    line.remove_prefix(found != substitutes.end() ? found->first.size() : 1);
  }
  return copy_;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

bool may_be_number(std::string_view field) {
  // The last two are the no-break space and the dash of Windows' code pages, and start no UTF-8.
  const std::size_t start = field.find_first_not_of("+-.,=$([{\"'\xa0\x96");
  return marks_missing_number(field) ||
         (start != std::string_view::npos && is_digit(field[start]) && !is_date_or_name(field));
}

bool has_several(std::string_view field) {
  const auto commas = std::ranges::count(field, ',');
  return field.find_first_of(" \t;") != std::string_view::npos ||
         commas > (contains(field, '.') ? 0 : 1);
}

std::string_view unquoted_row(std::string_view line) {
  if (line.empty() || !is_quote(line.front())) return line;
  const std::size_t close = line.find(line.front(), 1);
  if (close == line.npos || line.find_first_not_of(" \t,;", close + 1) != line.npos) return line;
  const std::string_view inside = line.substr(1, close - 1);
  return has_several(inside) || !may_be_number(inside) ? inside : line;
}

bool could_group_thousands(std::string_view number, char mark) {
  number = without_sign(number);
  if (number.size() < 5 || number.size() > 7 || number.front() == '0') return false;
  return number[number.size() - 4] == mark &&
         static_cast<std::size_t>(std::ranges::count_if(number, is_digit)) == number.size() - 1;
}

}  // namespace exact4::detail
