#include <exact4/solids/arrangement.hpp>

#include <algorithm>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>
#include <exact4/solids/detail/space.hpp>

namespace exact4 {
namespace {

using detail::ArrangementState;

std::shared_ptr<const ArrangementState> build(Shapes tetrahedra, const ArrangementOptions& options,
                                              const Progress& progress) {
  using namespace detail::arrangement;
  MemoryLimit limit(options.max_bytes);
  if (options.dimension < 4 && tetrahedra.kind() == ShapeKind::simplex &&
      std::cmp_equal(tetrahedra.points_per_shape(), options.dimension + 1)) {
    tetrahedra = to_shapes(skeleton(to_mesh(tetrahedra), options.dimension - 1));
  }
  admit(tetrahedra, limit, options.dimension);
  // Finding the pairs and cutting each go once through the tetrahedra.
  const auto stage = [&](std::size_t before) -> Progress {
    if (!progress) return {};
    return [&progress, before](std::size_t done, std::size_t total) {
      progress(before * total + done, 2 * total);
    };
  };
  std::shared_ptr<ArrangementState> state;
  detail::with_threads(options.threads, [&] {
    state = std::make_shared<ArrangementState>(std::move(tetrahedra), options);
    const Cuts& cuts = state->found_cuts.get(
        [&] { return find_cuts(state->scene, state->tetrahedra, options, limit, stage(0)); });
    find_cells(*state, find_faces(state->scene, cuts.cutters, limit, stage(1), state->table));
  });
  return state;
}

void require_face(const ArrangementState& state, Arrangement::Face face) {
  if (face.dimension < 0 || face.dimension > 4 || face.id >= state.table.count(face.dimension)) {
    throw ArgumentError("the arrangement has no face " + std::to_string(face.id) +
                        " of dimension " + std::to_string(face.dimension));
  }
}

std::vector<Arrangement::Face> to_faces(std::span<const detail::arrangement::FaceCode> codes) {
  std::vector<Arrangement::Face> faces(codes.size());
  std::ranges::transform(codes, faces.begin(), detail::arrangement::to_face);
  return faces;
}

detail::FlatLists find_coboundaries(const detail::arrangement::FaceTable& table, int dimension) {
  using namespace detail::arrangement;
  detail::FlatLists coboundaries;
  coboundaries.gather(table.count(dimension), [&](const auto& add) {
    for (int upper = dimension + 1; upper < 5; ++upper) {
      for (std::uint32_t id = 0; id < table.count(upper); ++id) {
        detail::poll_now_and_then(id);
        for (const FaceCode code : table.boundaries[upper][id]) {
          if (to_face(code).dimension == dimension) add(to_face(code).id, to_code({upper, id}));
        }
      }
    }
  });
  return coboundaries;
}

}  // namespace

const detail::arrangement::Cuts& ArrangementState::cuts() const {
  return found_cuts.get([&] {
    arrangement::Cuts cuts;
    arrangement::MemoryLimit limit(options.max_bytes);
    run([&] { cuts = find_cuts(scene, tetrahedra, options, limit); });
    return cuts;
  });
}

void ArrangementState::run(const std::function<void()>& work) const {
  detail::with_threads(options.threads, work);
}

Arrangement::Arrangement(Shapes tetrahedra, const ArrangementOptions& options,
                         const Progress& progress)
    : state_(build(std::move(tetrahedra), options, progress)) {}

Arrangement::Arrangement(std::shared_ptr<const ArrangementState> state)
    : state_(std::move(state)) {}

const Shapes& Arrangement::tetrahedra() const& noexcept { return state_->tetrahedra; }

Statistics Arrangement::statistics() const { return state_->cuts().statistics; }

int Arrangement::dimension() const noexcept { return state_->table.space; }

std::array<std::size_t, 5> Arrangement::f_vector() const noexcept {
  const auto& table = state_->table;
  return {table.count(0), table.count(1), table.count(2), table.count(3), table.count(4)};
}

std::vector<InputFace> Arrangement::label(Face face) const {
  using namespace detail::arrangement;
  require_face(*state_, face);
  std::vector<InputFace> label;
  if (face.dimension == dimension()) return label;
  const detail::FlatLists& later =
      state_->later_equal_faces.get([&] { return state_->scene.later_equal_faces(); });
  for (const Slot first : state_->table.labels[face.dimension][face.id]) {
    label.push_back(to_input_face(first));
    for (const Slot equal : later[first]) label.push_back(to_input_face(equal));
  }
  std::ranges::sort(label);
  return label;
}

std::vector<Arrangement::Face> Arrangement::boundary(Face face) const {
  require_face(*state_, face);
  if (face.dimension == 0) return {};
  return to_faces(state_->table.boundaries[face.dimension][face.id]);
}

std::vector<Arrangement::Face> Arrangement::coboundary(Face face) const {
  require_face(*state_, face);
  if (face.dimension == dimension()) return {};
  return to_faces(state_->coboundaries[face.dimension].get(
      [&] { return find_coboundaries(state_->table, face.dimension); })[face.id]);
}

Point Arrangement::point(Vertex vertex) const {
  require_face(*state_, vertex);
  return state_->scene.common_point(state_->table.labels[0][vertex.id]);
}

Arrangement::Sides Arrangement::sides(Wall wall) const {
  require_face(*state_, face(wall));
  return {{state_->table.cells[2 * wall.id]}, {state_->table.cells[2 * wall.id + 1]}};
}

Arrangement::Sides Arrangement::sides(Wall wall, Id tetrahedron) const {
  const Sides by_owner = sides(wall);
  const auto& scene = state_->scene;
  if (tetrahedron >= scene.size() ||
      !std::ranges::binary_search(state_->table.labels[dimension() - 1][wall.id],
                                  scene.face(tetrahedron, scene.hull(tetrahedron).whole()))) {
    throw ArgumentError("tetrahedron " + std::to_string(tetrahedron) + " does not hold wall " +
                        std::to_string(wall.id));
  }
  if (tetrahedron == state_->table.wall_owner(wall.id)) return by_owner;
  const detail::DefaultFloatMode mode;
  const auto& owner = scene.hull(state_->table.wall_owner(wall.id));
  if (owner.agrees_with(scene.hull(tetrahedron), scene.corners())) return by_owner;
  return {by_owner.positive, by_owner.negative};
}

Rational Arrangement::volume(Cell cell) const {
  require_face(*state_, face(cell));
  if (cell == unbounded_cell()) throw ArgumentError("the unbounded cell has no volume");
  return state_->volumes.get([&] {
    std::vector<Rational> volumes;
    state_->run([&] { volumes = detail::arrangement::find_volumes(*state_); });
    return volumes;
  })[cell.id - 1];
}

Arrangement::Face Arrangement::locate(const Point& point) const {
  using namespace detail::arrangement;
  const detail::DefaultFloatMode mode;
  const ArrangementState& state = *state_;
  detail::require_within(Shapes{point}, dimension(), "point");
  const Index& index = state.index.get([&] {
    return Index(state.tetrahedra, {.engine = Engine::bvh, .threads = state.options.threads});
  });
  const std::vector<Id> holders = index.report(Shape(point));
  if (!holders.empty()) return to_face(locate_within(state, holders[0], point));

  const Separators& separators = state.separators.get([&] {
    std::vector<bool> separates(state.table.walls().size());
    for (std::uint32_t wall = 0; wall < separates.size(); ++wall) {
      separates[wall] = state.table.separates(wall);
    }
    return Separators(state, std::move(separates));
  });
  const std::vector<Side> arrivals = separators.shoot(point, 1);
  return face(arrivals.empty() ? unbounded_cell() : Cell{state.table.cells[arrivals[0]]});
}

}  // namespace exact4
