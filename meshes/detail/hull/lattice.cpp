#include <exact4/meshes/detail/hull/lattice.hpp>

#include <utility>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>

namespace exact4::detail::convex {

FlatLists transposed(const FlatLists& lists, std::size_t count) {
  FlatLists result;
  result.gather(count, [&](const auto& add) {
    for (std::uint32_t list = 0; list < lists.size(); ++list) {
      for (const std::uint32_t value : lists[list]) add(value, list);
    }
  });
  return result;
}

/// They are the largest of the parts that the polytope's facets cut from it.
FlatLists Lattice::facets_of(VertexList face, std::size_t dimension) const {
  const auto valence = [&](std::uint32_t vertex) { return facets_at_[vertex].size(); };
  // The apex of a pyramid is in nearly all facets, and those that have it alone do not matter.
  const std::uint32_t busiest = std::ranges::max(face, {}, valence);
  std::vector<std::pair<std::uint32_t, std::uint32_t>> meetings;
  for (const std::uint32_t vertex : face) {
    if (vertex == busiest) continue;
    for (const std::uint32_t facet : facets_at_[vertex]) meetings.emplace_back(facet, vertex);
  }
  std::ranges::sort(meetings);

  FlatLists parts;
  std::vector<std::uint32_t> cutters, part;
  for (std::size_t at = 0; at < meetings.size();) {
    const std::uint32_t facet = meetings[at].first;
    for (part.clear(); at < meetings.size() && meetings[at].first == facet; ++at)
      part.push_back(meetings[at].second);
    if (part.size() + 1 < dimension) continue;
    if (std::ranges::binary_search(facets_at_[busiest], facet))
      part.insert(std::ranges::lower_bound(part, busiest), busiest);
    if (part.size() < dimension || part.size() == face.size()) continue;
    parts.push_back(part);
    cutters.push_back(facet);
  }

  std::vector<std::uint32_t> largest;
  for (std::uint32_t at = 0; at < parts.size(); ++at) {
    const auto outdoes = [&](std::uint32_t facet) {
      const std::uint32_t other = position_in(cutters, facet);
      return other < cutters.size() && cutters[other] == facet &&
             (other < at || parts[other].size() > parts[at].size()) &&
             holds_all(parts[other], parts[at]);
    };
    if (std::ranges::none_of(facets_at_[std::ranges::min(parts[at], {}, valence)], outdoes))
      largest.push_back(at);
  }
  parts.sort_by_contents(largest);
  FlatLists result;
  for (const std::uint32_t at : largest) result.push_back(parts[at]);
  return result;
}

std::vector<std::uint32_t> Lattice::ring(VertexList polygon) const {
  std::vector<std::uint32_t> vertices(polygon.begin(), polygon.end());
  if (vertices.size() == 3) return vertices;
  const FlatLists edges = facets_of(polygon, 2);
  // The sum of a vertex's two neighbours gives one from the other.
  std::vector<std::uint32_t> sums(vertices.size());
  for (std::size_t end = 0; end < edges.values.size(); ++end) {
    sums[position_in(vertices, edges.values[end])] += edges.values[end ^ 1];
  }
  std::vector<std::uint32_t> order(edges[0].begin(), edges[0].end());
  while (order.size() < vertices.size()) {
    order.push_back(sums[position_in(vertices, order.back())] - order[order.size() - 2]);
  }
  return order;
}

void Lattice::pull(VertexList face, std::size_t dimension, std::vector<std::uint32_t>& apexes,
                   std::vector<std::uint32_t>& corners) const {
  if (face.size() == dimension + 1) {
    corners.insert(corners.end(), apexes.begin(), apexes.end());
    corners.insert(corners.end(), face.begin(), face.end());
    return;
  }
  const FlatLists facets = facets_of(face, dimension);
  apexes.push_back(face[0]);
  for (std::uint32_t facet = 0; facet < facets.size(); ++facet) {
    poll_now_and_then(facet);
    if (facets[facet][0] != face[0]) pull(facets[facet], dimension - 1, apexes, corners);
  }
  apexes.pop_back();
}

}  // namespace exact4::detail::convex
