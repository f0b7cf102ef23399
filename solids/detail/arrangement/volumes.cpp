#include <algorithm>
#include <array>
#include <map>
#include <span>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/solids/detail/arrangement/fraction.hpp>
#include <exact4/solids/detail/arrangement/state.hpp>

// A cell is a signed sum of cones from the origin over its walls, a wall one of cones from its
// owner's first vertex over its ridges, and a ridge one of triangles from one of its vertices to
// its edges. In R^3 and R^2 there are fewer steps. All cones are d! times their volume in R^d, and
// positive if the origin is on the owner's positive side.
namespace exact4::detail::arrangement {
namespace {

struct VolumeVertex {
  IntegerVector<4> numerators;
  const mpz_class* denominator;
};

VolumeVertex to_vertex(const Homogeneous<4>& point, Denominators& denominators) {
  return {{point[0], point[1], point[2], point[3]}, denominators.keep(point[4])};
}

/// Fewer than four corners are completed as Corners does it.
Fraction cone_over(std::span<const VolumeVertex* const> corners) {
  static const std::array<IntegerVector<4>, 2> added{{{0, 0, 1, 0}, {0, 0, 0, -1}}};
  const auto row = [&](std::size_t k) -> const IntegerVector<4>& {
    return k < corners.size() ? corners[k]->numerators : added[k - 2];
  };
  IntegerVector<4> normal;
  std::array<mpz_class, 6> minors;
  cross(row(0), row(1), row(2), normal, minors);
  Fraction cone;
  dot(normal, row(3), cone.numerator);
  for (const VolumeVertex* corner : corners) cone.factors.push_back(corner->denominator);
  std::ranges::sort(cone.factors);
  return cone;
}

Fraction cone_over_hull(const Scene& scene, Id id, Denominators& denominators) {
  std::array<VolumeVertex, 4> corners{};
  for (int index = 0; index < scene.space(); ++index) {
    corners[index] = to_vertex(scene.corners().lifted(scene.hull(id).vertex(index)), denominators);
  }
  const std::array<const VolumeVertex*, 4> all{corners.data(), &corners[1], &corners[2],
                                               &corners[3]};
  return cone_over(std::span(all).first(scene.space()));
}

void append_signed(std::vector<Fraction>& terms, Fraction term, bool is_negated) {
  if (term.numerator == 0) return;
  if (is_negated) term.numerator = -term.numerator;
  terms.push_back(std::move(term));
}

/// Measures the walls of one cut tetrahedron. Pieces only tell on which side of a facet a face
/// lies: their own vertices would bring in denominators that cancel in the end.
class WallMeasure {
 public:
  WallMeasure(Recutter& recutter, const Cache<VolumeVertex>& vertices, Denominators& denominators)
      : recutter_(recutter),
        subdivision_(recutter.subdivision()),
        joiner_(recutter.joiner()),
        vertices_(vertices),
        denominators_(denominators) {
    facet_pieces_.gather(joiner_.faces().size(), [&](const auto& add) {
      for (PieceId piece = 0; piece < subdivision_.size(); ++piece) {
        if (!subdivision_[piece].is_piece() || subdivision_[piece].dimension < 2) continue;
        const std::uint32_t face = joiner_.face_of(piece);
        if (subdivision_[joiner_.piece_of(face)].dimension != subdivision_[piece].dimension)
          continue;
        for (const FacetLink link : subdivision_.facets(piece)) {
          if (joiner_.piece_of(joiner_.face_of(link >> 1)) != link >> 1) continue;
          add(face, piece);
          add(face, link);
        }
      }
    });
  }

  /// For a local face. `whole` is the cone over all of the host.
  Fraction cone_over_wall(std::uint32_t wall, const Fraction& whole) {
    const int space = recutter_.geometry().host().space();
    // The cone over a simplex that is oriented as the host has the sign of the whole.
    const auto as_host = [&](std::span<const VolumeVertex* const> corners) {
      Fraction cone = cone_over(corners);
      cone.numerator = abs(cone.numerator) * sgn(whole.numerator);
      return cone;
    };
    if (space == 2) {
      const auto [a, b] = ends_of(wall);
      return as_host(std::array{&vertex(a), &vertex(b)});
    }
    const auto cone_over_facet = [&](std::uint32_t facet) {
      if (space == 4) return cone_over_ridge(facet);
      const auto [a, b] = ends_of(facet);
      return as_host(std::array{&vertex(first_vertex), &vertex(a), &vertex(b)});
    };
    std::vector<Fraction> cones;
    for (std::size_t at = 0; at < facet_pieces_[wall].size(); at += 2) {
      const FacetLink link = facet_pieces_[wall][at + 1];
      const Sign apex = recutter_.geometry().side(0, subdivision_.border(link >> 1));
      if (apex == Sign::zero) continue;
      append_signed(cones, cone_over_facet(joiner_.face_of(link >> 1)),
                    (apex == Sign::positive) != ((link & 1) != 0));
    }
    return sum_of(std::move(cones));
  }

 private:
  static constexpr PieceId first_vertex = 0b0001;

