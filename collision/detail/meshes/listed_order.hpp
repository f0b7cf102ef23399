#pragma once

#include <algorithm>
#include <bit>
#include <functional>
#include <numeric>
#include <span>
#include <tuple>
#include <vector>

#include <exact4/collision/moving_mesh.hpp>
#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {

/// The order in which contacts are listed.
struct ListedBefore {
  bool operator()(const MeshContact& first, const MeshContact& second) const {
    return std::tie(first.kind, first.vertices, first.fifth_vertex) <
           std::tie(second.kind, second.vertices, second.fifth_vertex);
  }
};

/// Pointers to the found items, in that order of their pairs. It shares them out by kind and first
/// vertex, which leaves only a few to sort together.
template <class List, class PairOf = std::identity>
auto in_listed_order(const List& found, std::size_t vertex_count, const PairOf& pair_of = {}) {
  using Item = typename List::value_type;
  const int shift = std::bit_width(16 * vertex_count / (found.size() + 1));
  const auto pair_at = [&](const Item* each) -> const MeshContact& {
    return std::invoke(pair_of, *each);
  };
  const auto bucket_of = [&](const Item& each) {
    const MeshContact& pair = pair_at(&each);
    return (static_cast<std::size_t>(pair.kind) * vertex_count + pair.vertices[0]) >> shift;
  };
  std::vector<std::size_t> ends;
  for (const Item& each : found) {
    const std::size_t bucket = bucket_of(each);
    if (ends.size() < bucket + 2) ends.resize(bucket + 2);
    ++ends[bucket + 1];
  }
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<const Item*> order(found.size());
  for (const Item& each : found) order[ends[bucket_of(each)]++] = &each;
  for_each_index(ends.size(), 128, [&](std::size_t bucket) {
    const std::size_t start = bucket == 0 ? 0 : ends[bucket - 1];
    std::ranges::sort(std::span(order).subspan(start, ends[bucket] - start), ListedBefore(),
                      pair_at);
  });
  return order;
}

}  // namespace exact4::detail
