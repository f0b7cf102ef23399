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

// The sections go into an arrangement. They are its walls there, and the label of a wall tells all
// the sections that cover it.
namespace exact4::detail {
namespace {

Arrangement arrange(const Mesh& mesh, const SliceOptions& options, const Progress& progress) {
  return Arrangement(to_shapes(mesh),
                     {.engine = Engine::bvh,
                      .threads = options.threads,
                      .max_bytes = options.max_bytes,
                      .dimension = static_cast<int>(mesh.corners_per_simplex)},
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

}  // namespace

Walls recut_boundary(const Walls& boundary, const SliceOptions& options, const Progress& progress) {
  const Arrangement arrangement = arrange(boundary.mesh, options, progress);
  std::vector<meshing::KeptWall> kept;
  std::vector<Turns> weights;
  const ArrangementState& state = ArrangementAccess::state(arrangement);
  for (Arrangement::Wall wall; wall.id < arrangement.f_vector()[arrangement.dimension() - 1];
       ++wall.id) {
    poll_now_and_then(wall.id);
    const auto& owner = state.scene.hull(state.table.wall_owner(wall.id));
    Turns sum;
    for (const InputFace& holder : arrangement.label(wall)) {
      const bool agrees =
          owner.agrees_with(state.scene.hull(holder.tetrahedron), state.scene.corners());
      sum.add(agrees ? 1 : -1, boundary.weights[holder.tetrahedron]);
    }
    if (!sum.count(options.fill)) continue;
    kept.push_back(meshing::within_owner(arrangement, wall));
    weights.push_back(sum);
  }
  meshing::OwnedMesh cut = mesh_walls(arrangement, boundary.mesh, kept, progress);
  Walls pieces = to_walls(std::move(cut.mesh));
  for (std::size_t id = 0; id < pieces.size(); ++id) {
    pieces.weights[id] = weights[cut.walls[id]];
    pieces.sources[id] = boundary.sources[cut.owners[id]];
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

  std::vector<meshing::KeptWall> kept;
  for (Arrangement::Wall wall; wall.id < arrangement.f_vector()[3]; ++wall.id) {
    poll_now_and_then(wall.id);
    const std::vector<InputFace> label = arrangement.label(wall);
    Turns cover;
    for (const InputFace& holder : label) cover.add(1, ordered.weights[holder.tetrahedron]);

    if (cover.count(options.fill)) kept.push_back(meshing::within_owner(arrangement, wall));
  }
  meshing::OwnedMesh filled = mesh_walls(arrangement, ordered.mesh, kept, progress);
  Walls pieces = to_walls(std::move(filled.mesh));
  for (std::uint32_t& source : pieces.sources) source = ordered.sources[filled.owners[source]];
  return pieces;
}

}  // namespace exact4::detail
