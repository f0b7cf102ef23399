#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <exact4/io/detail/table_row.hpp>

namespace exact4::detail {

/// Whether each cell can name a column, and none is a number, a formula or a placeholder.
bool are_names(const std::vector<std::string>& cells);

/// The rows of words above a table's numbers. Passing over one that is data would shift every id,
/// so they are judged again once the first row of numbers shows what data looks like.
class HeaderRows {
 public:
  /// `is_declared` is whether the user has said that there is a header.
  explicit HeaderRows(bool is_declared) : is_declared_(is_declared) {}

  void add(std::size_t line_number, std::string_view line, const TableRow& row);
  /// Whether any has a number in it, other than a first row that is declared to be the header.
  bool has_numbers() const;

  /// Throws a FileError if one of them may be data, or shows that a column may be an index.
  void check(const std::string& file, std::string_view data_line, const TableRow& data) const;

 private:
  using Texts = std::vector<std::string>;

  struct WordRow {
    std::size_t line_number;
    std::size_t indent;
    bool has_numbers;
    bool has_separators;
    Texts fields;
    Texts cells;  // Cut only at commas, semicolons and tabs, and never empty.
  };

  void refuse_data(const std::string& file, bool data_has_separators, std::size_t width) const;
  void refuse_index(const std::string& file, const TableRow& data) const;

  bool is_declared_;
  std::vector<WordRow> rows_;
};

}  // namespace exact4::detail
