#include <exact4/meshes/generate.hpp>

#include <array>
#include <utility>

#include <exact4/kernel/detail/circle.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>

namespace exact4 {
namespace {

std::vector<std::array<double, 2>> regular_polygon(std::size_t sides) {
  std::vector<std::array<double, 2>> corners;
  for (std::size_t k = 0; k < sides; ++k) {
    detail::poll_now_and_then(k);
    const auto [cosine, sine] = detail::near_circle(mpq_class(360 * k) / sides);
    corners.push_back(
        {detail::to_rational(cosine).to_double(), detail::to_rational(sine).to_double()});
  }
  return corners;
}

/// One polygon of the product, and the step in vertex numbers from each corner to the next.
struct Factor {
  std::size_t sides;
  std::size_t stride;
};

/// The prisms that are all of `base` times an edge of `ring`. Each triangle of a fan times an edge
/// is cut as a staircase in ascending vertex numbers, so neighbours cut their squares alike.
void add_prisms(const Factor& base, const Factor& ring, Mesh& mesh) {
  for (std::size_t edge = 0; edge < ring.sides; ++edge) {
    detail::InterruptAccess::poll();
    const bool wraps = edge + 1 == ring.sides;
    const std::array<std::size_t, 2> ends{wraps ? 0 : edge, wraps ? edge : edge + 1};
    for (std::size_t fan = 1; fan + 1 < base.sides; ++fan) {
      const std::array<std::size_t, 3> triangle{0, fan, fan + 1};
      for (std::size_t rise = 0; rise < 3; ++rise) {
        std::array<std::uint32_t, 4> corners{};
        for (std::size_t k = 0; k < 4; ++k) {
          const std::size_t up = k > rise ? 1 : 0;
          corners[k] = triangle[k - up] * base.stride + ends[up] * ring.stride;
        }
        if ((rise == 1) == wraps) std::swap(corners[0], corners[1]);
        mesh.corners.insert(mesh.corners.end(), corners.begin(), corners.end());
      }
    }
  }
}

}  // namespace

Mesh duoprism(std::size_t p, std::size_t q) {
  if (p < 3 || q < 3) throw ArgumentError("each polygon of a duoprism needs at least 3 sides");
  if (p > (std::size_t{1} << 22) / q) throw LimitError("a duoprism has at most 2^22 vertices");
  Mesh mesh{{}, 4, {}};
  const auto second = regular_polygon(q);
  for (const auto& [x, y] : regular_polygon(p)) {
    detail::InterruptAccess::poll();
    for (const auto& [z, w] : second) mesh.vertices.emplace_back(x, y, z, w);
  }
  add_prisms({p, q}, {q, 1}, mesh);
  add_prisms({q, 1}, {p, q}, mesh);
  return mesh;
}

}  // namespace exact4
