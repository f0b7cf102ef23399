#include <exact4/io/detail/table_numbers.hpp>

#include <algorithm>

#include <exact4/io/detail/table_row.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

/// In a file with no other separator and no quotes, every comma separates.
bool may_have_decimal_commas(const SourceFile& source) {
  return source.holds(',') &&
         std::ranges::any_of(std::string_view("\"'; \t"), [&](char c) { return source.holds(c); });
}

}  // namespace

TableNumbers::TableNumbers(const SourceFile& source, TextCursor& cursor)
    : source_(source), cursor_(cursor), may_have_decimal_commas_(may_have_decimal_commas(source)) {}

TableNumbers::TableNumbers(const TableNumbers& whole, TextCursor& piece)
    : source_(whole.source_),
      cursor_(piece),
      may_have_decimal_commas_(whole.may_have_decimal_commas_),
      has_semicolons_(whole.has_semicolons_) {}

void TableNumbers::take_marks(const TableNumbers& piece, std::size_t lines_before) {
  for (const auto& [own, later] : {std::pair{&point_, &piece.point_}, {&comma_, &piece.comma_}}) {
    own->is_decimal = own->is_decimal || later->is_decimal;
    if (own->doubtful_line != 0 || later->doubtful_line == 0) continue;
    own->doubtful_line = lines_before + later->doubtful_line;
    own->doubtful_field = later->doubtful_field;
  }
}

Rational TableNumbers::read_with_marks(std::string_view field) {
  for (Mark* mark : {&point_, &comma_}) {
    if (!contains(field, mark->symbol)) continue;
    if (!could_group_thousands(field, mark->symbol)) {
      mark->is_decimal = true;
    } else if (mark->doubtful_line == 0) {
      mark->doubtful_line = cursor_.line_number();
      mark->doubtful_field = field;
    }
  }
  const std::size_t comma = field.find(',');
  if (comma == std::string_view::npos) return cursor_.to_number(field);
  if (comma != field.rfind(',') || contains(field, '.')) {
    cursor_.fail(excerpt(field) +
                 " is not one number; save the table without thousands separators, and with one "
                 "kind of separator between numbers");
  }
  std::string with_point(field);
  with_point[comma] = '.';
  return cursor_.to_number(with_point);
}

void TableNumbers::refuse_doubt() const {
  if (point_.seen() || !(comma_.is_decimal || has_semicolons_)) refuse_doubt(comma_);
  if (comma_.seen() || (has_semicolons_ && !point_.is_decimal)) refuse_doubt(point_);
}

void TableNumbers::refuse_doubt(const Mark& mark) const {
  if (mark.doubtful_line == 0) return;
  throw FileError(source_.name, mark.doubtful_line,
                  excerpt(mark.doubtful_field) +
                      " is ambiguous, as its mark may group thousands; save the table with decimal "
                      "points, no thousands separators, and commas or spaces between the numbers");
}

}  // namespace exact4::detail
