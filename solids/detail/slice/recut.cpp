#include <exact4/solids/detail/slice/recut.hpp>

#include <algorithm>
#include <numeric>
#include <utility>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/corners.hpp>
#include <exact4/meshes/detail/filling/polygon.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>
#include <exact4/solids/detail/boolean/mesher.hpp>

// The sections go into an arrangement. Triangles are its ridges there and tetrahedra its walls, and
// the label of such a face tells all the sections that cover it.
namespace exact4::detail {
namespace {

Arrangement arrange(const Mesh& mesh, const SliceOptions& options, const Progress& progress) {
  return Arrangement(
      to_shapes(mesh),
      {.engine = Engine::bvh, .threads = options.threads, .max_bytes = options.max_bytes},
      progress);
}

template <class IsWanted>
void append_if(const Walls& walls, const IsWanted& is_wanted, Walls& chosen) {
  const std::size_t width = walls.mesh.corners_per_simplex;
  for (std::size_t id = 0; id < walls.size(); ++id) {
    poll_now_and_then(id);
    if (!is_wanted(id)) continue;
    for (std::size_t k = 0; k < width; ++k) {
      chosen.mesh.corners.push_back(walls.mesh.corners[width * id + k]);
    }
    chosen.weights.push_back(walls.weights[id]);
    chosen.sources.push_back(walls.sources[id]);
  }
}

struct CutRidge {
  /// On the arrangement's vertices. There are none if the weights do not count.
  std::vector<filling::Triangle> triangles;
  Turns weights;
  Id owner = 0;
};

class RidgeCutter {
 public:
  RidgeCutter(const Walls& triangles, const Arrangement& arrangement, Fill fill)
      : triangles_(triangles),
        arrangement_(arrangement),
        fill_(fill),
        points_(arrangement.f_vector()[0]),
        exact_(points_.size()),
        planes_(triangles.size()) {
    parallel_for(points_.size(), 64, [&](std::uint32_t first, std::size_t last) {
      for (filling::Vertex id = first; id < last; ++id) {
        points_[id] = arrangement.point({id});
        exact_[id] = filling::drop_w(points_[id]);
      }
    });
    parallel_for(planes_.size(), 64, [&](std::size_t first, std::size_t last) {
      for (std::size_t id = first; id < last; ++id) {
        const Corners corners(triangles.mesh, id);
        planes_[id] = filling::plane_through(
            filling::drop_w(corners[0]), filling::drop_w(corners[1]), filling::drop_w(corners[2]));
      }
    });
  }

  const std::vector<Point>& points() const { return points_; }

  CutRidge cut(Arrangement::Ridge ridge) const {
    std::vector<filling::Vertex> vertices;
    std::vector<filling::Segment> edges;
    for (const Arrangement::Face face : arrangement_.boundary(ridge)) {
      if (face.dimension == 0) {
        vertices.push_back(face.id);
        continue;
      }
      const std::vector<Arrangement::Face> ends = arrangement_.boundary(face);
      edges.push_back({ends[0].id, ends[1].id});
      vertices.insert(vertices.end(), {ends[0].id, ends[1].id});
    }
    sort_unique(vertices);
    for (filling::Segment& edge : edges) {
      for (filling::Vertex& end : edge) end = position_in(vertices, end);
    }
    std::vector<Homogeneous<3>> exact;
    exact.reserve(vertices.size());
    for (const filling::Vertex vertex : vertices) exact.push_back(exact_[vertex]);
    filling::VertexTable polygon(std::move(exact));
    const filling::Vertex above = filling::vertex_above(polygon);

    const std::vector<InputFace> label = arrangement_.label(ridge);
    CutRidge result{{}, {}, label.front().tetrahedron};
    for (const InputFace& holder : label) {
      result.weights.add(sgn(dot(planes_[holder.tetrahedron], polygon.exact(above))),
                         triangles_.weights[holder.tetrahedron]);
    }
    if (!result.weights.count(fill_)) return result;
    std::vector<filling::Vertex> all(vertices.size());
    std::iota(all.begin(), all.end(), 0);
    result.triangles = triangulate_polygon(polygon, all, std::move(edges), above);
    for (filling::Triangle& triangle : result.triangles) {
      for (filling::Vertex& corner : triangle) corner = vertices[corner];
    }
    return result;
  }

 private:
  const Walls& triangles_;
  const Arrangement& arrangement_;
  Fill fill_;
  std::vector<Point> points_;
  std::vector<Homogeneous<3>> exact_;
  std::vector<Homogeneous<3>> planes_;
};

}  // namespace

Walls recut_triangles(const Walls& triangles, const SliceOptions& options,
                      const Progress& progress) {
  Walls proper{{triangles.mesh.vertices, 3, {}}, {}, {}};
  append_if(
      triangles, [&](std::size_t id) { return !Corners(triangles.mesh, id).is_flat(); }, proper);
  const Arrangement arrangement = arrange(proper.mesh, options, progress);
  const RidgeCutter cutter(proper, arrangement, options.fill);
  std::vector<CutRidge> ridges(arrangement.f_vector()[2]);
  parallel_for(ridges.size(), 64, [&](std::uint32_t first, std::size_t last) {
    for (std::uint32_t id = first; id < last; ++id) ridges[id] = cutter.cut({id});
  });

  Walls pieces{{cutter.points(), 3, {}}, {}, {}};
  for (const CutRidge& ridge : ridges) {
    for (const filling::Triangle& triangle : ridge.triangles) {
      pieces.mesh.corners.insert(pieces.mesh.corners.end(), triangle.begin(), triangle.end());
      pieces.weights.push_back(ridge.weights);
      pieces.sources.push_back(proper.sources[ridge.owner]);
    }
  }
  return pieces;
}

Walls recut_tetrahedra(const Walls& tetrahedra, const SliceOptions& options,
                       const Progress& progress) {
  // A wall goes to the first that covers it. With those from below first, the two meshes of a wall
  // that lies in the hyperplane do not cut each other.
  Walls ordered{{tetrahedra.mesh.vertices, 4, {}}, {}, {}};
  for (const bool is_below : {true, false}) {
    append_if(
        tetrahedra, [&](std::size_t id) { return (tetrahedra.weights[id].first != 0) == is_below; },
        ordered);
  }
  const Arrangement arrangement = arrange(ordered.mesh, options, progress);
  const FlatLists& cutters = ArrangementAccess::state(arrangement).cuts().cutters;
  std::vector<meshing::KeptWall> kept;
  for (Arrangement::Wall wall; wall.id < arrangement.f_vector()[3]; ++wall.id) {
    poll_now_and_then(wall.id);
    const std::vector<InputFace> label = arrangement.label(wall);
    Turns cover;
    for (const InputFace& holder : label) cover.add(1, ordered.weights[holder.tetrahedron]);
    const Id owner = label.front().tetrahedron;
    if (cover.count(options.fill))
      kept.push_back({wall, owner, owner, false, cutters[owner].empty()});
  }
  meshing::OwnedMesh filled = mesh_walls(arrangement, ordered.mesh, kept, progress);
  Walls pieces = to_walls(std::move(filled.mesh));
  for (std::uint32_t& source : pieces.sources) source = ordered.sources[filled.owners[source]];
  return pieces;
}

}  // namespace exact4::detail
