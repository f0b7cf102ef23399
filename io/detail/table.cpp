#include <exact4/io/detail/table.hpp>

#include <array>
#include <optional>

#include <exact4/io/detail/false_comments.hpp>
#include <exact4/io/detail/table_header.hpp>
#include <exact4/io/detail/table_row.hpp>
#include <exact4/io/detail/text_cursor.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t npos = std::string_view::npos;
constexpr std::size_t most_title_rows = 10'000;

bool contains(std::string_view text, char c) { return text.find(c) != npos; }

std::string numbers(std::size_t count) {
  return std::to_string(count) + (count == 1 ? " number" : " numbers");
}

/// Whether a field in quotes is more than one number, even if that may have a decimal comma.
bool has_several(std::string_view field) {
  const auto commas = std::ranges::count(field, ',');
  return field.find_first_of(" \t;") != npos || commas > (contains(field, '.') ? 0 : 1);
}

bool is_mixed_number(std::string_view whole, std::string_view fraction) {
  return whole.find_first_not_of("+-0123456789") == npos && !fraction.empty() &&
         fraction.find_first_not_of("/0123456789") == npos && contains(fraction, '/');
}

/// Watches a file's decimal marks, to refuse a number whose mark may group thousands instead.
class DecimalMarks {
 public:
  void see(std::string_view field, const TextCursor& cursor) {
    for (Mark* mark : {&point_, &comma_}) {
      if (!contains(field, mark->symbol)) continue;
      if (!could_group_thousands(field, mark->symbol)) {
        mark->is_decimal = true;
      } else if (mark->doubtful_line == 0) {
        mark->doubtful_line = cursor.line_number();
        mark->doubtful_field = field;
      }
    }
  }

  /// Semicolons as separators are themselves a sign of decimal commas.
  void check(const std::string& file, bool has_semicolons,
             std::vector<std::string>& warnings) const {
    if (point_.seen() || !(comma_.is_decimal || has_semicolons)) comma_.refuse_doubt(file);
    if (comma_.seen()) point_.refuse_doubt(file);
    if (has_semicolons && point_.seen() && !point_.is_decimal) {
      warnings.push_back("the point in " + excerpt(point_.doubtful_field) + " on line " +
                         std::to_string(point_.doubtful_line) +
                         " is read as a decimal point, though it may group thousands");
    }
  }

 private:
  struct Mark {
    char symbol;
    bool is_decimal = false;
    std::size_t doubtful_line = 0;
    std::string doubtful_field = {};

    bool seen() const { return is_decimal || doubtful_line != 0; }
    void refuse_doubt(const std::string& file) const {
      if (doubtful_line == 0) return;
      throw FileError(file, doubtful_line,
                      excerpt(doubtful_field) +
                          " is ambiguous, as its mark may group thousands; save the table with "
                          "decimal points and no thousands separators");
    }
  };

  Mark point_{'.'};
  Mark comma_{','};
};

class TableReader {
 public:
  TableReader(const Source& source, const RowLayout& layout, const ReadOptions& options)
      : source_(source), layout_(layout), options_(options), cursor_(source, options) {}

  NumberTable read() {
    refuse_spreadsheet_errors(source_);
    survey();
    if (!find_first_data_row()) return std::move(table_);
    start_table();
    do {
      append_row();
    } while (next_row());
    marks_.check(source_.name, has_semicolons_, table_.warnings);
    return std::move(table_);
  }

 private:
  /// Most files are plain, and these let their rows skip the checks for the rest.
  void survey() {
    const std::string_view text = source_.bytes;
    has_commas_ = contains(text, ',');
    has_typography_ = contains(text, '\xe2') || contains(text, '\xa0');
    const bool has_quotes = contains(text, '"') || contains(text, '\'');
    may_have_decimal_commas_ = has_commas_ && (has_quotes || contains(text, ';') ||
                                               contains(text, ' ') || contains(text, '\t'));
  }

