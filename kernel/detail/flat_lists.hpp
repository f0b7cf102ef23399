#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

#include <exact4/kernel/error.hpp>

namespace exact4::detail {

/// The size of an array of incidences, which positions of 32 bits must reach.
inline std::uint32_t checked_size(std::size_t size) {
  if (size >= std::numeric_limits<std::uint32_t>::max()) {
    throw LimitError("there must be fewer than 2^32 incidences in each dimension");
  }
  return static_cast<std::uint32_t>(size);
}

/// Lists of numbers, end to end in one array.
struct FlatLists {
  std::vector<std::uint32_t> starts = {0};
  std::vector<std::uint32_t> values;

  std::uint32_t size() const { return static_cast<std::uint32_t>(starts.size() - 1); }
  std::span<const std::uint32_t> operator[](std::size_t list) const {
    return {values.data() + starts[list], values.data() + starts[list + 1]};
  }
  std::span<std::uint32_t> operator[](std::size_t list) {
    return {values.data() + starts[list], values.data() + starts[list + 1]};
  }

  /// The values added since the last call become a list.
  void end_list() { starts.push_back(checked_size(values.size())); }
  void push_back(std::span<const std::uint32_t> list) {
    values.insert(values.end(), list.begin(), list.end());
    end_list();
  }
  void clear() {
    starts.resize(1);
    values.clear();
  }

  /// Orders the numbers of some lists as the lists are ordered lexicographically.
  void sort_by_contents(std::span<std::uint32_t> lists) const {
    std::ranges::sort(lists, [&](std::uint32_t a, std::uint32_t b) {
      return std::ranges::lexicographical_compare((*this)[a], (*this)[b]);
    });
  }

  /// Makes `count` lists. `produce(add)` runs twice, and calls add(list, value) for each value.
  template <class Produce>
  void gather(std::size_t count, const Produce& produce) {
    starts.assign(count + 2, 0);
    std::size_t total = 0;
    produce([&](std::size_t list, std::uint32_t /*value*/) {
      ++starts[list + 2];
      ++total;
    });
    values.resize(checked_size(total));
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    produce([&](std::size_t list, std::uint32_t value) { values[starts[list + 1]++] = value; });
    starts.pop_back();
  }
};

}  // namespace exact4::detail
