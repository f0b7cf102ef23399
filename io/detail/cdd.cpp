#include <exact4/io/detail/cdd.hpp>

#include <map>
#include <utility>

#include <exact4/io/detail/mesh/readers.hpp>

// The matrix stands between `begin` and `end`, after its size and its type of number, and its rows
// may be wrapped. Outside it, a line is an option if it starts with one, and else a comment. Most
// options only say what to compute. Those that change the polyhedron are followed or refused.
namespace exact4::detail {
namespace {

class CddReader {
 public:
  CddReader(const SourceFile& source, const ReadOptions& options)
      : source_(source), cursor_(source, options) {}

  NumberTable read() {
    while (cursor_.next_line()) read_option(cursor_.token("an option"));
    const std::size_t rows = table_.rows();
    for (const auto& [row, line] : equations_) {
      if (row == 0 || row > rows) throw FileError(source_.name, line, no_such("row", row, 1, rows));
      for (std::size_t k = 0; k < table_.width; ++k) table_.push_back(-table_.at(row - 1, k));
    }
    for (std::size_t axis = 1; is_nonnegative_ && axis < table_.width; ++axis) {
      for (std::size_t k = 0; k < table_.width; ++k) table_.push_back(k == axis ? 1 : 0);
    }
    return std::move(table_);
  }

 private:
  static constexpr std::size_t most_columns = 1000;

  TextCursor& within() {
    if (!cursor_.seek_token()) cursor_.fail("the file is truncated: it has no 'end'");
    return cursor_;
  }

  void read_option(std::string_view word) {
    if (word == "begin") return read_matrix();
    const bool is_after = table_.width != 0;
    if (word == "V-representation" || (is_after && word == "hull")) {
      cursor_.fail("this is a V-representation, which lists vertices and rays, not half-spaces");
    }
    if (word == "nonnegative") is_nonnegative_ = true;
    if (word != "linearity" && word != "equality" && word != "partial_enum") return;
    for (std::size_t left = cursor_.natural("the number of equations"); left > 0; --left) {
      const std::size_t row = within().natural("a row's number");
      equations_.emplace(row, cursor_.line_number());
    }
    require_line_end(cursor_, "the rows that it counts");
  }

  /// lrs writes stars for a number of rows that it does not know yet, and remarks among the rows.
  void read_matrix() {
    if (table_.width != 0) cursor_.fail("the file has a second polyhedron");
    const std::string_view count = within().token("the number of rows");
    const bool is_counted = count.find_first_not_of('*') != npos;
    const std::size_t rows = is_counted ? cursor_.to_natural(count, "the number of rows") : 0;
    table_.width = within().natural("the number of columns");
    if (table_.width < 2 || table_.width > most_columns) {
      cursor_.fail("a row must have from 2 to " + std::to_string(most_columns) + " numbers");
    }
    const std::string_view type = within().token("a type of number");
    if (type != "integer" && type != "rational" && type != "real") {
      cursor_.fail("expected integer, rational or real, but found " + excerpt(type));
    }
    while (within().peek() != "end") {
      if (!cursor_.peek().starts_with('*')) {
        table_.push_back(cursor_.number("a number"));
      } else if (!cursor_.next_line()) {
        within();
      }
    }
    if (table_.nearest.size() % table_.width != 0 || (is_counted && table_.rows() != rows)) {
      cursor_.fail("the matrix has " + std::to_string(table_.nearest.size()) + " numbers, not " +
                   std::string(is_counted ? count : "whole") + " rows of " +
                   std::to_string(table_.width));
    }
  }

  const SourceFile& source_;
  TextCursor cursor_;
  NumberTable table_;
  std::map<std::size_t, std::size_t> equations_;  // Rows from 1, and the lines that list them.
  bool is_nonnegative_ = false;
};

}  // namespace

std::optional<NumberTable> read_cdd(const SourceFile& source, const ReadOptions& options) {
  if (source.bytes.find("begin") == npos) return std::nullopt;
  const ReadOptions quiet;
  for (TextCursor cursor(source, quiet); cursor.next_line();) {
    if (cursor.peek() == "begin") return CddReader(source, options).read();
  }
  return std::nullopt;
}

}  // namespace exact4::detail
