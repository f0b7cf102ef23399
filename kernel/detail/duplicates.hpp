#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include <exact4/kernel/detail/pages.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/view.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/point.hpp>

namespace exact4::detail {

constexpr std::uint64_t hash_combine(std::uint64_t hash, std::uint64_t word) {
  hash = (hash ^ word ^ (word >> 32)) * 0x9e3779b97f4a7c15;
  return hash ^ (hash >> 29);
}

inline std::uint64_t hash_indices(std::span<const std::uint32_t> indices) {
  std::uint64_t hash = 1;
  for (const std::uint32_t index : indices) hash = hash_combine(hash, index);
  return hash;
}

/// For each of `count` items, the position of the first that equals it.
template <class Hash, class Equal>
std::vector<std::uint32_t> first_occurrences(std::size_t count, Hash hash, Equal equal) {
  constexpr std::uint32_t vacant = std::numeric_limits<std::uint32_t>::max();
  if (count >= vacant) throw LimitError("a mesh must have fewer than 2^32 corners and faces");
  // Hashing first leaves the probes a tight loop, in which their cache misses overlap.
  std::vector<std::uint32_t> result(count);
  for (std::size_t item = 0; item < count; ++item) {
    poll_now_and_then(item);
    result[item] = hash(item) >> 32;
  }

  struct Slot {
    std::uint32_t hash;
    std::uint32_t item;
  };
  const std::size_t mask = std::bit_ceil(count + count / 2 + 1) - 1;
  std::vector<Slot> table;
  reserve_quickly(table, mask + 1);
  table.assign(mask + 1, Slot{0, vacant});
  constexpr std::size_t lookahead = 16;
  for (std::uint32_t item = 0; item < count; ++item) {
    poll_now_and_then(item);
    if (item + lookahead < count) __builtin_prefetch(&table[result[item + lookahead] & mask]);
    const std::uint32_t key = result[item];
    std::size_t at = key & mask;
    while (table[at].item != vacant && !(table[at].hash == key && equal(table[at].item, item))) {
      at = (at + 1) & mask;
    }
    if (table[at].item == vacant) table[at] = {key, item};
    result[item] = table[at].item;
  }
  return result;
}

std::uint64_t hash_point(const PointView& point);

/// For each point, the position of the first with the same coordinates.
template <class PointAt>
std::vector<std::uint32_t> first_equal_points(std::size_t count, PointAt point_at) {
  return first_occurrences(
      count, [&](std::size_t item) { return hash_point(point_at(item)); },
      [&](std::size_t a, std::size_t b) { return same_point(point_at(a), point_at(b)); });
}

std::vector<std::uint32_t> first_equal_points(std::span<const Point> points);

}  // namespace exact4::detail
