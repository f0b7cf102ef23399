#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include <exact4/kernel/numbers/rational.hpp>
#include <exact4/kernel/shapes.hpp>

namespace exact4::detail {

/// The rows that a caller can use.
struct RowLayout {
  /// What the numbers of a row are, which their names must match.
  enum class Content {
    points,
    simplex,      ///< Its points may be named as those of R^3, and then lie at w = 0.
    body,         ///< Four vertices, then a velocity.
    velocity,     ///< One vector, which may stand beside a position.
    moving_pair,  ///< Four points at time 0, then at time 1.
  };

  /// The numbers of numbers that a row may have; any if empty.
  std::vector<std::size_t> widths;
  /// The coordinates of a point, and so the last axis of a three-dimensional array.
  std::size_t point_width = 4;
  /// Completes "a row needs ...".
  std::string description;
  /// For a caller that may find fault with a row.
  bool keeps_lines = false;
  Content content = Content::points;

  bool allows(std::size_t width) const {
    return widths.empty() ? width > 0 : std::ranges::find(widths, width) != widths.end();
  }
};

/// One simplex of R^4 a row.
RowLayout simplex_rows();
/// So many points of that dimension a row.
RowLayout point_rows(std::size_t dimension, std::size_t points);

/// Equally long rows of exact numbers.
struct NumberTable {
  /// 0 if there is no row to tell.
  std::size_t width = 0;
  /// Whether the columns name points of R^3, and each w is filled in as 0.
  bool lacks_w = false;
  /// Row after row.
  std::vector<double> nearest;
  /// The numbers that are not doubles, by ascending position in `nearest`.
  std::vector<std::pair<std::size_t, Rational>> exact;
  std::vector<std::string> warnings;
  /// The line of each row, if the layout keeps them and the file is text.
  std::vector<std::size_t> lines;
  /// The name of each number's column, if the file has names.
  std::vector<std::string> names;

  std::size_t rows() const { return width == 0 ? 0 : nearest.size() / width; }
  Rational at(std::size_t row, std::size_t column) const;

  void push_back(const Rational& number) {
    if (!number.is_double()) exact.emplace_back(nearest.size(), number);
    nearest.push_back(number.to_double());
  }
  /// The rows of a later piece, whose lines count on from that one.
  void append(NumberTable&& piece, std::size_t lines_before = 0);
};

/// For a table that was read with simplex_rows().
Shapes to_simplices(NumberTable table);

}  // namespace exact4::detail
