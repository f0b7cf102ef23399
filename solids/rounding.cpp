#include <exact4/solids/rounding.hpp>

#include <algorithm>
#include <limits>
#include <numeric>
#include <optional>
#include <string>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/meshes/detail/corners.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/detail/boolean/windings.hpp>
#include <exact4/solids/detail/rounding/inverted_shells.hpp>
#include <exact4/solids/detail/rounding/mender.hpp>
#include <exact4/solids/detail/space.hpp>
#include <exact4/structures/pairs.hpp>

namespace exact4 {
namespace {

std::uint64_t distinct_vertices(const Mesh& mesh) {
  const std::vector<std::uint32_t> first_equal = detail::first_equal_points(mesh.vertices);
  std::vector<bool> is_used(first_equal.size());
  for (const std::uint32_t corner : mesh.corners) is_used[first_equal[corner]] = true;
  return std::ranges::count(is_used, true);
}

/// The tetrahedra must not cross, so their arrangement is no larger than they are.
std::uint64_t count_inversions(const Mesh& mesh, unsigned threads) {
  const Arrangement arrangement(to_shapes(mesh),
                                {.threads = threads,
                                 .max_bytes = std::numeric_limits<std::size_t>::max(),
                                 .dimension = static_cast<int>(mesh.corners_per_simplex)});
  return std::ranges::count_if(detail::wind_cells(arrangement, [](Id) { return 0U; }),
                               [](const detail::Windings& windings) {
                                 const int winding = detail::winding_of(windings, 0);
                                 return winding != 0 && winding != 1;
                               });
}

std::string counted(std::uint64_t count, const char* one, const char* many) {
  return std::to_string(count) + ' ' + (count == 1 ? one : many);
}

std::string describe(const detail::rounding::Harm& harm) {
  std::string text;
  const auto add = [&](std::size_t count, const char* one, const char* many) {
    if (count > 0) text += (text.empty() ? "" : ", and ") + counted(count, one, many);
  };
  add(harm.crossings.size(), "pair of simplices cross", "pairs of simplices cross");
  add(harm.spoilt.size(), "simplex flat or reversed", "simplices flat or reversed");
  return "makes " + (text.empty() ? "vertices fall on others" : text);
}

void require_no_underflow(const Mesh& exact, const Mesh& nearest) {
  const auto is_origin = [](const Point& point) { return point == Point(); };
  if (std::ranges::all_of(nearest.vertices, is_origin) &&
      !std::ranges::all_of(exact.vertices, is_origin)) {
    throw ArgumentError("the mesh is too small for doubles: every coordinate would round to 0");
  }
}

}  // namespace

RoundedMesh round_and_mend(const Mesh& mesh, unsigned threads) {
  using namespace detail::rounding;
  detail::require_valid(mesh);
  RoundedMesh nearest{round_to_doubles(mesh), std::vector<std::uint32_t>(mesh.size())};
  std::iota(nearest.sources.begin(), nearest.sources.end(), 0);
  if (std::ranges::all_of(mesh.vertices, &Point::is_double)) return nearest;
  require_no_underflow(mesh, nearest.mesh);
  if (mesh.size() == 0 || mesh.corners_per_simplex == 1) return nearest;

  const detail::DefaultFloatMode float_mode;
  const Original original(mesh, threads);
  Inspector inspector(original);
  const Harm harm = inspector.inspect_nearest(nearest);
  std::optional<RoundedMesh> result = harm.is_none() ? nearest : mend(original, inspector, harm);
  const std::uint64_t inverted =
      result && !inspector.has_own_crossings() ? turn_shells_right(original, *result) : 0;
  if (result && inverted == 0) return std::move(*result);
  throw RoundingError("rounding to doubles " +
                      (result
                           ? "turns " + counted(inverted, "thin part", "thin parts") + " inside out"
                           : describe(harm)) +
                      ", which could not be mended within " + std::to_string(rounding_reach) +
                      " units in the last place");
}

Rounding round_and_check(const Mesh& tetrahedra, unsigned threads) {
  detail::require_valid(tetrahedra);
  const std::size_t width = tetrahedra.corners_per_simplex;
  if (tetrahedra.size() > 0 && width != 4 && (width != 3 || !detail::is_within(tetrahedra, 3))) {
    throw ArgumentError("only the rounding of tetrahedra, or of triangles in R^3, can be checked");
  }
  Rounding result{round_to_doubles(tetrahedra)};
  if (std::ranges::all_of(tetrahedra.vertices, &Point::is_double)) return result;

  const Mesh& mesh = result.mesh;
  result.merged_vertices = distinct_vertices(tetrahedra) - distinct_vertices(mesh);
  if (mesh.size() == 0) return result;
  Mesh proper{mesh.vertices, width, {}};
  for (std::size_t id = 0; id < mesh.size(); ++id) {
    detail::poll_now_and_then(id);
    if (detail::Corners(mesh, id).is_flat()) continue;
    for (std::size_t k = 0; k < width; ++k) proper.corners.push_back(mesh.corners[width * id + k]);
  }
  result.collapsed = mesh.size() - proper.size();
  result.crossings = Pairs::improper(Index(to_shapes(proper), {.threads = threads})).count();
  if (result.is_sound() && is_oriented(mesh)) result.inversions = count_inversions(mesh, threads);
  return result;
}

}  // namespace exact4