  /// The cursor's line, with the minus signs and spaces of word processors made plain.
  std::string_view plain_line() {
    if (!has_typography_) return cursor_.rest_of_line();
    constexpr std::array<std::pair<std::string_view, char>, 6> substitutes{{
        {"\xe2\x88\x92", '-'},
        {"\xe2\x80\x93", '-'},
        {"\xe2\x80\xaf", ' '},
        {"\xe2\x80\x89", ' '},
        {"\xc2\xa0", ' '},
        {"\xa0", ' '},
    }};
    line_copy_.clear();
    for (std::string_view rest = cursor_.rest_of_line(); !rest.empty();) {
      const auto found = std::ranges::find_if(
          substitutes, [&](const auto& entry) { return rest.starts_with(entry.first); });
      line_copy_ += found != substitutes.end() ? found->second : rest.front();
      rest.remove_prefix(found != substitutes.end() ? found->first.size() : 1);
    }
    return line_copy_;
  }

  /// Moves to the next row that is not empty.
  bool next_row() {
    while (cursor_.next_line()) {
      line_ = plain_line();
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
      const std::size_t axes = layout_.widths.empty() ? row_.fields.size() : layout_.point_width;
      if (layout_.allows(row_.fields.size()) && row_.names_axes_out_of_order(axes)) {
        table_.warnings.push_back(
            "the columns are read as " + std::string("x y z w", 2 * axes - 1) +
            " of each point in turn, but line " + std::to_string(cursor_.line_number()) +
            " names them in another order");
      }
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
    has_semicolons_ = contains(line_, ';');
    // Later rows cannot grow unnoticed, so only this one can be misread in that way.
    refuse_spaced_numbers();
    if (!layout_.allows(table_.width)) {
      const bool may_have_label = layout_.allows(table_.width - 1);
      for (const std::string_view field : row_.fields) {
        if (!may_have_label || field.empty()) to_number(field);
      }
      const char* hint = table_.width == 1 ? "; if it is a header, say --header"
                         : may_have_label  ? "; if one column is an index or a label, remove it"
                                           : "";
      cursor_.fail("this row has " + std::to_string(table_.width) +
                   (table_.width == 1 ? " field" : " fields") + ", but a row needs " +
                   layout_.description + hint);
    }
    header_rows_.check(source_.name, line_, row_);
    if (options_.header != Header::absent)
      refuse_numbering_column(source_, first_line_, table_.width);
    const auto lines = static_cast<std::size_t>(std::ranges::count(source_.bytes, '\n')) + 1;
    table_.nearest.reserve(std::min(lines * table_.width, source_.bytes.size() / 2 + 1));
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

  Rational to_number(std::string_view field) {
    if (field.empty()) cursor_.fail("this row has an empty field");
    if (!may_have_decimal_commas_ && !has_semicolons_) return cursor_.to_number(field);
    marks_.see(field, cursor_);
    const std::size_t comma = field.find(',');
    if (comma == npos) return cursor_.to_number(field);
    if (comma != field.rfind(',') || contains(field, '.')) {
      cursor_.fail(excerpt(field) +
                   " is not one number; save the table without thousands separators, and with "
                   "one kind of separator between numbers");
    }
    std::string with_point(field);
    with_point[comma] = '.';
    return cursor_.to_number(with_point);
  }

  void append_row() {
    settle_comma();
    if (layout_.keeps_lines) table_.lines.push_back(cursor_.line_number());
    for (const std::string_view field : row_.fields) table_.push_back(to_number(field));
    if (row_.fields.size() != table_.width) {
      refuse_spaced_numbers();
      cursor_.fail("this row has " + numbers(row_.fields.size()) + ", but line " +
                   std::to_string(first_line_) + " has " + std::to_string(table_.width));
    }
    if (row_.indent != indent_) {
      cursor_.fail("this row starts in another column than line " + std::to_string(first_line_));
    }
  }

  const Source& source_;
  const RowLayout& layout_;
  const ReadOptions& options_;
  TextCursor cursor_;
  NumberTable table_;

  bool has_commas_ = false;
  bool may_have_decimal_commas_ = false;
  bool has_typography_ = false;
  bool has_semicolons_ = false;
  std::optional<Comma> comma_;
  DecimalMarks marks_;
  HeaderRows header_rows_{options_.header == Header::present};
  std::size_t first_line_ = 0;
  std::size_t indent_ = 0;

  std::string line_copy_;
  std::string_view line_;
  TableRow row_;
};

}  // namespace

NumberTable read_text_table(const Source& source, const RowLayout& layout,
                            const ReadOptions& options) {
  return TableReader(source, layout, options).read();
}

}  // namespace exact4::detail
