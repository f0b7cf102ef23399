#include <exact4/applications/polytope.hpp>

#include <algorithm>
#include <set>
#include <string>
#include <tuple>
#include <utility>

#include <exact4/applications/detail/agreement.hpp>
#include <exact4/applications/detail/cell_apex.hpp>
#include <exact4/applications/detail/cell_error.hpp>
#include <exact4/applications/detail/cone_sum.hpp>
#include <exact4/applications/detail/cut_face.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/float_mode.hpp>
#include <exact4/kernel/detail/polling.hpp>

namespace exact4 {
namespace {

using detail::Triangle;
using Indices = std::vector<std::uint32_t>;

void require_in_range(const std::vector<Indices>& lists, const std::string& kind,
                      const std::string& part, std::size_t part_count) {
  for (std::size_t at = 0; at < lists.size(); ++at) {
    if (lists[at].empty()) throw ArgumentError(kind + " " + std::to_string(at) + " is empty");
    if (const std::uint32_t most = std::ranges::max(lists[at]); most >= part_count) {
      std::string message = kind + " " + std::to_string(at) + " names ";
      message +=
          part + " " + std::to_string(most) + ", but there are " + std::to_string(part_count);
      throw ArgumentError(message);
    }
  }
}

/// The face with equal points joined, and no corner repeated at once.
Indices welded(const Indices& face, const Indices& first_equal) {
  Indices cycle;
  for (const std::uint32_t vertex : face) {
    if (cycle.empty() || cycle.back() != first_equal[vertex]) cycle.push_back(first_equal[vertex]);
  }
  if (cycle.size() > 1 && cycle.back() == cycle.front()) cycle.pop_back();
  return cycle;
}

/// The least of the cycle's rotations and reflections.
Indices canonical(Indices cycle) {
  const std::uint32_t least = std::ranges::min(cycle);
  Indices best = cycle;
  Indices turned(cycle.size());
  for (int direction = 0; direction < 2; ++direction) {
    for (auto start = cycle.begin(); start != cycle.end(); ++start) {
      if (*start != least) continue;
      std::ranges::rotate_copy(cycle, start, turned.begin());
      if (turned < best) best = turned;
    }
    std::ranges::reverse(cycle);
  }
  return best;
}

Triangulation cut_faces(const Polytope& polytope, const Indices& first_equal) {
  Triangulation result{{polytope.vertices, 3, {}}, {}, {}};
  for (std::uint32_t face = 0; face < polytope.faces.size(); ++face) {
    detail::poll_now_and_then(face);
    const Indices& given = polytope.faces[face];
    Indices cycle = given.size() <= 3 ? given : welded(given, first_equal);
    // A point or a segment stays, as a collapsed triangle.
    while (cycle.size() < 3) cycle.push_back(cycle.back());
    const detail::FaceCut cut = detail::cut_face(polytope.vertices, cycle);
    for (const Triangle& triangle : cut.triangles) {
      result.mesh.corners.insert(result.mesh.corners.end(), triangle.begin(), triangle.end());
      result.cell_of_simplex.push_back(face);
    }
    if (cut.is_signed) result.star_cells.push_back(face);
  }
  return result;
}

/// Orients the sides (a side is one face of one cell), then cones each cell.
class CellCutter {
 public:
  CellCutter(const Polytope& polytope, const Indices& first_equal) : polytope_(polytope) {
    for (const Indices& face : polytope.faces) {
      detail::poll_now_and_then(cuts_.size());
      cycles_.push_back(canonical(welded(face, first_equal)));
      cuts_.push_back(detail::cut_face(polytope.vertices, cycles_.back()));
    }
    for (const Indices& cell : polytope.cells) {
      first_side_.push_back(face_of_side_.size());
      face_of_side_.insert(face_of_side_.end(), cell.begin(), cell.end());
    }
    first_side_.push_back(face_of_side_.size());
  }

  Triangulation cut() const {
    detail::Agreement sides(face_of_side_.size());
    for (std::size_t cell = 0; cell < polytope_.cells.size(); ++cell) {
      detail::poll_now_and_then(cell);
      link_within(cell, sides);
    }
    // The listed faces come first, as cells that merely touch may have faces that coincide.
    link_across(sides, [](std::uint32_t face) { return face; });
    const Indices first_alike = detail::first_occurrences(
        cycles_.size(), [&](std::size_t face) { return detail::hash_indices(cycles_[face]); },
        [&](std::size_t a, std::size_t b) { return cycles_[a] == cycles_[b]; });
    link_across(sides, [&](std::uint32_t face) { return first_alike[face]; });

    Triangulation result{{polytope_.vertices, 4, {}}, {}, {}};
    Indices set_of;
    for (std::uint32_t cell = 0; cell < polytope_.cells.size(); ++cell) {
      detail::InterruptAccess::poll();
      cone(cell, sides, result, set_of);
    }
    detail::turn_outward(result.mesh, set_of);
    result.shell_count = std::set(set_of.begin(), set_of.end()).size();
    return result;
  }

