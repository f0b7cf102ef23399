#include <exact4/solids/detail/boolean/mesher.hpp>

#include <numeric>
#include <optional>
#include <utility>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/filling/polygon.hpp>
#include <exact4/meshes/detail/filling/polyhedron.hpp>
#include <exact4/solids/detail/boolean/hyperplane_projection.hpp>
#include <exact4/solids/detail/boolean/owner_finder.hpp>

namespace exact4::detail::meshing {
namespace {

using filling::Polyhedron;
using filling::Triangle;

/// A corner is a position in the patch's vertices, followed by `inner_points`.
struct FilledPatch {
  std::vector<Tetrahedron> tetrahedra;
  std::vector<Id> owners;
  std::vector<Point> inner_points;
};

template <class Body>
void for_each_index(std::size_t count, std::size_t grain, const Body& body) {
  parallel_for(count, grain, [&](std::size_t first, std::size_t last) {
    for (std::size_t at = first; at < last; ++at) body(at);
  });
}

template <std::size_t Size>
std::array<Vertex, Size> positions_in(const std::vector<Vertex>& vertices,
                                      std::array<Vertex, Size> simplex) {
  for (Vertex& vertex : simplex) vertex = position_in(vertices, vertex);
  return simplex;
}

class Mesher {
 public:
  Mesher(const Arrangement& arrangement, const Mesh& tetrahedra, std::span<const KeptWall> walls)
      : arrangement_(arrangement),
        tetrahedra_(tetrahedra),
        boundary_(merge_walls(arrangement, tetrahedra, walls)) {}

  OwnedMesh run(const Progress& progress) {
    prepare_geometry();
    triangles_.resize(boundary_.polygons.size());
    for_each_index(triangles_.size(), 64,
                   [&](std::size_t at) { triangles_[at] = cut(boundary_.polygons[at]); });

    std::vector<FilledPatch> filled(boundary_.patches.size());
    parallel_for(filled.size(), 8, progress, [&](std::size_t first, std::size_t last) {
      for (std::size_t at = first; at < last; ++at) filled[at] = fill(boundary_.patches[at]);
    });
    return assemble(filled);
  }

 private:
  struct UsedVertex {
    Vertex id;
    bool is_projected = false;
    Point point = {};
    std::optional<Homogeneous<4>> exact = {};
  };

  void prepare_geometry() {
    places_.assign(arrangement_.f_vector()[0], none);
    for (const MergedBoundary::Polygon& polygon : boundary_.polygons)
      owners_.push_back(polygon.owner);
    for (const MergedBoundary::Patch& patch : boundary_.patches) {
      if (!patch.polygons.empty()) owners_.push_back(patch.owners[0]);
      for (const Vertex vertex : patch.vertices) {
        if (places_[vertex] == none) {
          places_[vertex] = static_cast<std::uint32_t>(vertices_.size());
          vertices_.push_back({vertex});
        }
        vertices_[places_[vertex]].is_projected |= !patch.polygons.empty();
      }
    }
    sort_unique(owners_);
    projections_.resize(owners_.size());
    for_each_index(owners_.size(), 64, [&](std::size_t at) {
      projections_[at].emplace(Corners(tetrahedra_, owners_[at]));
    });
    for_each_index(vertices_.size(), 64, [&](std::size_t at) {
      UsedVertex& vertex = vertices_[at];
      vertex.point = arrangement_.point({vertex.id});
      if (vertex.is_projected) vertex.exact = to_homogeneous(vertex.point);
    });
  }

  const HyperplaneProjection& projection_of(Id owner) const {
    return *projections_[position_in(owners_, owner)];
  }

  VertexTable vertex_table_of(const std::vector<Vertex>& vertices,
                              const HyperplaneProjection& project) const {
    std::vector<Homogeneous<3>> projected;
    projected.reserve(vertices.size());
    for (const Vertex vertex : vertices) {
      projected.push_back(project(*vertices_[places_[vertex]].exact));
    }
    return VertexTable(std::move(projected));
  }

