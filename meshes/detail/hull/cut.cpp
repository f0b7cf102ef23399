#include <algorithm>
#include <numeric>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/hull/body.hpp>
#include <exact4/meshes/detail/hull/lattice.hpp>
#include <exact4/meshes/detail/insertion/sorted_rows.hpp>

namespace exact4::detail::convex {
namespace {

/// By their first three vertices, and the few that tie by the rest.
void sort_facets(Body& body) {
  const FlatLists& facets = body.facets;
  const std::vector<std::uint32_t> keys = insertion::sorted_rows<4>(
      facets.size(), body.vertices.size(), [&](std::uint32_t facet, const auto& add) {
        const auto at = [&](std::size_t k) {
          return facets[facet][std::min(k, facets[facet].size() - 1)];
        };
        add({at(0), at(1), at(2), facet});
      });
  std::vector<std::uint32_t> order(facets.size());
  const auto key = [&](std::size_t at) { return std::span(&keys[4 * at], 3); };
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    for (; last < order.size() && std::ranges::equal(key(first), key(last)); ++last)
      order[last] = keys[4 * last + 3];
    if (last - first > 1) facets.sort_by_contents(std::span(order).subspan(first, last - first));
  }

  FlatLists in_order;
  reserve_quickly(in_order.values, facets.values.size());
  for (const std::uint32_t facet : order) in_order.push_back(facets[facet]);
  body.facets = std::move(in_order);
  if (body.halfspace_ids.empty()) return;
  for (std::uint32_t& facet : order) facet = body.halfspace_ids[facet];
  body.halfspace_ids = std::move(order);
}

void pull_facets(Body& body) {
  const std::size_t width = body.span.dimension();
  if (body.facets.values.size() == width * body.facets.size()) {
    body.corners = body.facets.values;
    body.facet_of_simplex.resize(body.facets.size());
    std::iota(body.facet_of_simplex.begin(), body.facet_of_simplex.end(), 0);
    return;
  }
  const Lattice lattice(body.facets, body.vertices.size());
  std::vector<std::uint32_t> apexes;
  for (std::uint32_t facet = 0; facet < body.facets.size(); ++facet) {
    poll_now_and_then(facet);
    lattice.pull(body.facets[facet], width - 1, apexes, body.corners);
    body.facet_of_simplex.resize(body.corners.size() / width, facet);
  }
}

void face_outward(Body& body, const PointSet& vertices) {
  const std::size_t width = body.span.dimension();
  // The simplex that places the centre, and then every vertex.
  std::vector<std::uint32_t> ids = body.span.simplex;
  ids.resize(width + 1 + vertices.size());
  std::iota(ids.begin() + width + 1, ids.end(), 0);
  insertion::Sites sites(vertices, ids);
  sites.centre_pole();

  const Sign wanted = width == 2 ? Sign::positive : Sign::negative;
  parallel_for(body.facet_of_simplex.size(), 4096, [&](std::size_t first, std::size_t last) {
    std::vector<std::uint32_t> cone(width + 1, insertion::pole);
    for (std::size_t simplex = first; simplex < last; ++simplex) {
      std::uint32_t* const corners = &body.corners[width * simplex];
      for (std::size_t k = 0; k < width; ++k) cone[k] = corners[k] + width + 2;
      if (sites.orientation(cone) != wanted) std::swap(corners[width - 2], corners[width - 1]);
    }
  });
}

}  // namespace

void cut_facets(Body& body) {
  std::vector<std::uint32_t> all(body.vertices.size());
  std::iota(all.begin(), all.end(), 0);
  body.span = insertion::span_of(body.vertices, all);
  sort_facets(body);
  pull_facets(body);
  if (body.span.dimension() < 2) return;
  if (body.span.dimension() == body.vertices.dimension()) return face_outward(body, body.vertices);
  face_outward(body, insertion::on_axes(body.vertices, body.span.axes));
}

}  // namespace exact4::detail::convex
