#include <exact4/applications/detail/even_odd.hpp>

#include <exact4/applications/detail/corners.hpp>
#include <exact4/applications/detail/faces.hpp>
#include <exact4/applications/detail/random.hpp>
#include <exact4/kernel/detail/interrupt_access.hpp>
#include <exact4/structures/pairs.hpp>

namespace exact4::detail {
namespace {

/// Tetrahedra that coincide cancel in pairs, and those that repeat a vertex bound nothing.
Mesh odd_tetrahedra(const Mesh& mesh) {
  const Faces whole(mesh, 4);
  return whole.extract(whole.uncancelled(Cancelling::always));
}

/// Counts the crossings of a ray from the middle of a tetrahedron that is not flat. Almost every
/// direction is clean, since no other tetrahedron holds that point.
bool faces_outward(const Mesh& mesh, const Index& index, Id id, Random& random) {
  const Corners own(mesh, id);
  const Point middle = Rational(0.25) * (own[0] + own[1] + own[2] + own[3]);
  const auto step = [&] { return static_cast<std::int32_t>(random.bits() >> 32); };
  for (;;) {
    const Point through = middle + Point{step(), step(), step(), step()};
    const Sign side = own.side_of(through);
    if (side == Sign::zero) continue;
    const std::vector<Id> met = index.report(Ray(middle, through));
    bool clean = true;
    for (const Id other : met) {
      clean = clean && Corners(mesh, other).is_passed_cleanly(middle, through);
    }
    // `met` holds the tetrahedron itself, so an even size means that the ray starts inside.
    if (clean) return (met.size() % 2 == 0) == (side == Sign::negative);
  }
}

}  // namespace

std::optional<Mesh> orient_even_odd(const Mesh& closed, unsigned threads) {
  Mesh mesh = odd_tetrahedra(closed);
  const Index index(to_shapes(mesh), {.threads = threads});
  if (Pairs::improper(index).detect()) return std::nullopt;

  Agreement agreement = Faces::facets(mesh).neighbours();
  std::vector<bool> root_is_inward(mesh.size());
  Random random(1);
  for (std::uint32_t id = 0; id < mesh.size(); ++id) {
    const auto [root, reversed] = agreement.find(id);
    if (root == id) {
      InterruptAccess::poll();
      if (Corners(mesh, id).is_flat()) return std::nullopt;
      root_is_inward[id] = !faces_outward(mesh, index, id, random);
    }
    if (reversed != root_is_inward[root]) reverse_simplex(mesh, id);
  }
  return mesh;
}

}  // namespace exact4::detail
