#include <exact4/solids/detail/boolean/mesher.hpp>

#include <mutex>
#include <numeric>
#include <optional>
#include <utility>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/filling/polygon.hpp>
#include <exact4/meshes/detail/filling/polyhedron.hpp>
#include <exact4/solids/detail/boolean/hyperplane_projection.hpp>
#include <exact4/solids/detail/boolean/owner_finder.hpp>

namespace exact4::detail::meshing {
namespace {

/// Its corners count through the patch's vertices, and then through `inner_points`.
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
        outline_(outline_of(arrangement, tetrahedra, walls)) {}

  OwnedMesh run(const Progress& progress) {
    prepare_geometry();
    triangles_.resize(outline_.sheets.size());
    for_each_index(triangles_.size(), 64,
                   [&](std::size_t at) { triangles_[at] = cut(outline_.sheets[at]); });

    std::vector<FilledPatch> filled(outline_.patches.size());
    std::mutex reporting;
    std::size_t done = 0;
    parallel_for(filled.size(), 8, [&](std::size_t first, std::size_t last) {
      for (std::size_t at = first; at < last; ++at) filled[at] = fill(outline_.patches[at]);
      if (!progress) return;
      const std::lock_guard lock(reporting);
      progress(done += last - first, filled.size());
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
    for (const Outline::Sheet& sheet : outline_.sheets) owners_.push_back(sheet.owner);
    for (const Outline::Patch& patch : outline_.patches) {
      if (!patch.sheets.empty()) owners_.push_back(patch.owners[0]);
      for (const Vertex vertex : patch.vertices) {
        if (places_[vertex] == none) {
          places_[vertex] = static_cast<std::uint32_t>(vertices_.size());
          vertices_.push_back({vertex});
        }
        vertices_[places_[vertex]].is_projected |= !patch.sheets.empty();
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

  const Projection& projection_of(Id owner) const {
    return *projections_[position_in(owners_, owner)];
  }

  Frame frame_of(const std::vector<Vertex>& vertices, const Projection& project) const {
    std::vector<Row> rows;
    rows.reserve(vertices.size());
    for (const Vertex vertex : vertices) {
      rows.push_back(project(*vertices_[places_[vertex]].exact));
    }
    return Frame(std::move(rows));
  }

  std::vector<Triangle> cut(const Outline::Sheet& sheet) const {
    const std::vector<Vertex>& vertices = sheet.vertices;
    if (vertices.size() == 3) return {{vertices[0], vertices[1], vertices[2]}};
    Frame frame = frame_of(vertices, projection_of(sheet.owner));
    std::vector<Vertex> all(frame.size());
    std::iota(all.begin(), all.end(), 0);
    std::vector<Segment> edges;
    edges.reserve(sheet.edges.size());
    for (const Segment& edge : sheet.edges) edges.push_back(positions_in(vertices, edge));
    const Vertex above = vertex_above(frame);
    std::vector<Triangle> triangles = triangulate_polygon(frame, all, std::move(edges), above);
    for (Triangle& triangle : triangles) {
      for (Vertex& corner : triangle) corner = vertices[corner];
    }
    return triangles;
  }

  Polyhedron polyhedron_of(const Outline::Patch& patch, Frame& frame) const {
    Polyhedron polyhedron;
    for (const Segment& edge : patch.edges) {
      polyhedron.edges.push_back(positions_in(patch.vertices, edge));
    }
    for (const std::uint32_t sheet : sorted(patch.sheets)) {
      for (const Triangle& triangle : triangles_[sheet]) {
        polyhedron.triangles.push_back(positions_in(patch.vertices, triangle));
        for (const Vertex corner : polyhedron.triangles.back()) frame.tag(corner, sheet);
      }
    }
    return polyhedron;
  }

  FilledPatch fill(const Outline::Patch& patch) const {
    if (patch.sheets.empty()) {
      return {{patch.is_reversed ? Tetrahedron{1, 0, 2, 3} : Tetrahedron{0, 1, 2, 3}},
              patch.owners,
              {}};
    }
    const Projection& project = projection_of(patch.owners[0]);
    Frame frame = frame_of(patch.vertices, project);
    FilledPatch filled{fill_polyhedron(frame, polyhedron_of(patch, frame)), {}, {}};

    filled.owners.assign(filled.tetrahedra.size(), patch.owners[0]);
    if (patch.owners.size() > 1) {
      Cover cover(frame, project, tetrahedra_, patch.owners);
      std::ranges::transform(filled.tetrahedra, filled.owners.begin(),
                             [&](const Tetrahedron& corners) { return cover.owner_of(corners); });
    }

    std::vector<Vertex> renamed(frame.size(), none);
    const auto given = static_cast<Vertex>(patch.vertices.size());
    for (Tetrahedron& corners : filled.tetrahedra) {
      if (patch.is_reversed != project.is_mirrored()) std::swap(corners[0], corners[1]);
      for (Vertex& corner : corners) {
        if (corner < given) continue;
        if (renamed[corner] == none) {
          renamed[corner] = given + static_cast<Vertex>(filled.inner_points.size());
          filled.inner_points.push_back(project.restore(frame.exact(corner)));
        }
        corner = renamed[corner];
      }
    }
    return filled;
  }

  OwnedMesh assemble(const std::vector<FilledPatch>& filled) const {
    OwnedMesh result{{{}, 4, {}}, {}};
    std::vector<Point>& points = result.mesh.vertices;
    for (const UsedVertex& vertex : vertices_) points.push_back(vertex.point);
    std::vector<std::uint32_t> positions;
    for (std::size_t at = 0; at < filled.size(); ++at) {
      poll_now_and_then(at);
      positions.clear();
      for (const Vertex vertex : outline_.patches[at].vertices)
        positions.push_back(places_[vertex]);
      for (const Point& point : filled[at].inner_points) {
        positions.push_back(static_cast<std::uint32_t>(points.size()));
        points.push_back(point);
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
  Outline outline_;
  /// Those that the patches which are not whole need, ascending, and the projection of each.
  std::vector<Id> owners_;
  std::vector<std::optional<Projection>> projections_;
  /// In the order of the result, and for each vertex of the arrangement its place among them.
  std::vector<UsedVertex> vertices_;
  std::vector<std::uint32_t> places_;
  /// By sheet.
  std::vector<std::vector<Triangle>> triangles_;
};

}  // namespace

OwnedMesh mesh_walls(const Arrangement& arrangement, const Mesh& tetrahedra,
                     std::span<const KeptWall> walls, const Progress& progress) {
  return Mesher(arrangement, tetrahedra, walls).run(progress);
}

}  // namespace exact4::detail::meshing
