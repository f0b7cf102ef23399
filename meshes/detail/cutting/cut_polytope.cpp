#include <exact4/meshes/detail/cutting/cut_polytope.hpp>

#include <algorithm>
#include <numeric>
#include <string>
#include <tuple>
#include <utility>

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/cutting/cell_error.hpp>
#include <exact4/meshes/detail/cutting/cut_cell.hpp>
#include <exact4/meshes/detail/cutting/cut_face.hpp>
#include <exact4/meshes/detail/cutting/loose_simplices.hpp>
#include <exact4/meshes/detail/faces.hpp>

namespace exact4::detail {
namespace {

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

/// A point or a segment stays, as a collapsed triangle.
FaceCut cut_keeping_lower(const std::vector<Point>& vertices, Indices cycle) {
  while (cycle.size() < 3) cycle.push_back(cycle.back());
  return cut_face(vertices, cycle);
}

// Equal points stay apart here, since they may part in another frame of a motion.
Triangulation cut_faces(const Polytope& polytope, const TriangulationOptions& options) {
  Triangulation result{{polytope.vertices, 3, {}}, {}, {}};
  Indices itself(polytope.vertices.size());
  std::iota(itself.begin(), itself.end(), 0);
  for (std::uint32_t face = 0; face < polytope.faces.size(); ++face) {
    poll_now_and_then(face);
    const Indices& given = polytope.faces[face];
    const FaceCut cut =
        cut_keeping_lower(polytope.vertices, given.size() <= 3 ? given : welded(given, itself));
    for (const Triangle& triangle : cut.triangles) {
      result.mesh.corners.insert(result.mesh.corners.end(), triangle.begin(), triangle.end());
      result.cell_of_simplex.push_back(face);
    }
    if (!cut.is_signed) continue;
    if (!options.signed_cells) throw CellError::of_face(face, crossing("crosses itself"));
    result.star_cells.push_back(face);
  }
  return result;
}

/// Orients the sides (a side is one face of one cell), then cuts each cell.
class CellCutter {
 public:
  CellCutter(const Polytope& polytope, const TriangulationOptions& options)
      : polytope_(polytope), options_(options), result_{{polytope.vertices, 4, {}}, {}, {}} {
    const Indices first_equal = first_equal_points(polytope.vertices);
    for (const Indices& face : polytope.faces) {
      poll_now_and_then(cuts_.size());
      cycles_.push_back(canonical(welded(face, first_equal)));
      cuts_.push_back(cut_keeping_lower(polytope.vertices, cycles_.back()));
    }
    for (const Indices& cell : polytope.cells) {
      first_side_.push_back(face_of_side_.size());
      face_of_side_.insert(face_of_side_.end(), cell.begin(), cell.end());
    }
    first_side_.push_back(face_of_side_.size());
  }

  PolytopeCut cut() && {
    Agreement sides(face_of_side_.size());
    for (std::size_t cell = 0; cell < polytope_.cells.size(); ++cell) {
      poll_now_and_then(cell);
      link_within(cell, sides);
    }
    // The listed faces come first, as cells that merely touch may have faces that coincide.
    link_across(sides, [](std::uint32_t face) { return face; });
    const Indices first_alike = first_occurrences(
        cycles_.size(), [&](std::size_t face) { return hash_indices(cycles_[face]); },
        [&](std::size_t a, std::size_t b) { return cycles_[a] == cycles_[b]; });
    link_across(sides, [&](std::uint32_t face) { return first_alike[face]; });

    for (std::uint32_t cell = 0; cell < polytope_.cells.size(); ++cell) {
      InterruptAccess::poll();
      if (!add_solid(cell, sides)) add_collapsed(cell);
    }
    add_loose_faces(first_alike);

    Indices shell_of(anchors_.size(), none);
    for (std::size_t id = 0; id < anchors_.size(); ++id) {
      if (anchors_[id].side == none) continue;
      const auto [root, reversed] = sides.find(anchors_[id].side);
      shell_of[id] = root;
      if (reversed != anchors_[id].reversed) reverse_simplex(result_.mesh, id);
    }
    return {std::move(result_), std::move(shell_of)};
  }

 private:
  /// A side, and whether a simplex agrees with it as its cycle runs, or reversed.
  struct Anchor {
    std::uint32_t side = none;
    bool reversed = false;
  };

