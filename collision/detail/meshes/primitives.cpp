#include <exact4/collision/detail/meshes/primitives.hpp>

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail {
namespace {

/// Sorts pairs of a vertex and a key by counting, and calls take(vertex, key) for each in order,
/// once for all keys that differ only in the bits `ignored`. produce(add) runs twice.
template <class Produce, class Take>
void for_each_distinct(std::size_t vertex_count, std::uint64_t ignored, const Produce& produce,
                       const Take& take) {
  std::vector<std::size_t> starts(vertex_count + 2);
  produce([&](Id vertex, std::uint64_t /*key*/) { ++starts[vertex + std::size_t{2}]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<std::uint64_t> keys(starts.back());
  produce([&](Id vertex, std::uint64_t key) { keys[starts[vertex + std::size_t{1}]++] = key; });
  for_each_index(vertex_count, 1 << 12, [&](std::size_t vertex) {
    std::sort(keys.data() + starts[vertex], keys.data() + starts[vertex + 1]);
  });
  for (Id vertex = 0; vertex < vertex_count; ++vertex) {
    for (std::size_t at = starts[vertex]; at < starts[vertex + 1]; ++at) {
      if (at == starts[vertex] || (keys[at] | ignored) != (keys[at - 1] | ignored))
        take(vertex, keys[at]);
    }
  }
}

}  // namespace

Primitives Primitives::of(std::size_t vertex_count, std::span<const Id> corners, std::size_t width,
                          std::span<const Id> more_edges) {
  Primitives primitives;
  std::vector<Id>& edges = primitives.lists[1];
  std::vector<Id>& targets = primitives.lists[2];
  primitives.lists[0].resize(vertex_count);
  std::iota(primitives.lists[0].begin(), primitives.lists[0].end(), 0);

  // With the ids of each, ascending.
  const auto for_each_simplex = [&](const auto& visit) {
    for (const auto& [list, each] : {std::pair{corners, width}, {more_edges, 2}}) {
      for (std::size_t at = 0; at < list.size(); at += each) {
        const Id a = list[at], b = list[at + each / 2], c = list[at + each - 1];
        const Id least = std::min({a, b, c}), most = std::max({a, b, c});
        visit(least, a ^ b ^ c ^ least ^ most, most);
      }
    }
  };
  const auto find_faces = [&] {
    targets.reserve(corners.size());
    const auto produce = [&](const auto& add) {
      for_each_simplex([&](Id a, Id b, Id c) {
        if (a != b && b != c) add(a, std::uint64_t{b} << 32 | c);
      });
    };
    for_each_distinct(vertex_count, 0, produce, [&](Id a, std::uint64_t key) {
      for (const Id id : {a, static_cast<Id>(key >> 32), static_cast<Id>(key)})
        targets.push_back(id);
    });
  };
  // The last bit of a key says that no face gave it.
  std::vector<Id> rods;
  const auto find_edges = [&] {
    edges.reserve(corners.size() + more_edges.size());
    const auto produce = [&](const auto& add) {
      for_each_simplex([&](Id a, Id b, Id c) {
        const bool is_face = a != b && b != c;
        if (a != c) add(a, std::uint64_t{c} << 1 | (is_face ? 0 : 1));
        if (is_face) add(a, std::uint64_t{b} << 1);
        if (is_face) add(b, std::uint64_t{c} << 1);
      });
    };
    for_each_distinct(vertex_count, 1, produce, [&](Id a, std::uint64_t key) {
      const auto b = static_cast<Id>(key >> 1);
      for (const Id id : {a, b}) edges.push_back(id);
      if (key % 2 != 0) rods.insert(rods.end(), {a, b, b});
    });
    edges.shrink_to_fit();
  };
  parallel_for(2, corners.size() < 1 << 12 ? 2 : 1, [&](std::size_t first, std::size_t last) {
    if (first == 0) find_edges();
    if (last == 2) find_faces();
  });
  targets.insert(targets.end(), rods.begin(), rods.end());

  std::vector<char> has_edge(vertex_count);
  for (const Id id : targets) has_edge[id] = 1;
  for (Id id = 0; id < has_edge.size(); ++id) {
    if (has_edge[id] == 0) targets.insert(targets.end(), 3, id);
  }
  return primitives;
}

std::array<Primitives, 2> Primitives::split(const std::vector<char>& is_static) && {
  if (is_static.empty()) return {std::move(*this), {}};
  std::array<Primitives, 2> parts;
  for (std::size_t corners = 1; corners <= 3; ++corners) {
    const std::span all(with_corners(corners));
    for (std::size_t at = 0; at < all.size(); at += corners) {
      const std::span ids = all.subspan(at, corners);
      const bool stands = std::ranges::all_of(ids, [&](Id id) { return is_static[id] != 0; });
      std::vector<Id>& list = parts[stands ? 1 : 0].lists[corners - 1];
      list.insert(list.end(), ids.begin(), ids.end());
    }
  }
  return parts;
}

}  // namespace exact4::detail
