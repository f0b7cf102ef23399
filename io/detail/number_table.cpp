#include <exact4/io/detail/number_table.hpp>

#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

void pad_to_four_axes(NumberTable& table) {
  const std::size_t dimension = table.dimension;
  const std::size_t points = table.nearest.size() / dimension;
  std::vector<double> padded;
  resize_quickly(padded, 4 * points);
  for (std::size_t point = 0; point < points; ++point) {
    for (std::size_t axis = 0; axis < dimension; ++axis) {
      padded[4 * point + axis] = table.nearest[dimension * point + axis];
    }
  }
  for (auto& entry : table.exact)
    entry.first = entry.first / dimension * 4 + entry.first % dimension;
  table.nearest = std::move(padded);
  table.width = table.width / dimension * 4;
}

}  // namespace

bool RowLayout::allows(std::size_t points, std::size_t dimension) const {
  // Four points of the plane are more likely a quadrilateral than a flat tetrahedron.
  return dimension >= 2 && dimension <= 4 && points <= (dimension == 2 ? 3 : 5) &&
         allows(points * point_width);
}

std::size_t RowLayout::dimension_for(std::size_t width) const {
  if (!is_dimension_open || width % 4 == 0) return point_width;
  return width == 2 ? 2 : 3;
}

RowLayout simplex_rows(std::size_t dimension) {
  RowLayout layout{.widths = {4, 8, 12, 16, 20},
                   .description = "4, 8, 12, 16 or 20 numbers (a point up to a pentatope)",
                   .content = RowLayout::Content::simplex};
  if (dimension == 0) {
    layout.widths.insert(layout.widths.end(), {2, 3, 6, 9});
    layout.description += ", 3, 6 or 9 in R^3, or 2 in R^2";
    layout.is_dimension_open = true;
  } else if (dimension == 2) {
    layout.widths = {2, 4, 6};
    layout.description = "2, 4 or 6 numbers (a point up to a triangle of R^2)";
  } else if (dimension == 3) {
    layout.widths = {3, 6, 9, 12};
    layout.description = "3, 6, 9 or 12 numbers (a point up to a tetrahedron of R^3)";
  } else if (dimension != 4) {
    throw ArgumentError("simplices are read in dimension 2, 3 or 4, not " +
                        std::to_string(dimension));
  }
  if (dimension != 0) layout.point_width = dimension;
  return layout;
}

RowLayout cloud_rows(std::size_t dimension) {
  return {.widths = {},
          .description = "the coordinates of one point",
          .content = RowLayout::Content::cloud,
          .cloud_dimension = dimension};
}

RowLayout halfspace_rows() {
  return {.widths = {},
          .description = "the numbers b a1 ... ad of a half-space",
          .content = RowLayout::Content::halfspace};
}

RowLayout point_rows(std::size_t dimension, std::size_t points) {
  return {{dimension * points},
          dimension,
          std::to_string(dimension * points) + " numbers (" + std::to_string(points) +
              (points == 1 ? " point" : " points") + " of R^" + std::to_string(dimension) + ")"};
}

Rational NumberTable::at(std::size_t row, std::size_t column) const {
  const std::size_t position = row * width + column;
  const auto found =
      std::ranges::lower_bound(exact, position, {}, [](const auto& entry) { return entry.first; });
  return found != exact.end() && found->first == position ? found->second : nearest[position];
}

void NumberTable::append(NumberTable&& piece, std::size_t lines_before) {
  for (auto& [at, number] : piece.exact) exact.emplace_back(nearest.size() + at, std::move(number));
  for (const std::size_t line : piece.lines) lines.push_back(lines_before + line);
  nearest.insert(nearest.end(), piece.nearest.begin(), piece.nearest.end());
}

Shapes to_simplices(NumberTable table) {
  if (table.width == 0) return {};
  if (table.dimension != 4) pad_to_four_axes(table);
  if (table.exact.empty()) return {table.width / 4, std::move(table.nearest)};

  Shapes simplices;
  std::vector<Rational> row(table.width);
  auto next_exact = table.exact.begin();
  const auto exact_before = [&](std::size_t end) {
    return next_exact != table.exact.end() && next_exact->first < end;
  };
  for (std::size_t start = 0; start < table.nearest.size(); start += table.width) {
    poll_now_and_then(simplices.size());
    const bool has_exact = exact_before(start + table.width);
    for (std::size_t column = 0; has_exact && column < table.width; ++column) {
      row[column] = exact_before(start + column + 1) ? std::move((next_exact++)->second)
                                                     : Rational(table.nearest[start + column]);
    }
    append(simplices, {&table.nearest[start], has_exact ? row.data() : nullptr,
                       static_cast<int>(table.width / 4), ShapeKind::simplex});
  }
  return simplices;
}

}  // namespace exact4::detail