  /// Two faces of a cell run opposite ways along their common edge.
  void link_within(std::size_t cell, Agreement& sides) const {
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
        throw CellError::of_cell(cell, "is not closed: the edge from vertex " +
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
  void link_across(Agreement& sides, NameOf name_of) const {
    Indices first_with_name(cycles_.size(), face_of_side_.size());
    Indices first_equal;
    for (std::uint32_t side = 0; side < face_of_side_.size(); ++side) {
      std::uint32_t& first = first_with_name[name_of(face_of_side_[side])];
      first = std::min(first, side);
      first_equal.push_back(first);
    }
    for_each_couple(
        first_equal, [&](std::uint32_t side) { return cycles_[face_of_side_[side]].size() >= 3; },
        [&](std::uint32_t a, std::uint32_t b) { sides.link(a, b, true); });
  }

  void add(std::uint32_t cell, const Tetrahedron& corners, Anchor anchor) {
    result_.mesh.corners.insert(result_.mesh.corners.end(), corners.begin(), corners.end());
    result_.cell_of_simplex.push_back(cell);
    anchors_.push_back(anchor);
  }

  void add_flat(std::uint32_t cell, const std::vector<Triangle>& triangles) {
    for (const auto& [a, b, c] : triangles) add(cell, {a, b, c, c}, {});
  }

  void accept_signed(std::uint32_t cell, const CellError& refusal) {
    if (!options_.signed_cells) throw CellError(refusal);
    result_.star_cells.push_back(cell);
  }

  /// Returns whether the cell gave any tetrahedron.
  bool add_solid(std::uint32_t cell, Agreement& sides) {
    std::vector<Triangle> triangles;
    std::vector<Anchor> anchors;
    Indices roots;
    std::uint32_t signed_face = none;
    for (std::uint32_t side = first_side_[cell]; side < first_side_[cell + 1]; ++side) {
      const std::uint32_t face = face_of_side_[side];
      if (cycles_[face].size() < 3) continue;
      if (cuts_[face].is_signed) signed_face = std::min(signed_face, face);
      const auto [root, reversed] = sides.find(side);
      roots.push_back(root);
      for (Triangle triangle : cuts_[face].triangles) {
        if (reversed) std::swap(triangle[1], triangle[2]);
        triangles.push_back(triangle);
        anchors.push_back({side, reversed});
      }
    }
    if (triangles.empty()) return false;

    sort_unique(roots);
    Surface surface = roots.size() == 1 ? Surface::oriented : Surface::in_pieces;
    if (signed_face != none) {
      const std::string fault = "crosses itself within face " + std::to_string(signed_face);
      accept_signed(cell, CellError::of_cell(cell, crossing(fault)));
      surface = Surface::signed_sum;
    }
    const CellCut cut = cut_cell(result_.mesh.vertices, triangles, surface);
    if (cut.is_signed && signed_face == none) {
      accept_signed(cell, CellError::of_cell(cell, crossing("crosses itself or is pinched")));
    }
    for (const auto& [first, second, opposed] : cut.links) {
      sides.link(anchors[first].side, anchors[second].side,
                 opposed != (anchors[first].reversed != anchors[second].reversed));
    }
    for (const auto& [corners, triangle] : cut.pieces) add(cell, corners, anchors[triangle]);
    return !cut.pieces.empty();
  }

  /// A cell without an inside is just its faces.
  void add_collapsed(std::uint32_t cell) {
    std::vector<Triangle> triangles;
    for (const std::uint32_t face : polytope_.cells[cell]) {
      triangles.insert(triangles.end(), cuts_[face].triangles.begin(), cuts_[face].triangles.end());
    }
    sort_unique(triangles);
    add_flat(cell, triangles);
  }

  void add_loose_faces(const Indices& first_alike) {
    std::vector<bool> is_listed(cycles_.size());
    for (const std::uint32_t face : face_of_side_) is_listed[first_alike[face]] = true;
    LooseSimplices loose(polytope_.vertices.size());
    Indices unlisted;
    for (std::uint32_t face = 0; face < cycles_.size(); ++face) {
      if (is_listed[first_alike[face]]) continue;
      unlisted.push_back(face);
      if (cycles_[face].size() <= 3) loose.add(cycles_[face]);
    }
    if (unlisted.empty()) return;
    for (const Indices& cycle : cycles_) loose.remove_faces_of_polygon(cycle);

    auto cell = static_cast<std::uint32_t>(polytope_.cells.size());
    for (const std::uint32_t face : unlisted) {
      if (cycles_[face].size() <= 3 && !loose.contains(cycles_[face])) continue;
      if (cuts_[face].is_signed) {
        accept_signed(cell, CellError::of_face(face, crossing("crosses itself")));
      }
      result_.loose_faces.push_back(face);
      add_flat(cell++, cuts_[face].triangles);
    }
  }

  const Polytope& polytope_;
  const TriangulationOptions& options_;
  Triangulation result_;
  std::vector<Anchor> anchors_;  // By tetrahedron.
  std::vector<Indices> cycles_;
  std::vector<FaceCut> cuts_;
  Indices face_of_side_;
  Indices first_side_;
};

}  // namespace

PolytopeCut cut_polytope(const Polytope& polytope, const TriangulationOptions& options) {
  require_in_range(polytope.faces, "face", "vertex", polytope.vertices.size());
  require_in_range(polytope.cells, "cell", "face", polytope.faces.size());
  if (polytope.cells.empty()) return {cut_faces(polytope, options), {}};
  return CellCutter(polytope, options).cut();
}

}  // namespace exact4::detail
