#include <algorithm>
#include <numeric>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/hull/body.hpp>
#include <exact4/meshes/detail/hull/lattice.hpp>
#include <exact4/meshes/detail/hull/shell.hpp>

namespace exact4::detail::convex {
namespace {

FlatLists each_simplex(std::vector<std::uint32_t> corners, std::size_t width) {
  FlatLists facets{std::vector<std::uint32_t>(corners.size() / width + 1), std::move(corners)};
  for (std::uint32_t facet = 0; facet < facets.size(); ++facet) {
    facets.starts[facet + 1] = (facet + 1) * width;
    std::ranges::sort(facets[facet]);
  }
  return facets;
}

/// The corners of each set of coplanar simplices.
FlatLists merged_simplices(const Shell& shell, std::size_t width) {
  const std::size_t count = shell.corners.size() / width;
  DisjointSets sets(count);
  for (const auto& [simplex, neighbour] : shell.coplanar) sets.unite(simplex, neighbour);
  FlatLists by_set, facets;
  by_set.gather(count, [&](const auto& add) {
    for (std::uint32_t at = 0; at < shell.corners.size(); ++at)
      add(sets.find(at / width), shell.corners[at]);
  });
  std::vector<std::uint32_t> list;
  for (std::size_t set = 0; set < count; ++set) {
    poll_now_and_then(set);
    list.assign(by_set[set].begin(), by_set[set].end());
    sort_unique(list);
    if (!list.empty()) facets.push_back(list);
  }
  return facets;
}

/// A corner within a face has an edge along that face, whose other end is in all of its facets.
FlatLists on_true_vertices(const FlatLists& facets, const Shell& shell, std::size_t width,
                           std::size_t point_count) {
  const FlatLists facets_at = transposed(facets, point_count);
  std::vector<bool> is_within_face(point_count);
  std::size_t step = 0;
  for (const auto& [first, second] : shell.coplanar) {
    poll_now_and_then(step++);
    for (const std::uint32_t simplex : {first, second}) {
      const std::span corners(&shell.corners[width * simplex], width);
      for (const std::uint32_t corner : corners) {
        is_within_face[corner] =
            is_within_face[corner] || std::ranges::any_of(corners, [&](std::uint32_t other) {
              return other != corner && holds_all(facets_at[other], facets_at[corner]);
            });
      }
    }
  }
  FlatLists kept;
  for (std::uint32_t facet = 0; facet < facets.size(); ++facet) {
    std::ranges::copy_if(facets[facet], std::back_inserter(kept.values),
                         [&](std::uint32_t id) { return !is_within_face[id]; });
    kept.end_list();
  }
  return kept;
}

/// Numbers the points that the facets use.
void name_vertices(Body& body, std::size_t point_count) {
  std::vector<std::uint32_t> numbers(point_count, none);
  for (const std::uint32_t id : body.facets.values) numbers[id] = 0;
  for (std::uint32_t id = 0; id < point_count; ++id) {
    if (numbers[id] == none) continue;
    numbers[id] = body.point_ids.size();
    body.point_ids.push_back(id);
  }
  for (std::uint32_t& id : body.facets.values) id = numbers[id];
}

}  // namespace

Body body_of_points(const PointSet& points, const MeshingOptions& options) {
  std::vector<std::uint32_t> ids = insertion::distinct_points(points);
  const insertion::Span span = insertion::span_of(points, ids);
  const std::size_t width = span.dimension();
  Body body;
  if (width == 0) {
    body.point_ids = ids;
  } else {
    const bool is_flat = width < points.dimension();
    const PointSet projected = is_flat ? insertion::on_axes(points, span.axes) : PointSet();
    Shell shell = shell_of(is_flat ? projected : points, std::move(ids), span.simplex, options);
    body.facets = shell.coplanar.empty() ? each_simplex(std::move(shell.corners), width)
                                         : on_true_vertices(merged_simplices(shell, width), shell,
                                                            width, points.size());
    name_vertices(body, points.size());
  }
  for (const std::uint32_t id : body.point_ids) body.vertices.push_back(points[id]);
  return body;
}

}  // namespace exact4::detail::convex
