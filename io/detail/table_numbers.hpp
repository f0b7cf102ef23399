#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <exact4/io/detail/text_cursor.hpp>

namespace exact4::detail {

/// Reads the fields of one table, which may have decimal commas. It watches the decimal marks, to
/// refuse a number whose mark may group thousands instead.
class TableNumbers {
 public:
  /// Both must outlive this. Faults are blamed on the cursor's line.
  TableNumbers(const SourceFile& source, TextCursor& cursor);
  /// For a later piece of the same table, whose marks the whole then takes.
  TableNumbers(const TableNumbers& whole, TextCursor& piece);
  void take_marks(const TableNumbers& piece, std::size_t lines_before);

  /// Semicolons as separators are themselves a sign of decimal commas.
  void note_semicolons() { has_semicolons_ = true; }

  Rational read(std::string_view field) {
    if (field.empty()) cursor_.fail("this row has an empty field");
    return may_have_decimal_commas_ || has_semicolons_ ? read_with_marks(field)
                                                       : cursor_.to_number(field);
  }

  /// After the last field: throws FileError if one was ambiguous.
  void refuse_doubt() const;

 private:
  struct Mark {
    char symbol;
    bool is_decimal = false;
    std::size_t doubtful_line = 0;
    std::string doubtful_field = {};

    bool seen() const { return is_decimal || doubtful_line != 0; }
  };

  Rational read_with_marks(std::string_view field);
  void refuse_doubt(const Mark& mark) const;

  const SourceFile& source_;
  TextCursor& cursor_;
  bool may_have_decimal_commas_;
  bool has_semicolons_ = false;
  Mark point_{'.'};
  Mark comma_{','};
};

}  // namespace exact4::detail
