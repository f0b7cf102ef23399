#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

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
  /// Whether the fields name the first `dimension` of the axes x, y, z and w, but not in turn, as
  /// x0 x1 y0 y1 ... do.
  bool names_axes_out_of_order(std::size_t dimension) const;
};

/// Whether `mark` could as well be a thousands separator in this number, as in 1,234 or 12.500.
bool could_group_thousands(std::string_view number, char mark);

}  // namespace exact4::detail
