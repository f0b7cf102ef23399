#include <exact4/meshes/detail/cutting/cut_cell.hpp>

#include <algorithm>
#include <map>
#include <numeric>
#include <optional>
#include <utility>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/meshes/detail/cutting/cell_apex.hpp>
#include <exact4/meshes/detail/cutting/cell_slivers.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/meshes/detail/filling/polyhedron.hpp>
#include <exact4/structures/pairs.hpp>

// A cell that some point sees whole is the cone from that point. Any other whose triangles meet
// only in common faces is filled by boundary recovery, which adds inner points as it must.
// What is left crosses itself, or touches itself where no tetrahedra could conform, and becomes a
// signed cone.
namespace exact4::detail {
namespace {

using Indices = std::vector<std::uint32_t>;

CellCut cone(std::span<const Triangle> triangles, std::uint32_t apex) {
  CellCut cut;
  for (std::uint32_t at = 0; at < triangles.size(); ++at) {
    const auto [a, b, c] = triangles[at];
    if (!contains(triangles[at], apex)) cut.pieces.push_back({{apex, a, b, c}, at});
  }
  return cut;
}

/// Moves the pieces from the chart's points to `vertices`, which gains the added points in use.
CellCut on_vertices(CellCut cut, const CellView& cell, std::vector<Point>& vertices) {
  Indices position_of = cell.given();
  position_of.resize(cell.chart().size(), none);
  for (CellCut::AnchoredTetrahedron& piece : cut.pieces) {
    for (std::uint32_t& corner : piece.corners) {
      if (position_of[corner] == none) {
        position_of[corner] = static_cast<std::uint32_t>(vertices.size());
        vertices.push_back(cell.chart().point(corner));
      }
      corner = position_of[corner];
    }
  }
  return cut;
}

/// The positions of the triangles that are left when equal ones cancel in pairs, as the two sides
/// of a wall within the cell do.
Indices unpaired(std::span<const Triangle> triangles) {
  std::map<Triangle, std::uint32_t> left;
  for (std::uint32_t at = 0; at < triangles.size(); ++at) {
    const auto [entry, is_new] = left.emplace(sorted(triangles[at]), at);
    if (!is_new) left.erase(entry);
  }
  Indices positions;
  for (const auto& [triangle, at] : left) positions.push_back(at);
  return sorted(positions);
}

/// The chart's points, with just its coordinates.
std::vector<Point> projected_points(const LocalChart<3>& chart) {
  const auto [x, y, z] = chart.axes();
  std::vector<Point> projected;
  projected.reserve(chart.size());
  for (std::size_t at = 0; at < chart.size(); ++at) {
    projected.emplace_back(chart.point(at)[x], chart.point(at)[y], chart.point(at)[z], 0);
  }
  return projected;
}

/// Whether the points differ, and the triangles have area and meet only in common faces.
bool is_embedded(const std::vector<Point>& projected, const std::vector<Homogeneous<3>>& exact,
                 const std::vector<Triangle>& triangles) {
  const Indices first_equal = first_equal_points(projected);
  for (std::uint32_t at = 0; at < projected.size(); ++at) {
    if (first_equal[at] != at) return false;
  }
  Mesh surface{projected, 3, {}};
  for (const auto& [a, b, c] : triangles) {
    if (filling::plane_through(exact[a], exact[b], exact[c]) == Homogeneous<3>{}) return false;
    surface.corners.insert(surface.corners.end(), {a, b, c});
  }
  return !Pairs::improper(Index(surface, {.engine = Engine::bvh, .threads = 1})).detect();
}

/// Tetrahedra that are positive in the cell's chart; nothing unless its triangles are embedded.
std::optional<std::vector<Tetrahedron>> fill(CellView& cell) {
  const std::vector<Point> projected = projected_points(cell.chart());
  std::vector<Homogeneous<3>> exact(projected.size());
  std::ranges::transform(projected, exact.begin(), filling::drop_w);
  if (!is_embedded(projected, exact, cell.triangles())) return std::nullopt;

  filling::VertexTable space(std::move(exact));
  std::vector<Tetrahedron> tetrahedra = filling::fill_polyhedron(space, {cell.triangles(), {}});
  Indices position_of(space.size(), none);
  std::iota(position_of.begin(), position_of.begin() + std::ssize(projected), 0);
  for (Tetrahedron& corners : tetrahedra) {
    for (std::uint32_t& corner : corners) {
      if (position_of[corner] == none) {
        const Homogeneous<3>& added = space.exact(corner);
        const auto on = [&](int axis) -> mpq_class { return mpq_class(added[axis]) / added[3]; };
        position_of[corner] = cell.add(cell.point_over({on(0), on(1), on(2)}));
      }
      corner = position_of[corner];
    }
    if (cell.chart().is_mirrored()) std::swap(corners[0], corners[1]);
  }
  return tetrahedra;
}

/// The mesher may need more than a double's bits for a point among slivers. Once those are gone,
/// the point can mostly be rounded, which makes every later query faster.
void round_added_points(CellView& cell, std::vector<Tetrahedron>& tetrahedra) {
  const LocalChart<3>& chart = cell.chart();
  const std::size_t count = chart.size();
  for (auto point = static_cast<std::uint32_t>(cell.given().size()); point < count; ++point) {
    if (chart.point(point).is_double()) continue;
    InterruptAccess::poll();
    const Point rounded = cell.point_near(chart.local(point));
    const auto stays_positive = [&](const Tetrahedron& corners) {
      const auto at = static_cast<std::size_t>(std::ranges::find(corners, point) - corners.begin());
      return at == 4 || chart.sees(rounded, outward_facets(corners.data())[at]);
    };
    if (!rounded.is_double() || !std::ranges::all_of(tetrahedra, stays_positive)) continue;
    const std::uint32_t replacement = cell.add(rounded);
    for (Tetrahedron& corners : tetrahedra) std::ranges::replace(corners, point, replacement);
  }
}

/// Orients the tetrahedra, which agree with each other, by the triangles round them. `names` has
/// the position of each triangle in the whole surface.
CellCut attached(const std::vector<Tetrahedron>& tetrahedra, const std::vector<Triangle>& triangles,
                 const Indices& names) {
  // The triangles come first, so that each set has one as its root.
  const auto first_piece = static_cast<std::uint32_t>(triangles.size());
  Agreement agreement(triangles.size() + tetrahedra.size());
  std::map<Triangle, std::pair<std::uint32_t, Triangle>> first_use;
  const auto meet = [&](std::uint32_t member, const Triangle& face) {
    const auto [entry, is_new] = first_use.try_emplace(sorted(face), member, least_first(face));
    const auto& [other, other_face] = entry->second;
    if (!is_new)
      agreement.link(other, member, other < first_piece && other_face != least_first(face));
  };
  for (std::uint32_t at = 0; at < first_piece; ++at) meet(at, triangles[at]);
  for (std::uint32_t at = 0; at < tetrahedra.size(); ++at) {
    for (const Triangle& face : outward_facets(tetrahedra[at].data())) meet(first_piece + at, face);
  }

  CellCut cut;
  for (std::uint32_t at = 0; at < first_piece; ++at) {
    const auto [root, reversed] = agreement.find(at);
    cut.links.push_back({names[root], names[at], reversed});
  }
  for (std::uint32_t at = 0; at < tetrahedra.size(); ++at) {
    const auto [root, reversed] = agreement.find(first_piece + at);
    Tetrahedron corners = tetrahedra[at];
    if (reversed) std::swap(corners[0], corners[1]);
    cut.pieces.push_back({corners, names[root]});
  }
  return cut;
}

std::optional<CellCut> filled(std::vector<Point>& vertices, std::span<const Triangle> triangles) {
  const Indices names = unpaired(triangles);
  if (names.empty()) return CellCut{};
  std::vector<Triangle> kept;
  kept.reserve(names.size());
  for (const std::uint32_t name : names) kept.push_back(triangles[name]);
  CellView cell(vertices, kept);
  std::optional<std::vector<Tetrahedron>> tetrahedra = fill(cell);
  if (!tetrahedra) return std::nullopt;
  remove_slivers(cell, *tetrahedra);
  round_added_points(cell, *tetrahedra);
  return on_vertices(attached(*tetrahedra, cell.triangles(), names), cell, vertices);
}

/// Removes the slivers of a cone. Its surface must be oriented, so that any triangle can anchor any
/// tetrahedron.
void thicken(CellView& cell, CellCut& cut) {
  std::vector<Tetrahedron> tetrahedra;
  tetrahedra.reserve(cut.pieces.size());
  for (const CellCut::AnchoredTetrahedron& piece : cut.pieces) tetrahedra.push_back(piece.corners);
  remove_slivers(cell, tetrahedra);
  cut.pieces.clear();
  for (const Tetrahedron& corners : tetrahedra) cut.pieces.push_back({corners, 0});
}

}  // namespace

CellCut cut_cell(std::vector<Point>& vertices, std::span<const Triangle> triangles,
                 Surface surface) {
  // The cone over at most a tetrahedron's vertices needs no geometry.
  if (const Indices corners = corners_of(triangles); corners.size() <= 4) {
    return cone(triangles, corners.front());
  }
  CellView cell(vertices, triangles);
  const std::optional<Apex> apex = choose_apex(cell);
  if (surface == Surface::in_pieces || (surface == Surface::oriented && !apex)) {
    if (std::optional<CellCut> cut = filled(vertices, triangles)) return std::move(*cut);
  }
  std::uint32_t tip = 0;
  if (apex) tip = apex->inner ? cell.add(*apex->inner) : apex->vertex;
  CellCut cut = cone(cell.triangles(), tip);
  cut.is_signed = !apex || surface == Surface::signed_sum;
  if (apex && surface == Surface::oriented && apex->height < sliver_height) thicken(cell, cut);
  return on_vertices(std::move(cut), cell, vertices);
}

}  // namespace exact4::detail
