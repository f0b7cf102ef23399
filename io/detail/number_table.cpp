#include <exact4/io/detail/number_table.hpp>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/view.hpp>

namespace exact4::detail {

RowLayout simplex_rows() {
  return {.widths = {4, 8, 12, 16, 20},
          .description = "4, 8, 12, 16 or 20 numbers (a point up to a pentatope)",
          .content = RowLayout::Content::simplex};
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
