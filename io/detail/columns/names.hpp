#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <exact4/io/column_names.hpp>
#include <exact4/io/detail/columns/named_points.hpp>
#include <exact4/io/detail/text.hpp>

namespace exact4::detail::columns {

/// Positions of columns.
using ColumnList = std::vector<std::size_t>;

/// The columns' names, and the coordinates that they speak of. It borrows the columns.
class Names {
 public:
  explicit Names(std::span<const TableColumn> columns);

  std::size_t size() const { return words_.size(); }
  const Words& words(std::size_t column) const { return words_[column]; }
  const TableColumn& operator[](std::size_t column) const { return columns_[column]; }
  std::string quoted(std::size_t column) const { return excerpt(columns_[column].name); }

  /// The column that has this name, in its own case if there is a choice.
  std::size_t find(const std::string& variable) const;

  /// Those that have every one of the variables.
  std::vector<NamedPoint> points_in(std::span<const std::string> variables) const;

  /// Those that have two of x, y and z. One is no evidence: "index" ends in x.
  std::vector<NamedPoint> points() const;

  /// The columns x1, x2, ..., by their numbers, if there are several.
  ColumnList numbered() const;

  /// The columns of numbers that are neither among `taken` nor an index.
  ColumnList others(const ColumnList& taken) const;

  /// Its axis, if that is a word of its name.
  std::optional<AxisReading> plain_reading(std::size_t column) const;

  /// The columns u, v and w, if this is the last of three such: vel_w beside vel_u and vel_v too.
  ColumnList velocity_ending_in(std::size_t column) const;

  /// Throws ArgumentError if a column that is not taken names the same coordinate as one that is.
  /// A variable's exact spelling settles it.
  void refuse_rivals(const ColumnList& taken, std::span<const std::string> variables) const;

 private:
  void pass_over_capitals();

  std::span<const TableColumn> columns_;
  std::vector<Words> words_;
  std::vector<bool> is_index_;
  std::map<Words, std::size_t> first_column_;
};

}  // namespace exact4::detail::columns
