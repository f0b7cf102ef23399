#include <exact4/io/detail/table.hpp>

#include <memory>
#include <optional>
#include <string>

#include <exact4/io/detail/columns/named_rows.hpp>
#include <exact4/io/detail/false_comments.hpp>
#include <exact4/io/detail/table_header.hpp>
#include <exact4/io/detail/table_numbers.hpp>
#include <exact4/io/detail/table_row.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/detail/text_cursor.hpp>
#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t most_title_rows = 10'000;

std::string numbers(std::size_t count) {
  return std::to_string(count) + (count == 1 ? " number" : " numbers");
}

bool is_mixed_number(std::string_view whole, std::string_view fraction) {
  return whole.find_first_not_of("+-0123456789") == npos && !fraction.empty() &&
         fraction.find_first_not_of("/0123456789") == npos && contains(fraction, '/');
}

/// For a table whose fields are its numbers, in order.
class TableReader {
 public:
  TableReader(const SourceFile& source, const RowLayout& layout, const ReadOptions& options)
      : source_(source), layout_(layout), options_(options), cursor_(source, options) {}

  /// For a piece of a table whose first row is read.
  TableReader(const TableReader& whole, const TextCursor& piece)
      : source_(whole.source_),
        layout_(whole.layout_),
        options_(whole.options_),
        cursor_(piece),
        numbers_(whole.numbers_, cursor_),
        plain_(whole.plain_),
        has_commas_(whole.has_commas_),
        comma_(whole.comma_),
        indent_(whole.indent_) {
    table_.width = whole.table_.width;
  }

  NumberTable read() {
    if (source_.holds('#')) refuse_spreadsheet_errors(source_.name, source_.bytes);
    if (!find_first_data_row()) return std::move(table_);
    start_table();
    append_row();
    read_rows_ahead();
    while (next_row()) append_row();
    numbers_.refuse_doubt();
    return std::move(table_);
  }

 private:
  void read_rows_ahead() {
    const TableReader model(*this, cursor_);
    const auto read_piece = [&model](TextCursor& piece) {
      auto reader = std::make_unique<TableReader>(model, piece);
      reader->table_.nearest.reserve(piece.bytes_left() / 16);
      while (reader->next_row()) reader->append_row();
      piece = reader->cursor_;
      return reader;
    };
    cursor_.read_ahead(read_piece, [&](std::unique_ptr<TableReader> piece) {
      // Later pieces do not know what this one has found out about commas.
      if (piece->comma_ != comma_) return false;
      numbers_.take_marks(piece->numbers_, cursor_.line_number());
      table_.append(std::move(piece->table_), cursor_.line_number());
      return true;
    });
  }

  /// Moves to the next row that is not empty.
  bool next_row() {
    while (cursor_.next_line()) {
      line_ = plain_(cursor_.rest_of_line());
      row_.split(line_, comma_.value_or(Comma::separates));
      // A spreadsheet that took the whole row for one cell writes it in one pair of quotes.
      if (row_.fields.size() == 1 && (!layout_.allows(1) || has_several(row_.fields.front()))) {
        line_ = row_.fields.front();
        row_.split(line_, comma_.value_or(Comma::separates));
      }
      if (!row_.fields.empty()) return true;
    }
    return false;
  }

