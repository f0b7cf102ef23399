#include <exact4/solids/slice.hpp>

#include <algorithm>
#include <numeric>
#include <string>
#include <utility>

#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/detail/slice/resolve.hpp>
#include <exact4/solids/detail/slice/section.hpp>

namespace exact4 {
namespace {

using detail::Cancelling;
using Ids = std::vector<std::uint32_t>;

Ids solid_pentatopes(const Mesh& mesh) {
  const std::vector<Sign> signs = detail::pentatope_signs(mesh);
  Ids kept;
  for (std::uint32_t id = 0; id < signs.size(); ++id) {
    if (signs[id] != Sign::zero) kept.push_back(id);
  }
  return kept;
}

/// Exact if it is rational, and otherwise good to 60 bits.
Rational square_root(const Rational& value) {
  const mpq_class square = detail::to_mpq(value);
  if (mpz_perfect_square_p(square.get_num_mpz_t()) != 0 &&
      mpz_perfect_square_p(square.get_den_mpz_t()) != 0) {
    return detail::to_rational(sqrt(square.get_num()), sqrt(square.get_den()));
  }
  return detail::to_rational(sqrt(mpz_class(square << 120)), mpz_class(1) << 60);
}

}  // namespace

Slicer::Slicer(const Mesh& mesh, const SliceOptions& options, const Progress& progress)
    : options_(options) {
  detail::require_valid(mesh);
  if (mesh.size() == 0) return;
  const std::size_t width = mesh.corners_per_simplex;
  if (width < 4) {
    throw ArgumentError(
        "only tetrahedra and pentatopes can be sliced, not simplices of dimension " +
        std::to_string(width - 1));
  }
  if (width == 4 && !is_oriented(mesh)) {
    options_.fill = Fill::even_odd;
    options_.raw = options.raw || !is_closed(mesh);
  }
  if (progress) progress(1, 2);
  if (width == 5) {
    sources_ = solid_pentatopes(mesh);
  } else {
    sources_.resize(mesh.size());
    std::iota(sources_.begin(), sources_.end(), 0);
  }
  const detail::Faces whole(mesh, width);
  if (width == 4 && !options_.raw) {
    const bool is_even_odd = options_.fill == Fill::even_odd;
    sources_ = whole.uncancelled(is_even_odd ? Cancelling::always : Cancelling::if_opposed);
  }
  mesh_ = whole.extract(sources_);
  if (progress) progress(2, 2);
}

Slice Slicer::operator()(const Hyperplane& hyperplane, const Progress& progress) const {
  detail::Resolved cut;
  detail::with_threads(options_.threads, [&] {
    cut = resolve(detail::sections(mesh_, sources_, options_.raw, hyperplane), options_, progress);
  });
  return {hyperplane, detail::placed_in(hyperplane, std::move(cut.surface.mesh)),
          std::move(cut.surface.sources),
          detail::placed_in(hyperplane, std::move(cut.interior.mesh)),
          std::move(cut.interior.sources)};
}

std::vector<Hyperplane> Slicer::steps(const Point& normal, std::size_t count) const {
  detail::nearest_axis(normal);
  std::vector<Rational> heights;
  heights.reserve(mesh_.vertices.size());
  for (const Point& vertex : mesh_.vertices) {
    detail::poll_now_and_then(heights.size());
    heights.push_back(detail::height_along(normal, vertex));
  }
  if (heights.empty()) heights.emplace_back();
  const auto [low, high] = std::ranges::minmax_element(heights);
  std::vector<Hyperplane> hyperplanes;
  hyperplanes.reserve(count);
  for (std::size_t k = 0; k < count; ++k) {
    hyperplanes.push_back({normal, *low + Rational(2 * k + 1, 2 * count) * (*high - *low)});
  }
  return hyperplanes;
}

Slice slice(const Mesh& mesh, const Hyperplane& hyperplane, const SliceOptions& options,
            const Progress& progress) {
  return Slicer(mesh, options, progress)(hyperplane, progress);
}

Mesh to_3d(Mesh mesh, const Hyperplane& hyperplane) {
  const std::size_t dropped = detail::nearest_axis(hyperplane.normal);
  const Point normal = 1 / hyperplane.normal[dropped] * hyperplane.normal;
  const Rational length = square_root(detail::height_along(normal, normal));
  const Rational divisor = length * (length + 1);
  for (Point& vertex : mesh.vertices) {
    detail::poll_now_and_then(&vertex - mesh.vertices.data());
    // The rotation in the plane of the normal and the axis moves each point along the normal.
    const Point turned =
        vertex -
        (detail::height_along(normal, vertex) + length * vertex[dropped]) / divisor * normal;
    const auto kept = [&](std::size_t axis) { return turned[axis < dropped ? axis : axis + 1]; };
    vertex = Point(kept(0), kept(1), kept(2), 0);
  }
  return mesh;
}

}  // namespace exact4
