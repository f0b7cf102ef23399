#include <algorithm>
#include <map>

#include <exact4/applications/detail/arrangement/state.hpp>
#include <exact4/kernel/detail/gmp.hpp>
#include <exact4/kernel/detail/parallel.hpp>

// A cell is a signed sum of cones from the origin over its walls. Such a cone is a share of the
// cone over the whole owner, and that share is a signed sum of cones from the owner's first vertex.
namespace exact4::detail::arrangement {
namespace {

/// In pairs, as denominators grow with each addition.
mpq_class sum_of(std::vector<mpq_class> terms) {
  if (terms.empty()) return 0;
  for (std::size_t step = 1; step < terms.size(); step *= 2) {
    for (std::size_t at = 0; at + step < terms.size(); at += 2 * step)
      terms[at] += terms[at + step];
  }
  return std::move(terms[0]);
}

/// Positive if the origin lies on the tetrahedron's positive side.
mpq_class cone_over(const Corners& corners, const Hull& hull) {
  const auto vertex = [&](int index) -> const Lifted& {
    return corners.lifted(hull.vertex(index));
  };
  ExactVector normal;
  std::array<mpz_class, 6> minors;
  cross(vertex(0), vertex(1), vertex(2), normal, minors);
  mpq_class volume(0, 24);
  for (int index = 0; index < 4; ++index) {
    plus_product(volume.get_num(), normal[index], vertex(3)[index]);
    volume.get_den() *= vertex(index)[4];
  }
  volume.canonicalize();
  return volume;
}

/// Measures the walls of one cut tetrahedron, as shares of it.
class WallMeasure {
 public:
  WallMeasure(const Corners& corners, Recutter& recutter)
      : corners_(corners), recutter_(recutter), complex_(recutter.complex()) {}

  /// Calls take(wall, share) for the walls that are wanted.
  template <class IsWanted, class Take>
  void measure(const IsWanted& is_wanted, const Take& take) {
    std::map<std::uint32_t, std::vector<mpq_class>> terms;
    for (PieceId piece = 0; piece < complex_.size(); ++piece) {
      if (!complex_[piece].is_piece() || complex_[piece].dimension != 3) continue;
      const FaceCode wall = recutter_.face_of(piece);
      if (!is_wanted(to_face(wall).id)) continue;
      std::vector<mpq_class>& own = terms[to_face(wall).id];
      for (const FacetLink link : complex_.facets(piece)) {
        if (recutter_.face_of(link >> 1) == wall) continue;
        const Sign apex = recutter_.frame().side(0, complex_[link >> 1].planes[0]);
        if (apex == Sign::zero) continue;
        own.push_back(cone_share(link >> 1));
        if ((apex == Sign::positive) != ((link & 1) != 0)) own.back() = -own.back();
      }
    }
    for (auto& [wall, own] : terms) take(wall, sum_of(std::move(own)));
  }

 private:
  /// Barycentric coordinates 1 to 3, after their common denominator.
  const ExactVector& coordinates(PieceId vertex) {
    const auto [entry, is_new] = coordinates_.try_emplace(vertex);
    ExactVector& result = entry->second;
    if (!is_new) return result;
    const ExactVector& weights = recutter_.frame().weights(complex_[vertex].first);
    for (int index = 0; index < 4; ++index) {
      result[index] = weights[index] * corners_.lifted(recutter_.frame().host().vertex(index))[4];
      if (index > 0) result[0] += result[index];
    }
    reduce(result);
    return result;
  }

  const mpq_class& cone_share(PieceId polygon) {
    const auto [entry, is_new] = cone_shares_.try_emplace(polygon);
    if (!is_new) return entry->second;
    const auto edges = complex_.facets(polygon);
    const PieceId hub = complex_.facets(edges[0] >> 1)[0] >> 1;
    std::vector<mpq_class> triangles;
    for (const FacetLink edge : edges) {
      const auto ends = complex_.facets(edge >> 1);
      if (ends[0] >> 1 == hub || ends[1] >> 1 == hub) continue;
      const ExactVector& a = coordinates(hub);
      const ExactVector& b = coordinates(ends[0] >> 1);
      const ExactVector& c = coordinates(ends[1] >> 1);
      const mpz_class determinant = a[1] * (b[2] * c[3] - b[3] * c[2]) -
                                    a[2] * (b[1] * c[3] - b[3] * c[1]) +
                                    a[3] * (b[1] * c[2] - b[2] * c[1]);
      triangles.emplace_back(abs(determinant), a[0] * b[0] * c[0]).canonicalize();
    }
    return entry->second = sum_of(std::move(triangles));
  }

  const Corners& corners_;
  Recutter& recutter_;
  const Complex& complex_;
  std::map<PieceId, ExactVector> coordinates_;
  std::map<PieceId, mpq_class> cone_shares_;
};

}  // namespace

std::vector<Rational> find_volumes(const ArrangementState& state) {
  const FaceTable& table = state.table;
  const Scene& scene = state.scene;
  state.cuts();
  std::vector<mpq_class> cones(table.count(3));
  parallel_for(scene.size(), grain_for(scene.size()), [&](std::size_t first, std::size_t last) {
    Recutter recutter(state);
    for (auto id = static_cast<Id>(first); id < last; ++id) {
      const std::uint32_t first_wall = table.first_owned[3][id];
      const std::uint32_t last_wall = table.first_owned[3][id + 1];
      const auto is_wanted = [&](std::uint32_t wall) {
        return first_wall <= wall && wall < last_wall && table.separates(wall);
      };
      std::uint32_t wanted = first_wall;
      while (wanted < last_wall && !is_wanted(wanted)) ++wanted;
      if (wanted == last_wall) continue;

      const mpq_class whole = cone_over(scene.corners(), scene.hull(id));
      if (state.cuts().cutters[id].empty() || whole == 0) {
        cones[wanted] = whole;
        continue;
      }
      recutter.cut(id);
      WallMeasure(scene.corners(), recutter)
          .measure(is_wanted, [&](std::uint32_t wall, const mpq_class& share) {
            cones[wall] = share * whole;
          });
    }
  });

  std::vector<Rational> volumes(table.count(4) - 1);
  parallel_for(volumes.size(), grain_for(volumes.size()), [&](std::size_t first, std::size_t last) {
    for (std::size_t cell = first + 1; cell <= last; ++cell) {
      std::vector<mpq_class> terms;
      for (const FaceCode code : table.boundaries[4][cell]) {
        const auto face = to_face(code);
        if (face.dimension != 3 || !table.separates(face.id)) continue;
        terms.push_back(cones[face.id]);
        if (table.cells[2 * face.id] == cell) terms.back() = -terms.back();
      }
      volumes[cell - 1] = to_rational(sum_of(std::move(terms)));
    }
  });
  return volumes;
}

}  // namespace exact4::detail::arrangement