  std::pair<PieceId, PieceId> ends_of(std::uint32_t edge) const {
    const auto ends = joiner_.faces().boundaries[edge];
    return {joiner_.piece_of(ends[0] >> 2), joiner_.piece_of(ends[1] >> 2)};
  }

  const Fraction& cone_over_ridge(std::uint32_t ridge) {
    const auto [entry, is_new] = ridge_cones_.try_emplace(ridge);
    if (!is_new) return entry->second;
    const auto entries = facet_pieces_[ridge];

    const PieceId hub = ends_of(joiner_.face_of(entries[1] >> 1)).first;
    std::vector<Fraction> triangles;
    for (std::size_t at = 2; at < entries.size(); at += 2) {
      const auto [a, b] = ends_of(joiner_.face_of(entries[at + 1] >> 1));
      if (a == hub || b == hub) continue;
      append_signed(
          triangles,
          cone_over(std::array{&vertex(first_vertex), &vertex(a), &vertex(b), &vertex(hub)}),
          turn_to(entries[at], entries[at + 1] >> 1, a, b) == Sign::negative);
    }
    return entry->second = sum_of(std::move(triangles));
  }

  /// The side that a polygon lies on of the line from `a` to `b`, which holds its `edge`.
  Sign turn_to(PieceId polygon, PieceId edge, PieceId a, PieceId b) {
    for (const FacetLink other : subdivision_.facets(polygon)) {
      for (const FacetLink end : subdivision_.facets(other >> 1)) {
        const auto is_same = [&](FacetLink link) { return link >> 1 == end >> 1; };
        if (std::ranges::any_of(subdivision_.facets(edge), is_same)) continue;
        const Sign turn = recutter_.geometry().orientation(
            {0, subdivision_[a].first, subdivision_[b].first, subdivision_[end >> 1].first});
        if (turn != Sign::zero) return turn;
      }
    }
    return Sign::zero;
  }

  const VolumeVertex& vertex(PieceId piece) {
    return vertices_.get(to_face(recutter_.face_of(piece)).id, [&] {
      Homogeneous<4> point = recutter_.geometry().lifted(subdivision_[piece].first);
      reduce(point);
      return to_vertex(point, denominators_);
    });
  }

  Recutter& recutter_;
  const Subdivision& subdivision_;
  const Joiner& joiner_;
  const Cache<VolumeVertex>& vertices_;
  Denominators& denominators_;
  FlatLists facet_pieces_;  // By ridge or wall, for each facet: a piece at it, and the link to it.
  std::map<std::uint32_t, Fraction> ridge_cones_;
};

/// By wall; zero for one that separates nothing.
std::vector<Fraction> find_cones(const ArrangementState& state, Denominators& denominators) {
  const FaceTable& table = state.table;
  const Scene& scene = state.scene;
  const FlatLists& cutters = state.cuts().cutters;
  const Cache<VolumeVertex> vertices(table.count(0));
  std::vector<Fraction> cones(table.walls().size());
  const std::vector<std::uint32_t>& first_owned = table.first_owned[table.space - 1];
  parallel_for(scene.size(), grain_for(scene.size()), [&](std::size_t first, std::size_t last) {
    Recutter recutter(state);
    for (auto id = static_cast<Id>(first); id < last; ++id) {
      std::uint32_t wanted = first_owned[id];
      while (wanted < first_owned[id + 1] && !table.separates(wanted)) ++wanted;
      if (wanted == first_owned[id + 1]) continue;

      Fraction whole = cone_over_hull(scene, id, denominators);
      if (cutters[id].empty()) {
        cones[wanted] = std::move(whole);
        continue;
      }
      recutter.cut(id);
      WallMeasure measure(recutter, vertices, denominators);
      const LocalFaces& faces = recutter.joiner().faces();
      for (std::uint32_t face = faces.starts[table.space - 1]; face < faces.size(); ++face) {
        const std::uint32_t wall = to_face(recutter.faces()[face]).id;
        if (faces.owner(face) != id || !table.separates(wall)) continue;
        InterruptAccess::poll();
        cones[wall] = measure.cone_over_wall(face, whole);
      }
    }
  });
  return cones;
}

}  // namespace

std::vector<Rational> find_volumes(const ArrangementState& state) {
  const FaceTable& table = state.table;
  Denominators denominators;
  const std::vector<Fraction> cones = find_cones(state, denominators);
  std::vector<Rational> volumes(table.count(table.space) - 1);
  parallel_for(volumes.size(), grain_for(volumes.size()), [&](std::size_t first, std::size_t last) {
    for (std::size_t cell = first + 1; cell <= last; ++cell) {
      std::vector<Fraction> terms;
      for (const FaceCode code : table.boundaries[table.space][cell]) {
        const auto face = to_face(code);
        if (face.dimension != table.space - 1) continue;
        append_signed(terms, cones[face.id], table.cells[2 * face.id] == cell);
      }
      volumes[cell - 1] = quotient(sum_of(std::move(terms)), std::array{2, 6, 24}[table.space - 2]);
    }
  });
  return volumes;
}

}  // namespace exact4::detail::arrangement
