#include <algorithm>
#include <memory>
#include <utility>

#include <exact4/meshes/delaunay.hpp>
#include <exact4/meshes/hull.hpp>

#include "boundary.hpp"

using namespace exact4;
using namespace exact4::detail::c_api;

namespace {

PointSet rows_from(int32_t width, const double* first, size_t count, const char* name) {
  if (width < 1) throw ArgumentError("the dimension must be positive");
  const std::span numbers = array(first, count, static_cast<size_t>(width), name);
  return {static_cast<size_t>(width), {numbers.begin(), numbers.end()}};
}

MeshingOptions meshing_options(uint32_t threads, uint64_t max_bytes) {
  return {threads, max_bytes == 0 ? MeshingOptions().max_bytes : max_bytes};
}

/// What the pointers of an exact4_hull point into.
struct OwnedHull : exact4_hull {
  OwnedHull(Hull found, bool is_of_halfspaces, unsigned thread_count)
      : exact4_hull{},
        exact(std::move(found)),
        threads(thread_count),
        id_list(is_of_halfspaces ? exact.halfspace_ids() : exact.point_ids()),
        corner_list(exact.corners()),
        facet_list(exact.facet_of_simplex()) {
    for (size_t id = 0; id < exact.vertices().size(); ++id) {
      for (const Rational& number : exact.vertices()[id]) nearest.push_back(number.to_double());
    }
    dimension = static_cast<int32_t>(exact.dimension());
    vertex_count = exact.vertices().size();
    facet_count = exact.facet_count();
    simplex_count = facet_list.size();
    vertices = nearest.data();
    ids = id_list.data();
    corners = corner_list.data();
    facet_of_simplex = facet_list.data();
  }

  Hull exact;
  unsigned threads;
  std::vector<double> nearest;
  std::vector<uint32_t> id_list, corner_list, facet_list;
};

const OwnedHull& owner_of(const exact4_hull* hull) {
  return static_cast<const OwnedHull&>(single(hull, "hull"));
}

}  // namespace

exact4_status exact4_delaunay(int32_t dimension, const double* points, size_t count,
                              const double* weights, uint32_t threads, uint64_t max_bytes,
                              uint32_t** corners, size_t* simplex_count) {
  return guarded([&] {
    single(corners, "corners") = nullptr;
    single(simplex_count, "simplex_count") = 0;
    const PointSet rows = rows_from(dimension, points, count, "points");
    const MeshingOptions options = meshing_options(threads, max_bytes);
    const Mesh mesh =
        weights == nullptr
            ? delaunay(rows, options)
            : delaunay(rows, std::vector<Rational>(weights, weights + count), options);
    *corners = handed_over(mesh.corners);
    *simplex_count = mesh.size();
  });
}

exact4_status exact4_hull_create(int32_t dimension, const double* rows, size_t count,
                                 uint32_t flags, uint32_t threads, uint64_t max_bytes,
                                 exact4_hull** hull) {
  return guarded([&] {
    single(hull, "hull") = nullptr;
    if (flags > EXACT4_HALFSPACES)
      throw ArgumentError("there are no flags " + std::to_string(flags));
    if (dimension < 1 || dimension > 6)
      throw ArgumentError("the dimension must be from 1 to 6, not " + std::to_string(dimension));
    const bool is_of_halfspaces = flags == EXACT4_HALFSPACES;
    const PointSet numbers = rows_from(dimension + (is_of_halfspaces ? 1 : 0), rows, count, "rows");
    const MeshingOptions options = meshing_options(threads, max_bytes);
    *hull = new OwnedHull(
        is_of_halfspaces ? hull_of_halfspaces(numbers, options) : exact4::hull(numbers, options),
        is_of_halfspaces, threads);
  });
}

void exact4_hull_destroy(exact4_hull* hull) { delete static_cast<OwnedHull*>(hull); }

exact4_status exact4_hull_volume(const exact4_hull* hull, double* nearest, char** exact) {
  return guarded([&] {
    const Rational volume = owner_of(hull).exact.volume(owner_of(hull).threads);
    single(nearest, "nearest") = volume.to_double();
    if (exact != nullptr) *exact = handed_over(volume.to_string());
  });
}

exact4_status exact4_hull_vertices(const exact4_hull* hull, char** exact) {
  return guarded([&] {
    const PointSet& vertices = owner_of(hull).exact.vertices();
    std::string text;
    for (size_t id = 0; id < vertices.size(); ++id) {
      for (const Rational& number : vertices[id]) (text += number.to_string()) += ' ';
      text.back() = '\n';
    }
    single(exact, "exact") = handed_over(text);
  });
}
