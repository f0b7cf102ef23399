#include <exact4/applications/detail/even_odd.hpp>

#include <exact4/applications/detail/faces.hpp>
#include <exact4/applications/detail/random.hpp>
#include <exact4/predicates/orientation.hpp>
#include <exact4/structures/pairs.hpp>

namespace exact4::detail {
namespace {

/// Tetrahedra that coincide cancel in pairs, and those that repeat a vertex bound nothing.
Mesh odd_tetrahedra(const Mesh& mesh) {
  const Faces whole(mesh, 4);
  std::vector<int> net = whole.net_signs();
  std::vector<std::uint32_t> kept;
  for (std::uint32_t id = 0; id < mesh.size(); ++id) {
    if (net[id] % 2 != 0) kept.push_back(id);
  }
  return whole.extract(kept);
}

bool is_flat(const std::vector<Point>& corners) {
  for (const Point& axis : {Point{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}) {
    if (orientation(corners[0], corners[1], corners[2], corners[3], corners[0] + axis) !=
        Sign::zero) {
      return false;
    }
  }
  return true;
}

/// Whether the line misses the plane of each triangle, and so can only cross the interior.
bool passes_cleanly(const Point& from, const Point& through, const std::vector<Point>& corners) {
  for (std::size_t k = 0; k < 4; ++k) {
    if (orientation(from, through, corners[k], corners[(k + 1) % 4], corners[(k + 2) % 4]) ==
        Sign::zero) {
      return false;
    }
  }
  return true;
}

/// Counts the crossings of a ray from the middle of a tetrahedron that is not flat. Almost every
/// direction is clean, since no other tetrahedron holds that point.
bool faces_outward(const Index& index, Id id, Random& random) {
  const std::vector<Point> own = index.objects()[id].points();
  const Point middle = Rational(0.25) * (own[0] + own[1] + own[2] + own[3]);
  const auto step = [&] { return static_cast<std::int32_t>(random.bits() >> 32); };
  for (;;) {
    const Point through = middle + Point{step(), step(), step(), step()};
    const Sign side = orientation(own[0], own[1], own[2], own[3], through);
    if (side == Sign::zero) continue;
    const std::vector<Id> met = index.report(Ray(middle, through));
    bool clean = true;
    for (const Id other : met) {
      clean = clean && passes_cleanly(middle, through, index.objects()[other].points());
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
      if (is_flat(index.objects()[id].points())) return std::nullopt;
      root_is_inward[id] = !faces_outward(index, id, random);
    }
    if (reversed != root_is_inward[root]) reverse_simplex(mesh, id);
  }
  return mesh;
}

}  // namespace exact4::detail
