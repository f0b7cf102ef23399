#include <exact4/solids/detail/slice/resolve.hpp>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/solids/detail/slice/recut.hpp>

// Chooses the cheapest way from sections to a slice.
namespace exact4::detail {
namespace {

/// Each triangle once, whichever way it faces.
Walls distinct(Walls triangles) {
  const Faces whole(triangles.mesh, triangles.mesh.corners_per_simplex);
  for (std::uint32_t id = 0; id < triangles.size(); ++id) {
    triangles.weights[id] = {whole.first_use(id) == id ? 1 : 0, 0};
  }
  return merged(triangles, Fill::nonzero);
}

/// With the weights of their tetrahedra.
Walls facets_of(const Walls& tetrahedra, Fill fill) {
  Walls facets{{tetrahedra.mesh.vertices, 3, {}}, {}, {}};
  for (std::size_t id = 0; id < tetrahedra.size(); ++id) {
    poll_now_and_then(id);
    for (const auto& facet : outward_facets(&tetrahedra.mesh.corners[4 * id])) {
      facets.mesh.corners.insert(facets.mesh.corners.end(), facet.begin(), facet.end());
      facets.weights.push_back(tetrahedra.weights[id]);
      facets.sources.push_back(tetrahedra.sources[id]);
    }
  }
  return merged(facets, fill);
}

/// The facets that do not cancel if each tetrahedron counts once.
Walls skin_of(Walls tetrahedra) {
  std::ranges::fill(tetrahedra.weights, Turns{1, 0});
  return facets_of(tetrahedra, Fill::nonzero);
}

/// Positive tetrahedra meet only in common faces if their skin does, and winds just once.
bool winds_once(const Walls& skin, const SliceOptions& options, const Progress& progress) {
  const auto is_single = [](const Turns& weights) { return std::abs(weights.first) == 1; };
  if (!std::ranges::all_of(skin.weights, is_single)) return false;
  const std::optional<Walls> outward = exposed(skin, Fill::nonzero, options.threads, progress);
  return outward && outward->size() == skin.size();
}

Walls surface_of(const Walls& triangles, const SliceOptions& options, const Progress& progress) {
  if (auto surface = exposed(triangles, options.fill, options.threads, progress)) {
    return std::move(*surface);
  }
  require_few_crossings("slice", triangles.mesh, options.max_crossings, options.threads, progress);
  return exposed_unchecked(recut_boundary(triangles, options, progress), options.fill,
                           options.threads);
}

}  // namespace

Resolved resolve(const Walls& sections, const SliceOptions& options, const Progress& progress) {
  if (sections.mesh.corners_per_simplex <= 3) {
    if (options.raw) return {distinct(sections)};
    return {surface_of(merged(sections, options.fill), options, progress)};
  }
  Walls tetrahedra = merged(sections, options.raw ? Fill::nonzero : options.fill);
  Walls skin = skin_of(tetrahedra);
  if (!options.raw && !winds_once(skin, options, progress)) {
    if (options.surface_only) {
      return {surface_of(facets_of(tetrahedra, options.fill), options, progress)};
    }
    require_few_crossings("slice", skin.mesh, options.max_crossings, options.threads, progress);
    tetrahedra = recut_tetrahedra(tetrahedra, options, progress);
    skin = skin_of(tetrahedra);
  }
  if (options.surface_only) return {std::move(skin)};
  return {std::move(skin), std::move(tetrahedra)};
}

}  // namespace exact4::detail
