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
    simplex,      ///< Names or an array's shape may give its points another dimension.
    body,         ///< Four vertices, then a velocity.
    velocity,     ///< One vector, which may stand beside a position.
    moving_pair,  ///< Four points at time 0, then at time 1.
    cloud,        ///< A point, beside which any other number may be a further coordinate.
    weighted,     ///< Such a point, then its weight.
    halfspace,    ///< A constant, then a coefficient for each axis.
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
  /// Whether nobody has given the dimension, so that `point_width` is only the first guess.
  bool is_dimension_open = false;
  /// That of a cloud, if it has been given.
  std::size_t cloud_dimension = 0;

  bool allows(std::size_t width) const {
    return widths.empty() ? width > 0 : std::ranges::find(widths, width) != widths.end();
  }
  /// For a simplex whose points are known to have so many coordinates.
  bool allows(std::size_t points, std::size_t dimension) const;
  /// Of the points in a row of which only the width is known.
  std::size_t dimension_for(std::size_t width) const;
};

/// One simplex a row, in R^2, R^3 or R^4; 0 leaves that open. Throws ArgumentError for any other.
RowLayout simplex_rows(std::size_t dimension = 0);
/// So many points of that dimension a row.
RowLayout point_rows(std::size_t dimension, std::size_t points);
/// In this dimension, or for 0 in any.
RowLayout cloud_rows(std::size_t dimension);
RowLayout halfspace_rows();

/// Equally long rows of exact numbers.
struct NumberTable {
  /// 0 if there is no row to tell.
  std::size_t width = 0;
  /// The coordinates of a simplex's point; 0 until names, a shape or the width have told.
  std::size_t dimension = 0;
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

/// For a table whose dimension is known.
Shapes to_simplices(NumberTable table);

}  // namespace exact4::detail
