#include <exact4/applications/detail/arrangement/pieces.hpp>

#include <algorithm>

#include <exact4/applications/detail/arrangement/state.hpp>
#include <exact4/kernel/detail/float_mode.hpp>

namespace exact4::detail {
namespace {

using namespace arrangement;

const ArrangementState& state_with(const Arrangement& arrangement, Id tetrahedron) {
  const ArrangementState& state = ArrangementAccess::state(arrangement);
  if (tetrahedron >= state.scene.size()) {
    throw ArgumentError("there is no tetrahedron " + std::to_string(tetrahedron));
  }
  return state;
}

void order_round(Piece& polygon, const std::vector<Piece>& edges) {
  std::vector<std::uint32_t>& sides = polygon.facets;
  std::uint32_t corner = edges[sides[0]].facets[0];
  for (auto side = sides.begin(); side != sides.end(); ++side) {
    std::iter_swap(side, std::find_if(side, sides.end(), [&](std::uint32_t edge) {
                     return edges[edge].facets[0] == corner || edges[edge].facets[1] == corner;
                   }));
    polygon.corners.push_back(corner);
    corner ^= edges[*side].facets[0] ^ edges[*side].facets[1];
  }
}

}  // namespace

Chart chart_of(const Arrangement& arrangement, Id tetrahedron) {
  const DefaultFloatMode mode;
  const ArrangementState& state = state_with(arrangement, tetrahedron);
  const Hull& hull = state.scene.hull(tetrahedron);
  Recutter recutter(state);
  recutter.cut(tetrahedron);
  const Complex& complex = recutter.complex();

  Chart chart;
  std::vector<std::uint32_t> positions(complex.size());
  for (int dimension = 0; dimension < 4; ++dimension) {
    for (PieceId id = 0; id < complex.size(); ++id) {
      if (!complex[id].is_piece() || complex[id].dimension != dimension) continue;
      positions[id] = static_cast<std::uint32_t>(chart.pieces[dimension].size());
      Piece& piece = chart.pieces[dimension].emplace_back();
      piece.face = to_face(recutter.face_of(id));
      piece.facets.reserve(complex[id].facet_count);
      for (const FacetLink link : complex.facets(id)) piece.facets.push_back(positions[link >> 1]);
      if (dimension == 2) order_round(piece, chart.pieces[1]);
      if (dimension > 0) continue;
      const auto point = static_cast<int>(complex[id].first);
      chart.points.push_back(point < hull.vertex_count() ? state.scene.corners()[hull.vertex(point)]
                                                         : project(recutter.frame().lifted(point)));
    }
  }
  return chart;
}

std::optional<Arrangement::Wall> whole_wall(const Arrangement& arrangement, Id tetrahedron) {
  const ArrangementState& state = state_with(arrangement, tetrahedron);
  if (!state.scene.hull(tetrahedron).is_solid() || !state.cuts().cutters[tetrahedron].empty()) {
    return std::nullopt;
  }
  return Arrangement::Wall{state.table.first_owned[3][state.scene.face(tetrahedron, 15) >> 4]};
}

}  // namespace exact4::detail