  bool find_first_data_row() {
    std::size_t rows_above = 0;
    std::size_t names_above = 0;
    std::ptrdiff_t separators_above = 0;
    for (; next_row(); ++rows_above) {
      if (options_.header == Header::absent) return true;
      if (rows_above > most_title_rows) {
        cursor_.fail("no row of numbers after " + std::to_string(most_title_rows) +
                     " rows of words, and not a known mesh format");
      }
      if (row_.fields.size() == 2 && row_.fields[1] == "*" && row_.number_like_fields() == 1) {
        cursor_.fail(excerpt(row_.fields[0]) +
                     " is a common factor, as MATLAB displays one; save "
                     "the table with writematrix");
      }
      const bool is_declared = options_.header == Header::present;
      const auto separators =
          std::ranges::count_if(line_, [](char c) { return contains(",;\t", c); });
      const bool is_under_names =
          row_.fields.size() == names_above && separators == separators_above;
      if (row_.counts_columns() && !is_under_names) {
        if (!is_declared) {
          cursor_.fail(
              "the first row is 0, 1, 2, ..., which may be column names, as pandas writes "
              "them; say --header if it is, or --no-header if it is data");
        }
      } else if (is_declared && rows_above == 0) {
        if (!row_.is_words()) {
          table_.warnings.push_back("line " + std::to_string(cursor_.line_number()) +
                                    " looks like data, but --header makes it the header");
        }
      } else if (!row_.is_words()) {
        return true;
      }
      header_rows_.add(cursor_.line_number(), line_, row_);
      names_above = row_.fields.size();
      separators_above = separators;
    }
    if (rows_above == 0) return false;
    if (rows_above > 1 || !layout_.allows(names_above) || header_rows_.has_numbers()) {
      cursor_.fail("no row of numbers, and not a known mesh format");
    }
    return false;
  }

  void start_table() {
    settle_comma();
    table_.width = row_.fields.size();
    first_line_ = cursor_.line_number();
    indent_ = row_.indent;
    if (contains(line_, ';')) numbers_.note_semicolons();
    // Later rows cannot grow unnoticed, so only this one can be misread in that way.
    refuse_spaced_numbers();
    if (!layout_.allows(table_.width)) {
      const bool may_have_label = layout_.allows(table_.width - 1);
      for (const std::string_view field : row_.fields) {
        if (!may_have_label || field.empty()) numbers_.read(field);
      }
      const char* hint = table_.width == 1 ? "; if it is a header, say --header"
                         : may_have_label
                             ? "; if one column is an index or a label, name the columns"
                             : "";
      cursor_.fail("this row has " + std::to_string(table_.width) +
                   (table_.width == 1 ? " field" : " fields") + ", but a row needs " +
                   layout_.description + hint);
    }
    header_rows_.check(source_.name, line_, row_);
    std::vector<double>& nearest = table_.nearest;
    nearest.reserve(std::min(source_.most_lines() * table_.width, source_.bytes.size() / 2 + 1));
    prefer_huge_pages(nearest.data(), nearest.capacity() * sizeof(double));
  }

  /// The first row of numbers with a comma outside quotes decides what all such commas are.
  void settle_comma() {
    if (comma_ || !has_commas_ || !contains(line_, ',')) return;
    TableRow joined;
    joined.split(line_, Comma::in_number);
    if (joined.fields == row_.fields) return;
    comma_ = has_decimal_commas(joined) ? Comma::in_number : Comma::separates;
    if (comma_ == Comma::in_number) row_ = std::move(joined);
  }

  bool has_decimal_commas(const TableRow& joined) const {
    const auto could_be_one_number = [](std::string_view field) {
      const std::size_t comma = field.find(',');
      return comma == npos ||
             (comma == field.rfind(',') && comma + 1 < field.size() && is_digit(field[comma + 1]));
    };
    if (joined.fields.size() < 2 || !std::ranges::all_of(joined.fields, could_be_one_number)) {
      return false;
    }
    if (line_.find_first_of(";\t") != npos) return true;
    // Between spaces, "1,5 2,5" is two numbers or four, and only the lengths of the rows can tell.
    if (table_.width != 0) return joined.fields.size() == table_.width;
    if (!layout_.allows(joined.fields.size())) return false;
    if (!layout_.allows(row_.fields.size())) return true;
    TableRow later;
    for (TextCursor ahead = cursor_; ahead.next_line();) {
      later.split(ahead.rest_of_line(), Comma::separates);
      if (!later.fields.empty() && later.fields.size() != row_.fields.size()) return true;
    }
    cursor_.fail("this row is ambiguous: " + numbers(joined.fields.size()) +
                 " with decimal commas, or " + numbers(row_.fields.size()) +
                 "; use decimal points, or separate the numbers with semicolons or tabs");
  }

