#include <exact4/solids/pieces.hpp>

#include <utility>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>
#include <exact4/solids/detail/boolean/mesher.hpp>

namespace exact4 {
namespace {

Pieces pieces_of(const Arrangement& arrangement,
                 const std::vector<detail::meshing::KeptWall>& walls, const Progress& progress) {
  detail::meshing::OwnedMesh owned;
  detail::ArrangementAccess::state(arrangement).run([&] {
    owned = mesh_walls(arrangement, to_mesh(arrangement.tetrahedra()), walls, progress);
  });
  return {std::move(owned.mesh), std::move(owned.owners)};
}

}  // namespace

Pieces cell_boundary(const Arrangement& arrangement, Arrangement::Cell cell,
                     const Progress& progress) {
  if (cell == Arrangement::unbounded_cell()) throw ArgumentError("the unbounded cell is no solid");
  std::vector<detail::meshing::KeptWall> walls;
  for (const Arrangement::Face face : arrangement.boundary(cell)) {
    const auto wall = arrangement.as<Arrangement::Wall>(face);
    if (!wall) continue;
    const auto [negative, positive] = arrangement.sides(*wall);
    if (negative == positive) continue;
    walls.push_back(detail::meshing::within_owner(arrangement, *wall));
    walls.back().is_reversed = positive == cell;
  }
  return pieces_of(arrangement, walls, progress);
}

Pieces cut_pieces(const Arrangement& arrangement, const Progress& progress) {
  std::vector<detail::meshing::KeptWall> walls(arrangement.f_vector()[arrangement.dimension() - 1]);
  for (std::uint32_t id = 0; id < walls.size(); ++id) {
    detail::poll_now_and_then(id);
    walls[id] = detail::meshing::within_owner(arrangement, {id});
  }
  return pieces_of(arrangement, walls, progress);
}

}  // namespace exact4
