#include <exact4/solids/triangulate.hpp>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/meshes/detail/cone_sum.hpp>
#include <exact4/meshes/detail/cutting/cell_error.hpp>
#include <exact4/meshes/detail/cutting/cut_polytope.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/locator.hpp>
#include <exact4/structures/pairs.hpp>

// A closed shell holds another if the two do not meet, and one point of the other lies inside it.
// The depth of a shell is the length of the longest chain of shells that hold it, each holding the
// next, and a shell of odd depth bounds a cavity. Shells that cross or touch hold nothing of each
// other, and so form a compound.
namespace exact4::detail {
namespace {

IndexOptions small_job() { return {.engine = Engine::bvh, .threads = 1}; }

struct Shell {
  std::vector<Id> ids;
  Shapes tetrahedra;
  /// Its least vertex. That of a shell which holds it is less.
  Point least;
  /// Rounding keeps order, so this box lies in that of a shell which holds it.
  std::array<double, 4> low{};
  std::array<double, 4> high{};
  std::size_t depth = 0;

  bool may_hold(const Shell& other) const {
    for (std::size_t axis = 0; axis < 4; ++axis) {
      if (other.low[axis] < low[axis] || other.high[axis] > high[axis]) return false;
    }
    return least < other.least;
  }
};

Shell shell_on(const Mesh& mesh, std::vector<Id> ids) {
  const Point& first = mesh.vertices[mesh.corners[4 * std::size_t{ids.front()}]];
  Shell shell{std::move(ids), {}, first, first.to_doubles(), first.to_doubles()};
  for (const std::size_t id : shell.ids) {
    poll_now_and_then(id);
    std::array<Point, 4> corners;
    for (std::size_t k = 0; k < 4; ++k) {
      corners[k] = mesh.vertices[mesh.corners[4 * id + k]];
      shell.least = std::min(shell.least, corners[k]);
      for (std::size_t axis = 0; axis < 4; ++axis) {
        shell.low[axis] = std::min(shell.low[axis], corners[k].to_doubles()[axis]);
        shell.high[axis] = std::max(shell.high[axis], corners[k].to_doubles()[axis]);
      }
    }
    shell.tetrahedra.push_back(Simplex(corners));
  }
  return shell;
}

/// For each shell, those that it may hold: any ray from one of them must meet it.
std::vector<std::vector<Id>> candidates_within(const Mesh& mesh, const std::vector<Shell>& shells) {
  std::vector<Id> shell_of(mesh.size(), none);
  Shapes rays;
  for (Id at = 0; at < shells.size(); ++at) {
    for (const Id id : shells[at].ids) shell_of[id] = at;
    // This direction runs along no row of a small grid.
    const Point& from = shells[at].least;
    rays.push_back(Ray(from, from - Point{1, 0.6171875, 0.37890625, 0.236328125}));
  }
  const Index index(mesh, small_job());
  std::vector<std::vector<Id>> within(shells.size());
  for (Id inner = 0; inner < shells.size(); ++inner) {
    InterruptAccess::poll();
    for (const Id id : index.report(rays[inner])) {
      const Id outer = shell_of[id];
      if (outer == none || !shells[outer].may_hold(shells[inner])) continue;
      if (within[outer].empty() || within[outer].back() != inner) within[outer].push_back(inner);
    }
  }
  return within;
}

void find_depths(const Mesh& mesh, std::vector<Shell>& shells) {
  std::ranges::sort(shells, {}, &Shell::least);
  const std::vector<std::vector<Id>> within = candidates_within(mesh, shells);
  for (std::size_t at = 0; at < shells.size(); ++at) {
    if (within[at].empty()) continue;
    const Locator locator(Solid(to_mesh(shells[at].tetrahedra)), small_job());
    const Index boundary(shells[at].tetrahedra, small_job());
    for (const Id inner : within[at]) {
      InterruptAccess::poll();
      Shell& shell = shells[inner];
      if (!Pairs::between(boundary, shell.tetrahedra).detect() &&
          locator.locate(shell.least) == Location::inside) {
        shell.depth = std::max(shell.depth, shells[at].depth + 1);
      }
    }
  }
}

/// Where two cavities overlap, the winding number would be -1, and so that part would be solid.
void refuse_overlaps(const std::vector<Shell>& cavities, std::span<const std::uint32_t> cell_of) {
  Shapes all;
  std::vector<Id> owners;
  for (Id at = 0; at < cavities.size(); ++at) {
    for (std::size_t k = 0; k < cavities[at].ids.size(); ++k) {
      all.push_back(cavities[at].tetrahedra[k]);
      owners.push_back(at);
    }
  }
  std::set<std::pair<Id, Id>> touching;
  for (const auto& [first, second] : Pairs::within(Index(std::move(all), small_job())).report()) {
    if (owners[first] != owners[second]) touching.emplace(owners[first], owners[second]);
  }
  const auto solid = [&](Id at) { return Solid(to_mesh(cavities[at].tetrahedra)); };
  const auto cell = [&](Id at) { return cell_of[cavities[at].ids.front()]; };
  for (const auto& [first, second] : touching) {
    const BooleanResult common =
        boolean(Operation::intersect, {solid(first), solid(second)}, {.threads = 1});
    if (common.mesh.size() == 0) continue;
    throw CellError::of_cell(
        cell(second), "bounds a cavity that overlaps that of cell " + std::to_string(cell(first)) +
                          "; give each its own file, and subtract them with boolean");
  }
}

/// Turns each shell outward, or inward if it bounds a cavity, and returns how many there are.
/// Throws CellError, with a cell from `cell_of`, if two cavities overlap.
std::size_t orient_shells(Mesh& tetrahedra, std::span<const std::uint32_t> shell_of,
                          std::span<const std::uint32_t> cell_of) {
  turn_outward(tetrahedra, shell_of);
  std::map<std::uint32_t, std::vector<Id>> members;
  for (Id id = 0; id < shell_of.size(); ++id) {
    if (shell_of[id] != none) members[shell_of[id]].push_back(id);
  }
  if (members.size() < 2) return members.size();

  std::vector<Shell> closed;
  for (auto& [label, ids] : members) {
    InterruptAccess::poll();
    Shell shell = shell_on(tetrahedra, std::move(ids));
    if (is_closed(to_mesh(shell.tetrahedra))) closed.push_back(std::move(shell));
  }
  if (closed.size() > 1) find_depths(tetrahedra, closed);
  std::erase_if(closed, [](const Shell& shell) { return shell.depth % 2 == 0; });
  if (closed.size() > 1) refuse_overlaps(closed, cell_of);
  for (const Shell& shell : closed) {
    for (const Id id : shell.ids) reverse_simplex(tetrahedra, id);
  }
  return members.size();
}

}  // namespace
}  // namespace exact4::detail

namespace exact4 {

Triangulation triangulate(const Polytope& polytope, const TriangulationOptions& options) {
  const detail::DefaultFloatMode float_mode;
  detail::PolytopeCut cut = detail::cut_polytope(polytope, options);
  Triangulation& result = cut.triangulation;
  if (!polytope.cells.empty()) {
    result.shell_count = detail::orient_shells(result.mesh, cut.shell_of, result.cell_of_simplex);
  }
  return std::move(result);
}

}  // namespace exact4
