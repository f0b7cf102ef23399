#include <exact4/io/read_moving_pairs.hpp>

#include <algorithm>
#include <array>
#include <functional>
#include <utility>

#include <exact4/io/detail/any_file.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

using detail::NumberTable;

constexpr std::size_t pair_width = 24;
constexpr std::size_t benchmark_width = 7;

[[noreturn]] void refuse(const std::string& name, const NumberTable& table, std::size_t row,
                         const std::string& cause) {
  if (!table.lines.empty()) throw FileError(name, table.lines[row], cause);
  throw FileError(name, 0, "row " + std::to_string(row) + ": " + cause);
}

Rational benchmark_coordinate(const std::string& name, const NumberTable& table, std::size_t row,
                              std::size_t axis) {
  const Rational numerator = table.at(row, 2 * axis);
  const Rational denominator = table.at(row, 2 * axis + 1);
  if (numerator.denominator() != 1 || denominator.denominator() != 1) {
    refuse(name, table, row,
           "a row of 7 numbers is the collision benchmark's, and must hold integers");
  }
  if (denominator == 0)
    refuse(name, table, row, std::string("the denominator of ") + "xyz"[axis] + " is zero");
  return numerator / denominator;
}

std::vector<MovingPair> to_pairs(const std::string& name, const NumberTable& table, PairKind kind) {
  const bool is_benchmark = table.width == benchmark_width;
  const std::size_t rows_per_pair = is_benchmark ? 8 : 1;
  if (const std::size_t spare = table.rows() % rows_per_pair; spare != 0) {
    refuse(name, table, table.rows() - spare,
           "the query that starts here has " + std::to_string(spare) + " of its 8 rows");
  }
  std::vector<MovingPair> pairs;
  pairs.reserve(table.rows() / rows_per_pair);
  std::array<Rational, pair_width> numbers;
  for (std::size_t row = 0; row < table.rows(); row += rows_per_pair) {
    detail::poll_now_and_then(pairs.size());
    if (!is_benchmark && table.exact.empty()) {
      pairs.emplace_back(kind,
                         std::span(table.nearest).subspan(row * pair_width).first<pair_width>());
      continue;
    }
    for (std::size_t i = 0; i < pair_width; ++i) {
      numbers[i] =
          is_benchmark ? benchmark_coordinate(name, table, row + i / 3, i % 3) : table.at(row, i);
    }
    pairs.emplace_back(kind, numbers);
  }
  return pairs;
}

}  // namespace

MovingPairFile read_moving_pair_file(const std::string& path, PairKind kind,
                                     const ReadOptions& options) {
  const detail::RowLayout layout{
      .widths = {pair_width, benchmark_width},
      .point_width = 3,
      .description =
          "24 numbers (four points at time 0, then at time 1), or the 7 integers of the "
          "collision benchmark's CSV",
      .keeps_lines = true,
      .content = detail::RowLayout::Content::moving_pair};
  auto [table, info] = detail::read_table(path, layout, options);
  MovingPairFile file{to_pairs(detail::input_name(path), table, kind), std::move(info)};
  file.info.space_dimension = 3;
  file.info.cell_count = file.pairs.size();
  return detail::announced(std::move(file), options);
}

}  // namespace exact4
