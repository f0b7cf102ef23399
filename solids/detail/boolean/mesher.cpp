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
#include <exact4/solids/detail/arrangement/state.hpp>
#include <exact4/solids/detail/boolean/hyperplane_projection.hpp>
#include <exact4/solids/detail/boolean/owner_finder.hpp>

namespace exact4::detail::meshing {
namespace {

using filling::Polyhedron;
using filling::Triangle;

/// A corner is a position in the patch's vertices, followed by `inner_points`. Lower simplices
/// leave the last corners unused.
struct FilledPatch {
  std::vector<Tetrahedron> tetrahedra;
  std::vector<Id> owners;
  std::vector<Point> inner_points;
};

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
        space_(arrangement.dimension()),
        tetrahedra_(tetrahedra),
        walls_(walls),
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
    OwnedMesh result = assemble(filled);
    empty_each(filled);
    empty_each(boundary_.patches);
    empty_each(boundary_.polygons);
    empty_each(triangles_);
    empty_each(vertices_);
    empty_each(projections_);
    return result;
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
        vertices_[places_[vertex]].is_projected |= !patch.edges.empty();
      }
    }
    sort_unique(owners_);
    projections_.resize(owners_.size());
    for_each_index(owners_.size(), 64, [&](std::size_t at) {
      projections_[at].emplace(Corners(tetrahedra_, owners_[at]));
    });
    for_each_index(vertices_.size(), 64, [&](std::size_t at) {
      UsedVertex& vertex = vertices_[at];
      const ArrangementState& state = ArrangementAccess::state(arrangement_);
      const auto label = state.table.labels[0][vertex.id];
      if (vertex.is_projected && space_ == 3) {
        // A polygon gets no new vertices, so its numbers need not be in lowest terms.
        vertex.exact = state.scene.lifted_common_point(label);
        vertex.point = to_point(*vertex.exact);
        return;
      }
      vertex.point = state.scene.common_point(label);
      if (vertex.is_projected) vertex.exact = to_homogeneous(vertex.point);
    });
  }

  bool is_reversed(const MergedBoundary::Patch& patch) const {
    return walls_[patch.wall].is_reversed;
  }

  const HyperplaneProjection& projection_of(Id owner) const {
    return *projections_[position_in(owners_, owner)];
  }

  template <class Project>
  VertexTable vertex_table_of(const std::vector<Vertex>& vertices, const Project& project) const {
    std::vector<Homogeneous<3>> projected;
    projected.reserve(vertices.size());
    for (const Vertex vertex : vertices) {
      projected.push_back(project(*vertices_[places_[vertex]].exact));
    }
    return VertexTable(std::move(projected));
  }

  /// On positions in `vertices`, which are the first of `points`.
  static std::vector<Triangle> cut(const VertexTable& points, const std::vector<Vertex>& vertices,
                                   std::vector<Segment> edges, Vertex above) {
    std::vector<Vertex> all(vertices.size());
    std::iota(all.begin(), all.end(), 0);
    for (Segment& edge : edges) edge = positions_in(vertices, edge);
    return triangulate_polygon(points, all, edges, above);
  }

  std::vector<Triangle> cut(const MergedBoundary::Polygon& polygon) const {
    const std::vector<Vertex>& vertices = polygon.vertices;
    if (vertices.size() == 3) return {{vertices[0], vertices[1], vertices[2]}};
    VertexTable points = vertex_table_of(vertices, projection_of(polygon.owner));
    const Vertex above = vertex_above(points);
    std::vector<Triangle> triangles = cut(points, vertices, polygon.edges, above);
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
    if (space_ == 2) return fill_segment(patch);
    if (!patch.edges.empty()) return space_ == 3 ? fill_polygon(patch) : fill_polyhedron(patch);
    return {
        {is_reversed(patch) ? Tetrahedron{1, 0, 2, 3} : Tetrahedron{0, 1, 2, 3}}, patch.owners, {}};
  }

  FilledPatch fill_segment(const MergedBoundary::Patch& patch) const {
    const auto end = [&](int k) -> const Point& {
      return vertices_[places_[patch.vertices[k]]].point;
    };
    const Corners owner(tetrahedra_, patch.owners[0]);
    const bool agrees = (end(0) < end(1)) == (owner[0] < owner[1]);
    return {{agrees == is_reversed(patch) ? Tetrahedron{1, 0} : Tetrahedron{0, 1}},
            {patch.owners[0]},
            {}};
  }

  FilledPatch fill_polygon(const MergedBoundary::Patch& patch) const {
    VertexTable points = vertex_table_of(
        patch.vertices, [](const Homogeneous<4>& point) { return filling::drop_axis(point, 3); });
    const Vertex above = vertex_above(points);
    FilledPatch filled;
    for (const auto& [a, b, c] : cut(points, patch.vertices, patch.edges, above))
      filled.tetrahedra.push_back({a, b, c, above});
    filled.owners.assign(filled.tetrahedra.size(), patch.owners[0]);
    if (patch.owners.size() > 1) {
      OwnerFinder finder(points, filling::drop_w, tetrahedra_, patch.owners, above);
      std::ranges::transform(filled.tetrahedra, filled.owners.begin(),
                             [&](const Tetrahedron& corners) { return finder.owner_of(corners); });
    }
    const Point off = filling::at_w0(points.exact(above));
    if ((Corners(tetrahedra_, patch.owners[0]).side_of(off) == Sign::negative) !=
        is_reversed(patch)) {
      for (Tetrahedron& corners : filled.tetrahedra) std::swap(corners[0], corners[1]);
    }
    return filled;
  }

  FilledPatch fill_polyhedron(const MergedBoundary::Patch& patch) const {
    const HyperplaneProjection& project = projection_of(patch.owners[0]);
    VertexTable points = vertex_table_of(patch.vertices, project);
    FilledPatch filled{filling::fill_polyhedron(points, polyhedron_of(patch, points)), {}, {}};

    filled.owners.assign(filled.tetrahedra.size(), patch.owners[0]);
    if (patch.owners.size() > 1) {
      OwnerFinder finder(
          points, [&](const Point& point) { return project(to_homogeneous(point)); }, tetrahedra_,
          patch.owners);
      std::ranges::transform(filled.tetrahedra, filled.owners.begin(),
                             [&](const Tetrahedron& corners) { return finder.owner_of(corners); });
    }

    std::vector<Vertex> renamed(points.size(), none);
    const auto given = static_cast<Vertex>(patch.vertices.size());
    for (Tetrahedron& corners : filled.tetrahedra) {
      if (is_reversed(patch) != project.is_mirrored()) std::swap(corners[0], corners[1]);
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
    OwnedMesh result{{{}, space_, {}}, {}, {}};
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
        for (const Vertex corner : std::span(corners).first(space_))
          result.mesh.corners.push_back(positions[corner]);
      }
      result.owners.insert(result.owners.end(), filled[at].owners.begin(), filled[at].owners.end());
      result.walls.resize(result.owners.size(), boundary_.patches[at].wall);
    }
    return result;
  }

  const Arrangement& arrangement_;
  std::size_t space_;
  const Mesh& tetrahedra_;
  std::span<const KeptWall> walls_;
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