 private:
  /// Two faces of a cell run opposite ways along their common edge.
  void link_within(std::size_t cell, detail::Agreement& sides) const {
    struct EdgeUse {
      std::pair<std::uint32_t, std::uint32_t> ends;
      std::uint32_t side;
      bool ascends;
    };
    std::vector<EdgeUse> uses;
    for (std::uint32_t side = first_side_[cell]; side < first_side_[cell + 1]; ++side) {
      const Indices& cycle = cycles_[face_of_side_[side]];
      for (std::size_t k = 0; k < cycle.size() && cycle.size() >= 3; ++k) {
        const std::uint32_t next = cycle[(k + 1) % cycle.size()];
        uses.push_back({std::minmax(cycle[k], next), side, cycle[k] < next});
      }
    }
    std::ranges::sort(uses, {}, [](const EdgeUse& use) { return std::tie(use.ends, use.side); });
    for (std::size_t first = 0, last = 0; first < uses.size(); first = last) {
      const EdgeUse& use = uses[first];
      while (last < uses.size() && uses[last].ends == use.ends) ++last;
      if ((last - first) % 2 != 0) {
        throw detail::CellError(cell, "is not closed: the edge from vertex " +
                                          std::to_string(use.ends.first) + " to " +
                                          std::to_string(use.ends.second) + " lies in " +
                                          std::to_string(last - first) + " of its faces");
      }
      const EdgeUse& other = uses[first + 1];
      if (last - first == 2) sides.link(use.side, other.side, use.ascends == other.ascends);
    }
  }

  /// Two cells take their common face opposite ways.
  template <class NameOf>
  void link_across(detail::Agreement& sides, NameOf name_of) const {
    Indices first_with_name(cycles_.size(), face_of_side_.size());
    Indices first_equal;
    for (std::uint32_t side = 0; side < face_of_side_.size(); ++side) {
      std::uint32_t& first = first_with_name[name_of(face_of_side_[side])];
      first = std::min(first, side);
      first_equal.push_back(first);
    }
    detail::for_each_couple(
        first_equal, [&](std::uint32_t side) { return cycles_[face_of_side_[side]].size() >= 3; },
        [&](std::uint32_t a, std::uint32_t b) { sides.link(a, b, true); });
  }

  void cone(std::uint32_t cell, detail::Agreement& sides, Triangulation& result,
            Indices& set_of) const {
    std::vector<Triangle> triangles;
    Indices roots;
    bool has_signed_face = false;
    for (std::uint32_t side = first_side_[cell]; side < first_side_[cell + 1]; ++side) {
      const detail::FaceCut& cut = cuts_[face_of_side_[side]];
      const auto [root, reversed] = sides.find(side);
      has_signed_face = has_signed_face || cut.is_signed;
      for (Triangle triangle : cut.triangles) {
        if (reversed) std::swap(triangle[1], triangle[2]);
        triangles.push_back(triangle);
        roots.push_back(root);
      }
    }
    if (triangles.empty()) return;

    Mesh& mesh = result.mesh;
    detail::Apex apex = detail::choose_apex(polytope_.vertices, triangles);
    if (apex.inner) {
      apex.vertex = mesh.vertices.size();
      mesh.vertices.push_back(*apex.inner);
    }
    for (std::size_t at = 0; at < triangles.size(); ++at) {
      const auto [a, b, c] = triangles[at];
      if (a == apex.vertex || b == apex.vertex || c == apex.vertex) continue;
      mesh.corners.insert(mesh.corners.end(), {apex.vertex, a, b, c});
      result.cell_of_simplex.push_back(cell);
      set_of.push_back(roots[at]);
    }
    if (apex.is_signed || has_signed_face) result.star_cells.push_back(cell);
  }

  const Polytope& polytope_;
  std::vector<Indices> cycles_;
  std::vector<detail::FaceCut> cuts_;
  Indices face_of_side_;
  Indices first_side_;
};

}  // namespace

Triangulation triangulate(const Polytope& polytope) {
  const detail::DefaultFloatMode float_mode;
  require_in_range(polytope.faces, "face", "vertex", polytope.vertices.size());
  require_in_range(polytope.cells, "cell", "face", polytope.faces.size());
  const Indices first_equal = detail::first_equal_points(polytope.vertices);
  if (polytope.cells.empty()) return cut_faces(polytope, first_equal);
  return CellCutter(polytope, first_equal).cut();
}

}  // namespace exact4
