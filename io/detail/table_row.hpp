#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <exact4/io/detail/source_file.hpp>

namespace exact4::detail {

/// What a comma outside quotes does.
enum class Comma { separates, in_number };

/// One line of a table, cut into fields at blanks, semicolons and perhaps commas.
struct TableRow {
  /// Without their quotes. An empty field between two others is kept; those at the ends are not.
  std::vector<std::string_view> fields;
  /// How many empty fields came first.
  std::size_t indent = 0;

  /// The fields borrow from `line`.
  void split(std::string_view line, Comma comma);

  /// Whether the fields are exactly 0, 1, 2, ..., as in the default header of pandas.
  bool counts_columns() const;
  /// How many fields are numbers, or look like failed attempts at one.
  std::size_t number_like_fields() const;
  /// Whether it reads as a title or as column names, and not as a damaged row of numbers.
  bool is_words() const;
};

/// Makes the minus signs and spaces of word processors plain.
class PlainTypography {
 public:
  /// Most files have none, and a look at the whole text lets their lines pass as they are.
  explicit PlainTypography(const SourceFile& source);

  /// The result lasts until the next call.
  std::string_view operator()(std::string_view line) { return is_needed_ ? copy_of(line) : line; }

 private:
  std::string_view copy_of(std::string_view line);

  bool is_needed_;
  std::string copy_;
};

inline bool contains(std::string_view text, char c) { return text.find(c) != text.npos; }

std::string_view trimmed(std::string_view text);

/// Whether it is a number, or looks like a failed attempt at one.
bool may_be_number(std::string_view field);

/// Whether a field in quotes is more than one number, even if that may have a decimal comma.
bool has_several(std::string_view field);

/// A spreadsheet that took a whole row for one cell writes it in one pair of quotes.
std::string_view unquoted_row(std::string_view line);

/// Whether `mark` could as well be a thousands separator in this number, as in 1,234 or 12.500.
bool could_group_thousands(std::string_view number, char mark);

}  // namespace exact4::detail
