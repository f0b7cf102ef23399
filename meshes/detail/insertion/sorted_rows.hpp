#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstring>
#include <numeric>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/meshes/detail/insertion/sites.hpp>

namespace exact4::detail::insertion {

/// The same oriented simplex with its corners ascending, but for the last two if need be.
template <std::size_t Count>
[[gnu::always_inline]] inline Corners<Count> in_standard_order(const Corners<Count>& corners) {
  Corners<Count> ranks{}, result;
  std::uint32_t inversions = 0;
#pragma GCC unroll 6
  for (std::size_t i = 0; i < Count; ++i) {
#pragma GCC unroll 6
    for (std::size_t j = 0; j < i; ++j) {
      const auto descends = static_cast<std::uint32_t>(corners[j] > corners[i]);
      ranks[j] += descends;
      ranks[i] += 1 - descends;
      inversions += descends;
    }
  }
#pragma GCC unroll 6
  for (std::size_t i = 0; i < Count; ++i) {
    const std::uint32_t moves = inversions & static_cast<std::uint32_t>(ranks[i] >= Count - 2);
    result[ranks[i] + moves * (2 * Count - 3 - 2 * ranks[i])] = corners[i];
  }
  return result;
}

/// Rows of `Width` numbers, end to end in lexicographic order. make(item, add) runs twice for each
/// item, and calls add(row) for each of its rows, whose first number is below `limit`.
/// Rows go first to a few hundred bins, so that each bin is then sorted within the cache.
template <std::size_t Width, class Make>
std::vector<std::uint32_t> sorted_rows(std::size_t items, std::size_t limit, const Make& make) {
  using Row = Corners<Width>;
  const int shift = std::max(0, static_cast<int>(std::bit_width(limit)) - 9);
  const std::size_t bins = (limit >> shift) + 1;
  const std::size_t grain = std::max<std::size_t>(1 << 14, items / 64);
  const std::size_t tasks = items / grain + 1;
  std::vector<std::vector<std::size_t>> places(tasks, std::vector<std::size_t>(bins));
  const auto for_each_row = [&](const auto& use) {
    parallel_for(
        items, grain, [&](std::size_t first, std::size_t last) __attribute__((flatten)) {
          std::size_t* const place = places[first / grain].data();
          for (std::size_t item = first; item < last; ++item) {
            make(item, [&](const Row& row) { use(row, place[row[0] >> shift]++); });
          }
        });
  };

  for_each_row([](const Row& /*row*/, std::size_t /*place*/) {});
  std::vector<std::size_t> starts(bins + 1);
  for (std::size_t bin = 0; bin < bins; ++bin) {
    starts[bin + 1] = starts[bin];
    for (auto& place : places) starts[bin + 1] += std::exchange(place[bin], starts[bin + 1]);
  }
  std::vector<std::uint32_t> numbers;
  resize_quickly(numbers, Width * starts.back());
  for_each_row([&](const Row& row, std::size_t place) {
    std::memcpy(&numbers[Width * place], &row, sizeof row);
  });

  parallel_for(bins, 4, [&](std::size_t first, std::size_t last) {
    std::vector<Row> rows;
    std::vector<std::uint32_t> ends;
    for (std::size_t bin = first; bin < last; ++bin) {
      std::uint32_t* const begin = numbers.data() + Width * starts[bin];
      rows.resize(starts[bin + 1] - starts[bin]);
      if (rows.empty()) continue;
      const auto group = [&](std::size_t row) { return begin[Width * row] - (bin << shift); };
      ends.assign((std::size_t{1} << shift) + 1, 0);
      for (std::size_t row = 0; row < rows.size(); ++row) ++ends[group(row) + 1];
      std::partial_sum(ends.begin(), ends.end(), ends.begin());
      for (std::size_t row = 0; row < rows.size(); ++row) {
        std::memcpy(&rows[ends[group(row)]++], begin + Width * row, sizeof(Row));
      }
      std::uint32_t start = 0;
      for (const std::uint32_t end : ends) {
        std::sort(rows.begin() + std::exchange(start, end), rows.begin() + end,
                  [](const Row& a, const Row& b) {
                    const auto lead = [](const Row& row) {
                      return std::uint64_t{row[1]} << 32 | row[2];
                    };
                    return lead(a) != lead(b) ? lead(a) < lead(b) : a < b;
                  });
      }
      std::memcpy(begin, rows.data(), rows.size() * sizeof(Row));
    }
  });
  return numbers;
}

}  // namespace exact4::detail::insertion
