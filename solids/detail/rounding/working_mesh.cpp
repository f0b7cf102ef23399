#include <exact4/solids/detail/rounding/working_mesh.hpp>

#include <algorithm>
#include <map>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/detail/rounding/nearness.hpp>

namespace exact4::detail::rounding {
namespace {

bool has_face(const Face& corners, const Face& face) {
  return std::ranges::all_of(face, [&](std::uint32_t id) { return contains(corners, id); });
}

bool repeats_a_corner(const Face& corners) {
  return std::ranges::any_of(corners,
                             [&](std::uint32_t id) { return std::ranges::count(corners, id) > 1; });
}

/// Sorts the corners, and returns the sign of that permutation.
Sign sort_corners(Face& corners) {
  Sign sign = Sign::positive;
  for (std::size_t end = 1; end < corners.size; ++end) {
    for (std::size_t at = end; at > 0 && corners[at - 1] > corners[at]; --at) {
      std::swap(corners.ids[at - 1], corners.ids[at]);
      sign = -sign;
    }
  }
  return sign;
}

/// Stellar subdivision at `middle`. A piece that has that corner already collapses, and the faces
/// that are left of it go to `dropped`.
std::vector<RoundedPiece> split(const std::vector<RoundedPiece>& pieces, const Face& face,
                                std::uint32_t middle, std::vector<Face>& dropped) {
  if (face.size == 1 && face[0] == middle) return pieces;
  std::vector<RoundedPiece> result;
  for (const RoundedPiece& piece : pieces) {
    if (!has_face(piece.corners, face)) {
      result.push_back(piece);
      continue;
    }
    for (const std::uint32_t id : face) {
      if (contains(piece.corners, middle)) {
        Face& rest = dropped.emplace_back(piece.corners);
        *std::ranges::find(rest, id) = rest[rest.size - 1];
        --rest.size;
      } else {
        std::ranges::replace(result.emplace_back(piece).corners, id, middle);
      }
    }
  }
  return result;
}

}  // namespace

WorkingMesh::WorkingMesh(const Original& original)
    : original_(original),
      duplicates_(rule_for(original)),
      by_vertex_(original.mesh().vertices.size()),
      by_source_(original.mesh().size()) {
  const Mesh& mesh = original.mesh();
  for (const Point& point : mesh.vertices) {
    poll_now_and_then(vertices_.size());
    Vector4 error{};
    for (const std::size_t axis : original.axes()) {
      error[axis] = ((point[axis] - point.to_doubles()[axis]) / original.units()[axis]).to_double();
    }
    vertices_.push_back({{point.to_doubles()}, error, error});
  }
  const std::vector<std::uint32_t> first_equal = first_equal_points(mesh.vertices);
  for (Id source = 0; source < mesh.size(); ++source) {
    poll_now_and_then(source);
    Face corners;
    for (std::size_t k = 0; k < original.width(); ++k) {
      corners.push_back(first_equal[mesh.corners[source * original.width() + k]]);
    }
    add({corners, source});
  }
}

// Duplicates are pieces with the same corners. Those in a boundary enclose nothing. Elsewhere,
// cancelling them would tear a hole.
WorkingMesh::Duplicates WorkingMesh::rule_for(const Original& original) {
  if (original.codimension() == 0) return Duplicates::cancel_if_opposed;
  if (!is_closed(original.mesh())) return Duplicates::join;
  if (original.codimension() != 1 && original.width() < 3) return Duplicates::are_refused;
  return is_oriented(original.mesh()) ? Duplicates::cancel_if_opposed : Duplicates::cancel;
}

void WorkingMesh::add(const RoundedPiece& piece) {
  const Id id = pieces_.size();
  pieces_.push_back(piece);
  is_held_.push_back(true);
  for (const std::uint32_t corner : piece.corners) by_vertex_[corner].push_back(id);
  by_source_[piece.source].push_back(id);
}

std::optional<Edit> WorkingMesh::plan(const Face& first, const Face& second,
                                      const Vertex& vertex) const {
  const bool is_new = first.size > 1;
  Edit edit{is_new ? static_cast<std::uint32_t>(vertices_.size()) : first[0], vertex, {}, {}};
  if (is_new || vertex.at != vertices_[edit.id].at) take_round(first, edit);
  if (second.size > 0) take_round(second, edit);
  sort_unique(edit.removed);
  for (const Id id : edit.removed) edit.added.push_back(pieces_[id]);
  if (second.size == 0) return edit;

  // A lower simplex that is listed with a repeated corner must not pass for a collapsed one.
  if (std::ranges::any_of(edit.added, repeats_a_corner, &RoundedPiece::corners))
    return std::nullopt;
  std::vector<Face> dropped;
  edit.added = split(split(edit.added, first, edit.id, dropped), second, edit.id, dropped);
  if (!settle_duplicates(edit, dropped) || loses_something(edit, dropped)) return std::nullopt;
  return edit;
}

void WorkingMesh::take_round(const Face& face, Edit& edit) const {
  for (const Id id : by_vertex_[face[0]]) {
    if (has_face(pieces_[id].corners, face)) edit.removed.push_back(id);
  }
}

Sign WorkingMesh::facing(const RoundedPiece& piece) const {
  Face corners = piece.corners;
  const Sign order = sort_corners(corners);
  return original_.sign(piece.source) == Sign::negative ? -order : order;
}

// Every added piece has the edit's vertex, so its duplicate is another such, or a piece already
// there.
bool WorkingMesh::settle_duplicates(Edit& edit, std::vector<Face>& dropped) const {
  const auto key_of = [](Face corners) {
    sort_corners(corners);
    return corners;
  };
  std::map<Face, std::pair<RoundedPiece, Id>> standing;
  if (edit.id < by_vertex_.size()) {
    for (const Id id : by_vertex_[edit.id]) {
      if (std::ranges::binary_search(edit.removed, id)) continue;
      standing.try_emplace(key_of(pieces_[id].corners), pieces_[id], id);
    }
  }
  for (const RoundedPiece& piece : edit.added) {
    const auto [entry, is_first] = standing.try_emplace(key_of(piece.corners), piece, none);
    if (is_first || duplicates_ == Duplicates::join) continue;
    const auto [duplicate, duplicate_id] = entry->second;
    if (duplicates_ == Duplicates::are_refused) return false;
    if (duplicates_ == Duplicates::cancel_if_opposed && facing(duplicate) == facing(piece))
      return false;
    if (duplicate_id != none) edit.removed.push_back(duplicate_id);
    dropped.push_back(piece.corners);
    standing.erase(entry);
  }
  std::ranges::sort(edit.removed);
  edit.added.clear();
  for (const auto& [key, entry] : standing) {
    if (entry.second == none) edit.added.push_back(entry.first);
  }
  return true;
}

bool WorkingMesh::keeps(const Edit& edit, const Face& face) const {
  const auto is_in = [&](const RoundedPiece& piece) { return has_face(piece.corners, face); };
  if (std::ranges::any_of(edit.added, is_in)) return true;
  return face[0] < by_vertex_.size() && std::ranges::any_of(by_vertex_[face[0]], [&](Id id) {
           return is_in(pieces_[id]) && !std::ranges::binary_search(edit.removed, id);
         });
}

bool WorkingMesh::is_broad(const Edit& edit, const Face& face) const {
  constexpr double sliver_height = 8 * rounding_reach;
  const auto place = [&](std::size_t k) {
    return original_.in_units((face[k] == edit.id ? edit.vertex : vertices_[face[k]]).at.data());
  };
  for (std::size_t apex = 0; apex < face.size && face.size > 1; ++apex) {
    const auto edge = [&](std::size_t k) {
      return place((apex + k) % face.size) - place((apex + 1) % face.size);
    };
    Span base;
    for (std::size_t k = 2; k < face.size; ++k) base.add(edge(k));
    if (base.add(edge(0)) <= sliver_height) return false;
  }
  return true;
}

bool WorkingMesh::loses_something(const Edit& edit, const std::vector<Face>& dropped) const {
  return std::ranges::any_of(dropped, [&](const Face& face) {
    const auto is_lost = [&](std::uint32_t id) { return !keeps(edit, {{id}, 1}); };
    return std::ranges::any_of(face, is_lost) || (!keeps(edit, face) && is_broad(edit, face));
  });
}

void WorkingMesh::apply(const Edit& edit) {
  if (edit.id == vertices_.size()) {
    vertices_.emplace_back();
    by_vertex_.emplace_back();
  }
  vertices_[edit.id] = edit.vertex;
  for (const Id id : edit.removed) {
    const RoundedPiece& piece = pieces_[id];
    is_held_[id] = false;
    for (const std::uint32_t corner : piece.corners) std::erase(by_vertex_[corner], id);
    std::erase(by_source_[piece.source], id);
  }
  for (const RoundedPiece& piece : edit.added) add(piece);
}

RoundedMesh WorkingMesh::to_mesh(std::vector<Id>& ids) const {
  std::vector<bool> was_used(vertices_.size(), true);
  std::fill_n(was_used.begin(), original_.mesh().vertices.size(), false);
  for (const std::uint32_t corner : original_.mesh().corners) was_used[corner] = true;

  RoundedMesh result{{{}, original_.width(), {}}, {}};
  std::vector<std::uint32_t> position(vertices_.size());
  for (std::uint32_t id = 0; id < vertices_.size(); ++id) {
    if (was_used[id] && by_vertex_[id].empty()) continue;
    const auto [x, y, z, w] = vertices_[id].at;
    position[id] = result.mesh.vertices.size();
    result.mesh.vertices.emplace_back(x, y, z, w);
  }
  ids.clear();
  for (const std::vector<Id>& pieces : by_source_)
    ids.insert(ids.end(), pieces.begin(), pieces.end());
  for (const Id id : ids) {
    for (const std::uint32_t corner : pieces_[id].corners) {
      result.mesh.corners.push_back(position[corner]);
    }
    result.sources.push_back(pieces_[id].source);
  }
  return result;
}

}  // namespace exact4::detail::rounding