  /// In "1 234;5 1/2" the spaces are within numbers, and reading them as separators doubles the
  /// row.
  void refuse_spaced_numbers() const {
    for (std::size_t column = 0; column + 1 < row_.fields.size(); ++column) {
      const std::string_view head = row_.fields[column];
      const std::string_view tail = row_.fields[column + 1];
      if (head.empty() || tail.data() != head.data() + head.size() + 1) continue;
      const auto start = static_cast<std::size_t>(head.data() - line_.data());
      const std::size_t end = start + head.size() + 1 + tail.size();
      const std::string_view both = line_.substr(start, end - start);
      const auto is_wall = [&](std::size_t at) {
        return at >= line_.size() || contains(";,\t", line_[at]);
      };
      const std::size_t before = start == 0 ? npos : line_.find_last_not_of(' ', start - 1);
      if (row_.fields.size() <= 2 || !is_wall(before) ||
          !is_wall(line_.find_first_not_of(' ', end)))
        continue;
      if (could_group_thousands(both.substr(0, both.find_first_of(".,")), ' '))
        cursor_.fail(excerpt(both) + " may have a thousands separator; save the table without");
      if (both[head.size()] == ' ' && is_mixed_number(head, tail)) {
        cursor_.fail(excerpt(both) +
                     " may be one mixed number; write it as p/q, or if it is two, "
                     "use one kind of separator");
      }
    }
  }

  void append_row() {
    settle_comma();
    if (layout_.keeps_lines) table_.lines.push_back(cursor_.line_number());
    for (const std::string_view field : row_.fields) table_.push_back(numbers_.read(field));
    if (row_.fields.size() != table_.width) {
      refuse_spaced_numbers();
      cursor_.fail("this row has " + numbers(row_.fields.size()) + ", but line " +
                   std::to_string(first_line_) + " has " + std::to_string(table_.width));
    }
    if (row_.indent != indent_) {
      cursor_.fail("this row starts in another column than line " + std::to_string(first_line_));
    }
  }

  const SourceFile& source_;
  const RowLayout& layout_;
  const ReadOptions& options_;
  TextCursor cursor_;
  NumberTable table_;

  TableNumbers numbers_{source_, cursor_};
  PlainTypography plain_{source_};
  bool has_commas_ = source_.holds(',');
  std::optional<Comma> comma_;
  HeaderRows header_rows_{options_.header == Header::present};
  std::size_t first_line_ = 0;
  std::size_t indent_ = 0;

  std::string_view line_;
  TableRow row_;
};

/// MATLAB's comments start with %. Only those at the top count: further down it may start a label.
std::string with_hash_comments(std::string_view text) {
  std::string copy(text);
  for (std::size_t at = 0; at < copy.size() && copy[at] == '%';) {
    while (at < copy.size() && copy[at] == '%') copy[at++] = '#';
    at = copy.find_first_not_of(" \t\r\n", copy.find_first_of("\r\n", at));
  }
  return copy;
}

}  // namespace

NumberTable read_text_table(const SourceFile& source, const RowLayout& layout,
                            const ReadOptions& options) {
  if (source.bytes.starts_with('%')) {
    // They are the header, so --header must not take a row of numbers as well.
    ReadOptions settled = options;
    if (options.header == Header::present) settled.header = Header::automatic;
    return read_text_table({source.name, with_hash_comments(source.bytes)}, layout, settled);
  }
  const std::optional<columns::Heading> heading = columns::find_heading(source, layout, options);
  if (!heading) return TableReader(source, layout, options).read();
  ReadOptions settled = options;
  if (heading->is_data_first) settled.header = Header::absent;
  RowLayout named = layout;
  if (heading->plan.dimension != 0) {
    named.widths = {heading->plan.sources.size()};
    named.description = "the " + numbers(named.widths[0]) + " that line " +
                        std::to_string(heading->line_number) + " names";
  }
  NumberTable table = heading->changes_nothing
                          ? TableReader(source, named, settled).read()
                          : columns::read_named_rows(source, *heading, layout, options);
  table.dimension = heading->plan.dimension;
  for (const std::size_t column : heading->plan.sources) {
    table.names.push_back(heading->columns[column].name);
  }
  return table;
}

}  // namespace exact4::detail
