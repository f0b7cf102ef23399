#include <exact4/solids/detail/rounding/inverted_shells.hpp>

#include <optional>

#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/detail/random.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/structures/pairs.hpp>

// A boundary can be free of crossings and still wrong: a thin shell may jump to its mirror image. A
// *patch* here is a set of simplices joined across facets that just two share. The winding number
// on its positive side is the same all over it, and one ray finds that. Rounding changes winding
// numbers only next to the boundary, so facing each patch by their parity restores the solid.
//
// The rays stay in the original's space, which may be that of any two, three or four axes; those of
// rays.hpp serve only R^4 and w = 0.
namespace exact4::detail::rounding {
namespace {

class PatchWindings {
 public:
  PatchWindings(const Original& original, const Mesh& mesh)
      : original_(original),
        index_(mesh, {.engine = Engine::bvh, .threads = original.threads()}),
        patches_(Faces::facets(mesh).neighbours()),
        by_patch_(mesh.size()) {}

  bool has_crossings() const { return Pairs::improper(index_).detect(); }
  Id patch_of(Id id) { return patches_.find(id).root; }

  /// On the positive side of the simplex.
  int beside(Id id) {
    const Id patch = patch_of(id);
    while (!by_patch_[patch]) by_patch_[patch] = along_a_ray(patch);
    return *by_patch_[patch];
  }

  /// The one number that all patches have, if there is one.
  std::optional<int> common() {
    for (Id id = 1; id < by_patch_.size(); ++id) {
      if (beside(id) != beside(0)) return std::nullopt;
    }
    return beside(0);
  }

 private:
  /// The orientation of the simplex with `last` after it, and `stand_in` for one of its corners.
  Sign side(Id id, const Point& last, int replaced = -1, const Point& stand_in = {}) const {
    const ShapeView simplex = view(index_.objects(), id);
    std::array<PointView, 5> points{};
    for (int k = 0; k < simplex.size; ++k) points[k] = k == replaced ? view(stand_in) : simplex[k];
    points[simplex.size] = view(last);
    return original_.orientation({points.data(), original_.width() + 1});
  }

  /// Nothing if the ray grazes anything.
  std::optional<int> along_a_ray(Id start) {
    InterruptAccess::poll();
    Point from;
    Rational total;
    for (const Point& corner : index_.objects()[start].points()) {
      const Rational weight = 1 + random_.bits() % 1024;
      from = from + weight * corner;
      total += weight;
    }
    from = 1 / total * from;
    std::array<Rational, 4> step;
    for (const std::size_t axis : original_.axes()) {
      step[axis] = Rational(original_.units()[axis]) * (0x1p50 * (random_.uniform() - 0.5));
    }
    const Point through = from + Point(step[0], step[1], step[2], step[3]);
    const Sign leaving = side(start, through);
    if (leaving == Sign::zero) return std::nullopt;
    int winding = leaving == Sign::positive ? 0 : 1;
    for (const Id id : index_.report(Ray(from, through))) {
      if (id == start) continue;
      for (int k = 0; k < static_cast<int>(original_.width()); ++k) {
        if (side(id, through, k, from) == Sign::zero) return std::nullopt;
      }
      winding += static_cast<int>(side(id, from));
    }
    return winding;
  }

  const Original& original_;
  Index index_;
  Agreement patches_;
  std::vector<std::optional<int>> by_patch_;
  Random random_{1};
};

/// Whether a ray can start from each simplex, and meets no other there.
bool is_simple_boundary(const Original& original) {
  if (original.codimension() != 1 || !is_oriented(original.mesh())) return false;
  const Faces whole(original.mesh(), original.width());
  for (Id id = 0; id < original.mesh().size(); ++id) {
    if (original.sign(id) == Sign::zero || whole.first_use(id) != id) return false;
  }
  return true;
}

}  // namespace

std::uint64_t turn_shells_right(const Original& original, RoundedMesh& rounded) {
  if (!is_simple_boundary(original)) return 0;
  PatchWindings before(original, original.mesh());
  PatchWindings after(original, rounded.mesh);
  std::uint64_t wrong = 0;
  for (Id id = 0; id < rounded.mesh.size(); ++id) {
    wrong += after.patch_of(id) == id && after.beside(id) != before.beside(rounded.sources[id]);
  }
  if (wrong == 0) return 0;
  const std::optional<int> wanted = before.common();
  // Rounding can part shells that touched, whose patches had no one winding number.
  if (!wanted) return before.has_crossings() ? 0 : wrong;
  for (Id id = 0; id < rounded.mesh.size(); ++id) {
    if ((after.beside(id) - *wanted) % 2 != 0) reverse_simplex(rounded.mesh, id);
  }
  return 0;
}

}  // namespace exact4::detail::rounding
