#include <exact4/collision/detail/meshes/primitives.hpp>

#include <algorithm>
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

Primitives::Primitives(const Mesh& frame) {
  const std::size_t width = frame.corners_per_simplex;
  std::vector<Id> segments;
  targets.reserve(frame.corners.size());
  for (std::size_t at = 0; at < frame.corners.size(); at += width) {
    std::array ids{frame.corners[at], frame.corners[at + width / 2], frame.corners[at + width - 1]};
    std::ranges::sort(ids);
    const auto [a, b, c] = ids;
    if (a != b && b != c) {
      targets.insert(targets.end(), {a, b, c});
    } else if (a != c) {
      segments.insert(segments.end(), {a, c});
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

  std::vector<char> has_edge(frame.vertices.size());
  for (const Id id : targets) has_edge[id] = 1;
  for (Id id = 0; id < has_edge.size(); ++id) {
    if (has_edge[id] == 0) targets.insert(targets.end(), 3, id);
  }
  face_count = face_ids / 3;
}

ContactKinds::ContactKinds(const Primitives& primitives, std::size_t vertex_count)
    : neighbours_(vertex_count) {
  for (Id id = 0; id < vertex_count; ++id) neighbours_[id].fill(id);
  for (std::size_t at = 0; at < primitives.edges.size(); ++at) {
    std::array<Id, 3>& own = neighbours_[primitives.edges[at]];
    own = {primitives.edges[at ^ 1], own[0], own[1]};
  }
}

}  // namespace exact4::detail
