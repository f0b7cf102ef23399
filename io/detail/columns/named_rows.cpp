#include <exact4/io/detail/columns/named_rows.hpp>

#include <set>
#include <string>

#include <exact4/io/detail/false_comments.hpp>
#include <exact4/io/detail/table_numbers.hpp>
#include <exact4/io/detail/table_row.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail::columns {
namespace {

class NamedRowReader {
 public:
  NamedRowReader(const SourceFile& source, const Heading& heading, const ReadOptions& options)
      : source_(source),
        heading_(heading),
        cursor_(source, options),
        numbers_(source, cursor_),
        plain_(source) {
    if (heading.cut == LineCut::semicolons) numbers_.note_semicolons();
  }

  NumberTable read(bool keeps_lines) {
    NumberTable table;
    table.width = heading_.plan.sources.size();
    const std::vector<std::size_t> only_text = columns_that_must_stay_text();
    const std::vector<std::size_t> passed_over = columns_passed_over();
    while (cursor_.line_number() < heading_.line_number) cursor_.next_whole_line();
    while (cursor_.next_whole_line()) {
      if (!cut_row()) continue;
      if (keeps_lines) table.lines.push_back(cursor_.line_number());
      for (const std::size_t column : heading_.plan.sources) {
        table.push_back(numbers_.read(cells_.texts[column]));
      }
      for (const std::size_t column : passed_over) refuse_summary(cells_.texts[column]);
      for (const std::size_t column : only_text) {
        if (!may_be_number(cells_.texts[column])) continue;
        cursor_.fail("the column " + excerpt(heading_.columns[column].name) +
                     " has text in its first row, but " + excerpt(cells_.texts[column]) +
                     " here, so it may be a coordinate or not");
      }
    }
    numbers_.refuse_doubt();
    return table;
  }

 private:
  std::vector<std::size_t> columns_passed_over() const {
    const std::set taken(heading_.plan.sources.begin(), heading_.plan.sources.end());
    std::vector<std::size_t> found;
    for (std::size_t k = 0; k < heading_.columns.size(); ++k) {
      if (!taken.contains(k)) found.push_back(k);
    }
    return found;
  }

  /// A spreadsheet's row of totals has numbers in the same columns as any other.
  void refuse_summary(std::string_view label) const {
    if (label.ends_with(':')) label.remove_suffix(1);
    for (const std::string_view word :
         {"total", "totals", "subtotal", "grand total", "sum", "summe", "average", "mean"}) {
      if (!equal_ignoring_case(label, word)) continue;
      cursor_.fail(excerpt(label) +
                   " seems to mark a summary of the other rows; remove the row, or if it is data, "
                   "give it another label");
    }
  }

  /// Those that would have been coordinates, had they started with a number.
  std::vector<std::size_t> columns_that_must_stay_text() const {
    std::vector<std::size_t> found;
    if (heading_.plan.is_by_name && !heading_.plan.lacks_axes) return found;
    for (std::size_t k = 0; k < heading_.columns.size(); ++k) {
      const auto& [name, has_text] = heading_.columns[k];
      if (has_text && !name.empty() && !names_index(name)) found.push_back(k);
    }
    return found;
  }

  /// False for a comment or an empty row.
  bool cut_row() {
    const std::string_view line = unquoted_row(plain_(cursor_.whole_line()));
    const std::string_view content = without_comment(line);
    const bool has_hash = content.size() < line.size();
    if (content.find_first_not_of(" \t\v\f,;\"") == std::string_view::npos) {
      if (!has_hash) return false;
      if (trimmed(content).empty()) {
        refuse_false_comment(line);
        return false;
      }
    }
    cells_.split(line, heading_.cut);
    if (cells_.is_open) cut_with_next_lines(line);
    if (has_hash && !has_hash_only_in_labels()) {
      refuse_spreadsheet_errors(source_.name, line, cursor_.line_number());
      cells_.split(content, heading_.cut);
    }
    if (cells_.filled() == 0) return false;
    if (!cells_.number(heading_.columns.size())) {
      cursor_.fail("this row has " + std::to_string(cells_.filled()) +
                   (cells_.filled() == 1 ? " cell" : " cells") + ", but line " +
                   std::to_string(heading_.line_number) + " names " +
                   std::to_string(heading_.columns.size()) + " columns");
    }
    return true;
  }

  /// As in "run #2" or #ff8000. Any other starts a comment.
  bool has_hash_only_in_labels() const {
    return cells_.number(heading_.columns.size()) &&
           std::ranges::none_of(heading_.plan.sources, [&](std::size_t column) {
             return contains(cells_.texts[column], '#');
           });
  }

  /// Where rows start with a label, "#7,0,0,0,0" may be a row.
  void refuse_false_comment(std::string_view line) {
    refuse_spreadsheet_errors(source_.name, line, cursor_.line_number());
    if (!heading_.columns[0].has_text || trimmed(line).starts_with("# ")) return;
    cells_.split(line, heading_.cut);
    if (!has_hash_only_in_labels()) return;
    cursor_.fail(
        "this line may be a comment, or a row whose label starts with #; put a space "
        "after the #, or the label in quotes");
  }

  /// A label in quotes may have line breaks.
  void cut_with_next_lines(std::string_view first) {
    const std::size_t first_line = cursor_.line_number();
    joined_ = first;
    for (auto quotes = std::ranges::count(first, '"'); quotes % 2 == 1;) {
      if (!cursor_.next_whole_line()) break;
      const std::string_view next = plain_(cursor_.whole_line());
      quotes += std::ranges::count(next, '"');
      joined_.append(" ").append(next);
    }
    cells_.split(joined_, heading_.cut);
    const auto is_badly_quoted = [](std::string_view cell) {
      return cell.starts_with('"') && !cell.starts_with("\"\"");
    };
    if (cells_.is_open || std::ranges::any_of(cells_.texts, is_badly_quoted)) {
      throw FileError(source_.name, first_line, "a cell opens a quote, and does not end with one");
    }
  }

  const SourceFile& source_;
  const Heading& heading_;
  TextCursor cursor_;
  TableNumbers numbers_;
  PlainTypography plain_;
  LineCells cells_;
  std::string joined_;
};

}  // namespace

NumberTable read_named_rows(const SourceFile& source, const Heading& heading,
                            const RowLayout& layout, const ReadOptions& options) {
  return NamedRowReader(source, heading, options).read(layout.keeps_lines);
}

}  // namespace exact4::detail::columns
