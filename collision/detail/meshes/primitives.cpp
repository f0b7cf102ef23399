#include <exact4/collision/detail/meshes/primitives.hpp>

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>

#include <exact4/kernel/detail/duplicates.hpp>

namespace exact4::detail {
namespace {

/// Keeps each run of `Corners` ids once, in order. Returns how many of the ids that it keeps were
/// before position `mark`.
template <std::size_t Corners>
std::size_t drop_repeats(std::vector<Id>& ids, std::size_t mark = 0) {
  const auto at = [&](std::size_t i) { return std::span<Id, Corners>(&ids[Corners * i], Corners); };
  const std::vector<std::uint32_t> firsts = first_occurrences(
      ids.size() / Corners, [&](std::size_t i) { return hash_indices(at(i)); },
      [&](std::size_t i, std::size_t j) { return std::ranges::equal(at(i), at(j)); });
  std::size_t kept = 0;
  std::size_t kept_before_mark = 0;
  for (std::size_t i = 0; i < firsts.size(); ++i) {
    if (firsts[i] != i) continue;
    for (const Id id : at(i)) ids[kept++] = id;
    if (Corners * i < mark) kept_before_mark = kept;
  }
  ids.resize(kept);
  return kept_before_mark;
}

}  // namespace

Primitives Primitives::of(std::size_t vertex_count, std::span<const Id> corners, std::size_t width,
                          std::span<const Id> more_edges) {
  Primitives primitives;
  auto& [vertices, edges, targets] = primitives.lists;
  vertices.resize(vertex_count);
  std::iota(vertices.begin(), vertices.end(), 0);

  std::vector<Id> segments;
  targets.reserve(corners.size());
  for (const auto& [list, each] : {std::pair{corners, width}, {more_edges, 2}}) {
    for (std::size_t at = 0; at < list.size(); at += each) {
      std::array ids{list[at], list[at + each / 2], list[at + each - 1]};
      std::ranges::sort(ids);
      const auto [a, b, c] = ids;
      if (a != b && b != c) {
        targets.insert(targets.end(), {a, b, c});
      } else if (a != c) {
        segments.insert(segments.end(), {a, c});
      }
    }
  }
  drop_repeats<3>(targets);
  const std::size_t face_ids = targets.size();

  edges.reserve(2 * face_ids + segments.size());
  for (std::size_t at = 0; at < face_ids; at += 3) {
    for (const auto& [from, to] : {std::pair{0, 1}, {0, 2}, {1, 2}}) {
      edges.push_back(targets[at + from]);
      edges.push_back(targets[at + to]);
    }
  }
  edges.insert(edges.end(), segments.begin(), segments.end());
  for (std::size_t rod = drop_repeats<2>(edges, 2 * face_ids); rod < edges.size(); rod += 2) {
    targets.insert(targets.end(), {edges[rod], edges[rod + 1], edges[rod + 1]});
  }
  edges.shrink_to_fit();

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