  std::vector<Triangle> cut(const MergedBoundary::Polygon& polygon) const {
    const std::vector<Vertex>& vertices = polygon.vertices;
    if (vertices.size() == 3) return {{vertices[0], vertices[1], vertices[2]}};
    VertexTable points = vertex_table_of(vertices, projection_of(polygon.owner));
    std::vector<Vertex> all(points.size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<Segment> edges;
    edges.reserve(polygon.edges.size());
    for (const Segment& edge : polygon.edges) edges.push_back(positions_in(vertices, edge));
    const Vertex above = vertex_above(points);
    std::vector<Triangle> triangles = triangulate_polygon(points, all, std::move(edges), above);
    for (Triangle& triangle : triangles) {
      for (Vertex& corner : triangle) corner = vertices[corner];
    }
    return triangles;
  }

  Polyhedron polyhedron_of(const MergedBoundary::Patch& patch, VertexTable& points) const {
    Polyhedron polyhedron;
    for (const Segment& edge : patch.edges) {
      polyhedron.edges.push_back(positions_in(patch.vertices, edge));
    }
    for (const std::uint32_t polygon : sorted(patch.polygons)) {
      for (const Triangle& triangle : triangles_[polygon]) {
        polyhedron.triangles.push_back(positions_in(patch.vertices, triangle));
        for (const Vertex corner : polyhedron.triangles.back()) points.tag(corner, polygon);
      }
    }
    return polyhedron;
  }

  FilledPatch fill(const MergedBoundary::Patch& patch) const {
    if (patch.polygons.empty()) {
      return {{patch.is_reversed ? Tetrahedron{1, 0, 2, 3} : Tetrahedron{0, 1, 2, 3}},
              patch.owners,
              {}};
    }
    const HyperplaneProjection& project = projection_of(patch.owners[0]);
    VertexTable points = vertex_table_of(patch.vertices, project);
    FilledPatch filled{fill_polyhedron(points, polyhedron_of(patch, points)), {}, {}};

    filled.owners.assign(filled.tetrahedra.size(), patch.owners[0]);
    if (patch.owners.size() > 1) {
      OwnerFinder finder(points, project, tetrahedra_, patch.owners);
      std::ranges::transform(filled.tetrahedra, filled.owners.begin(),
                             [&](const Tetrahedron& corners) { return finder.owner_of(corners); });
    }

    std::vector<Vertex> renamed(points.size(), none);
    const auto given = static_cast<Vertex>(patch.vertices.size());
    for (Tetrahedron& corners : filled.tetrahedra) {
      if (patch.is_reversed != project.is_mirrored()) std::swap(corners[0], corners[1]);
      for (Vertex& corner : corners) {
        if (corner < given) continue;
        if (renamed[corner] == none) {
          renamed[corner] = given + static_cast<Vertex>(filled.inner_points.size());
          filled.inner_points.push_back(project.restore(points.exact(corner)));
        }
        corner = renamed[corner];
      }
    }
    return filled;
  }

  OwnedMesh assemble(const std::vector<FilledPatch>& filled) const {
    OwnedMesh result{{{}, 4, {}}, {}};
    std::vector<Point>& all_points = result.mesh.vertices;
    for (const UsedVertex& vertex : vertices_) all_points.push_back(vertex.point);
    std::vector<std::uint32_t> positions;
    for (std::size_t at = 0; at < filled.size(); ++at) {
      poll_now_and_then(at);
      positions.clear();
      for (const Vertex vertex : boundary_.patches[at].vertices)
        positions.push_back(places_[vertex]);
      for (const Point& point : filled[at].inner_points) {
        positions.push_back(static_cast<std::uint32_t>(all_points.size()));
        all_points.push_back(point);
      }
      for (const Tetrahedron& corners : filled[at].tetrahedra) {
        for (const Vertex corner : corners) result.mesh.corners.push_back(positions[corner]);
      }
      result.owners.insert(result.owners.end(), filled[at].owners.begin(), filled[at].owners.end());
    }
    return result;
  }

  const Arrangement& arrangement_;
  const Mesh& tetrahedra_;
  MergedBoundary boundary_;
  /// The owners whose hyperplanes are projected, ascending, and the projection of each.
  std::vector<Id> owners_;
  std::vector<std::optional<HyperplaneProjection>> projections_;
  /// In the order of the result, and for each vertex of the arrangement its place among them.
  std::vector<UsedVertex> vertices_;
  std::vector<std::uint32_t> places_;
  /// By polygon.
  std::vector<std::vector<Triangle>> triangles_;
};

}  // namespace

OwnedMesh mesh_walls(const Arrangement& arrangement, const Mesh& tetrahedra,
                     std::span<const KeptWall> walls, const Progress& progress) {
  return Mesher(arrangement, tetrahedra, walls).run(progress);
}

}  // namespace exact4::detail::meshing
