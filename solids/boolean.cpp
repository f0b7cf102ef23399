#include <exact4/solids/boolean.hpp>

#include <algorithm>
#include <string>
#include <utility>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>
#include <exact4/solids/detail/boolean/mesher.hpp>
#include <exact4/solids/detail/boolean/windings.hpp>

namespace exact4 {

struct detail::OverlayState {
  std::vector<Solid> operands;
  /// Those of all operands.
  Mesh tetrahedra;
  std::vector<Source> sources;
  Arrangement arrangement;
  /// By cell.
  std::vector<std::vector<std::uint32_t>> holders;
  unsigned threads;
};

namespace {

using detail::meshing::KeptWall;

int common_dimension(const std::vector<Solid>& operands) {
  const auto has_walls = [](const Solid& solid) { return solid.tetrahedra().size() > 0; };
  const auto first = std::ranges::find_if(operands, has_walls);
  if (first == operands.end()) return operands.empty() ? 4 : operands[0].dimension();
  for (auto other = first; other != operands.end(); ++other) {
    if (!has_walls(*other) || other->dimension() == first->dimension()) continue;
    throw ArgumentError("operand " + std::to_string(first - operands.begin()) +
                        " is a solid of R^" + std::to_string(first->dimension()) +
                        ", but operand " + std::to_string(other - operands.begin()) +
                        " is one of R^" + std::to_string(other->dimension()));
  }
  return first->dimension();
}

Mesh joined(const std::vector<Solid>& operands, std::vector<Source>& sources) {
  Mesh all{{}, static_cast<std::size_t>(common_dimension(operands)), {}};
  for (std::uint32_t operand = 0; operand < operands.size(); ++operand) {
    const Mesh& mesh = operands[operand].tetrahedra();
    if (all.vertices.size() + mesh.vertices.size() >= detail::none) {
      throw LimitError("the operands must have fewer than 2^32 vertices in all");
    }
    const auto first = static_cast<std::uint32_t>(all.vertices.size());
    all.vertices.insert(all.vertices.end(), mesh.vertices.begin(), mesh.vertices.end());
    for (const std::uint32_t corner : mesh.corners) all.corners.push_back(first + corner);
    for (Id id = 0; id < mesh.size(); ++id) sources.push_back({operand, id});
  }
  return all;
}

/// Whether every other tetrahedron is known to meet this one in a common face, or not at all.
bool is_uncut(const Arrangement& arrangement, Id tetrahedron) {
  return detail::ArrangementAccess::state(arrangement).cuts().cutters[tetrahedron].empty();
}

/// The first tetrahedron at the wall whose operand begins or ends there.
Id owner_of(const detail::OverlayState& state, Arrangement::Wall wall) {
  const std::vector<InputFace> label = state.arrangement.label(wall);
  const Arrangement::Sides sides = state.arrangement.sides(wall);
  const auto owner = std::ranges::find_if(label, [&](const InputFace& face) {
    const std::uint32_t operand = state.sources[face.tetrahedron].operand;
    return std::ranges::binary_search(state.holders[sides.negative.id], operand) !=
           std::ranges::binary_search(state.holders[sides.positive.id], operand);
  });
  if (owner == label.end()) throw ArgumentError("a selection must depend on the holders alone");
  return owner->tetrahedron;
}

}  // namespace

Overlay::Overlay(std::vector<Solid> operands, const ArrangementOptions& options,
                 const Progress& progress) {
  std::vector<Source> sources;
  Mesh tetrahedra = joined(operands, sources);
  ArrangementOptions in_space = options;
  in_space.dimension = static_cast<int>(tetrahedra.corners_per_simplex);
  const Arrangement arrangement(to_shapes(tetrahedra), in_space, progress);
  std::vector<std::vector<std::uint32_t>> holders;
  for (const detail::Windings& windings :
       detail::wind_cells(arrangement, [&](Id id) { return sources[id].operand; })) {
    detail::poll_now_and_then(holders.size());
    holders.emplace_back();
    for (const auto& [operand, winding] : windings) {
      if (detail::is_filled(operands[operand], winding)) holders.back().push_back(operand);
    }
  }
  state_ = std::make_shared<const detail::OverlayState>(
      detail::OverlayState{std::move(operands), std::move(tetrahedra), std::move(sources),
                           arrangement, std::move(holders), options.threads});
}

const std::vector<Solid>& Overlay::operands() const& noexcept { return state_->operands; }

const Arrangement& Overlay::arrangement() const& noexcept { return state_->arrangement; }

Source Overlay::source(Id tetrahedron) const {
  if (tetrahedron >= state_->sources.size()) {
    throw ArgumentError("there is no tetrahedron " + std::to_string(tetrahedron));
  }
  return state_->sources[tetrahedron];
}

std::vector<std::uint32_t> Overlay::holders(Cell cell) const {
  if (cell.id >= state_->holders.size()) {
    throw ArgumentError("there is no cell " + std::to_string(cell.id));
  }
  return state_->holders[cell.id];
}

std::vector<Overlay::Cell> Overlay::neighbours(Cell cell) const {
  std::vector<Cell> cells;
  for (const Arrangement::Face face : arrangement().boundary(cell)) {
    if (const auto wall = arrangement().as<Arrangement::Wall>(face)) {
      const auto [negative, positive] = arrangement().sides(*wall);
      if (negative != positive) cells.push_back(negative == cell ? positive : negative);
    }
  }
  detail::sort_unique(cells);
  return cells;
}

BooleanResult Overlay::combine(Operation operation, Merge merge, const Progress& progress) const {
  const std::size_t count = operands().size();
  if (count == 0 && operation == Operation::intersect) {
    throw ArgumentError("the intersection of no solids is all of space");
  }
  const auto keeps = [&](std::span<const std::uint32_t> holders) {
    switch (operation) {
      case Operation::intersect:
        return holders.size() == count;
      case Operation::unite:
        return !holders.empty();
      case Operation::subtract:
        return holders.size() == 1 && holders[0] == 0;
      case Operation::exclusive_or:
        return holders.size() % 2 != 0;
    }
    throw ArgumentError("there is no such operation");
  };
  return select(keeps, merge, progress);
}

BooleanResult Overlay::select(const Selection& keeps, Merge merge, const Progress& progress) const {
  const detail::OverlayState& state = *state_;
  std::vector<bool> is_kept;
  is_kept.reserve(state.holders.size());
  for (const std::vector<std::uint32_t>& holders : state.holders) is_kept.push_back(keeps(holders));
  if (is_kept[Arrangement::unbounded_cell().id]) {
    throw ArgumentError("a selection that keeps what no operand holds is unbounded");
  }

  std::vector<KeptWall> walls;
  const std::size_t wall_count = state.arrangement.f_vector()[state.arrangement.dimension() - 1];
  for (Arrangement::Wall wall; wall.id < wall_count; ++wall.id) {
    detail::poll_now_and_then(wall.id);
    const auto [negative, positive] = state.arrangement.sides(wall);
    if (is_kept[negative.id] == is_kept[positive.id]) continue;
    const Id owner = owner_of(state, wall);
    const std::uint32_t group = merge == Merge::none  ? owner
                                : merge == Merge::cut ? state.sources[owner].operand
                                                      : 0;
    walls.push_back({wall, owner, group, is_kept[state.arrangement.sides(wall, owner).positive.id],
                     merge != Merge::all && is_uncut(state.arrangement, owner)});
  }

  BooleanResult result;
  detail::with_threads(state.threads, [&] {
    auto [mesh, owners, patch_walls] =
        detail::meshing::mesh_walls(state.arrangement, state.tetrahedra, walls, progress);
    result.mesh = std::move(mesh);
    for (const Id owner : owners) result.sources.push_back(state.sources[owner]);
  });
  return result;
}

BooleanResult boolean(Operation operation, std::vector<Solid> operands,
                      const ArrangementOptions& options) {
  return Overlay(std::move(operands), options).combine(operation);
}

}  // namespace exact4
