#include <exact4/solids/slice.hpp>

#include <algorithm>
#include <map>
#include <numeric>
#include <string>
#include <utility>

#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/numbers/detail/gmp.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/meshes/topology.hpp>
#include <exact4/solids/boolean.hpp>
#include <exact4/solids/detail/slice/resolve.hpp>
#include <exact4/solids/detail/slice/section.hpp>
#include <exact4/solids/detail/space.hpp>

namespace exact4 {
namespace {

using detail::Cancelling;
using Ids = std::vector<std::uint32_t>;

Ids solid_pentatopes(const Mesh& mesh) {
  const std::vector<Sign> signs = detail::filling_signs(mesh);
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
  const std::size_t width = mesh.corners_per_simplex;
  mesh_.corners_per_simplex = width == 3 || options.dimension == 3 ? 3 : 4;
  if (mesh.size() == 0) return;
  if (width < 3 || (width == 3 && !detail::is_within(mesh, 3))) {
    throw ArgumentError(
        "only tetrahedra and pentatopes can be sliced, and triangles in R^3; not simplices of "
        "dimension " +
        std::to_string(width - 1) + " in R^4");
  }
  if (width > 3 && options.dimension == 3) {
    if (width == 5 || !detail::is_within(mesh, 3)) throw ArgumentError("the mesh is not in R^3");
    const detail::Skin skin = detail::outer_facets(mesh);
    *this = Slicer(skin.mesh, options, progress);
    for (std::uint32_t& source : sources_) source = skin.sources[source];
    return;
  }
  if (width < 5 && !is_oriented(mesh)) {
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
  if (width < 5 && !options_.raw) {
    const bool is_even_odd = options_.fill == Fill::even_odd;
    sources_ = whole.uncancelled(is_even_odd ? Cancelling::always : Cancelling::if_opposed);
  }
  mesh_ = whole.extract(sources_);
  if (progress) progress(2, 2);
}

Slice Slicer::operator()(const Hyperplane& hyperplane, const Progress& progress) const {
  const auto sections = [&] {
    if (mesh_.corners_per_simplex > 3 || hyperplane.normal[3] == 0) {
      return detail::sections(mesh_, sources_, options_.raw, hyperplane);
    }
    if (hyperplane.normal != Point(0, 0, 0, hyperplane.normal[3]) || hyperplane.offset != 0) {
      throw ArgumentError(
          "a mesh of R^3 is sliced by an equation in x, y and z, or seen whole at w=0");
    }
    detail::Walls whole = detail::to_walls(mesh_);
    whole.sources = sources_;
    return whole;
  };
  detail::Resolved cut;
  detail::with_threads(options_.threads, [&] { cut = resolve(sections(), options_, progress); });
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

Slice outline(const Solid& flat) {
  if (flat.dimension() != 2) throw ArgumentError("only a solid of R^2 is an outline by itself");
  const BooleanResult rim = boolean(Operation::unite, {flat});
  return {{{0, 0, 1, 0}, 0}, rim.mesh, std::vector<std::uint32_t>(rim.mesh.size()), {}, {}};
}

Mesh chords(const Solid& flat, const Hyperplane& line) {
  detail::nearest_axis(line.normal);
  if (!detail::is_within(line.normal, 2))
    throw ArgumentError("a solid of R^2 is sliced by an equation in x and y");
  const Mesh rim = outline(flat).surface;
  // The solid is closed, so it has what is inside just above the line, or just below it. An edge
  // changes the sum of those two windings by the difference of its ends' sides.
  std::map<Point, int> changes;
  for (std::size_t at = 0; at < rim.corners.size(); at += 2) {
    const Point &from = rim.vertices[rim.corners[at]], &to = rim.vertices[rim.corners[at + 1]];
    const Rational start = detail::height_along(line.normal, from) - line.offset;
    const Rational end = detail::height_along(line.normal, to) - line.offset;
    const int change = static_cast<int>(end.sign()) - static_cast<int>(start.sign());
    if (change != 0) changes[from + start / (start - end) * (to - from)] += change;
  }
  Mesh found{{}, 2, {}};
  int winding = 0;
  for (const auto& [point, change] : changes) {
    const bool was_inside = std::exchange(winding, winding + change) != 0;
    if (was_inside == (winding != 0)) continue;
    found.corners.push_back(static_cast<std::uint32_t>(found.vertices.size()));
    found.vertices.push_back(point);
  }
  return found;
}

Slice slice(const Mesh& mesh, const Hyperplane& hyperplane, const SliceOptions& options,
            const Progress& progress) {
  return Slicer(mesh, options, progress)(hyperplane, progress);
}

std::vector<std::vector<std::uint32_t>> loops(const Mesh& segments) {
  detail::require_valid(segments);
  if (segments.size() > 0 && segments.corners_per_simplex != 2)
    throw ArgumentError("only segments form loops");
  const std::size_t count = segments.vertices.size();
  std::vector<int> surplus(count);
  for (std::size_t at = 0; at < segments.corners.size(); ++at)
    surplus[segments.corners[at]] += at % 2 == 0 ? 1 : -1;
  detail::FlatLists next;
  next.gather(count, [&](const auto& add) {
    for (std::size_t at = 0; at < segments.corners.size(); at += 2)
      add(segments.corners[at], segments.corners[at + 1]);
  });

  std::vector<Ids> found;
  Ids used(count);
  Ids place(count, detail::none);
  const auto walk = [&](std::uint32_t start) {
    Ids path{start};
    place[start] = 0;
    while (used[path.back()] < next[path.back()].size()) {
      const std::uint32_t vertex = next[path.back()][used[path.back()]++];
      if (place[vertex] == detail::none) {
        place[vertex] = static_cast<std::uint32_t>(path.size());
        path.push_back(vertex);
        continue;
      }
      found.emplace_back(path.begin() + place[vertex], path.end()).push_back(vertex);
      for (; path.back() != vertex; path.pop_back()) place[path.back()] = detail::none;
    }
    for (const std::uint32_t vertex : path) place[vertex] = detail::none;
    if (path.size() > 1) found.push_back(std::move(path));
  };
  // Open chains go first, so that none is entered in its middle.
  for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
    for (int left = surplus[vertex]; left > 0; --left) walk(vertex);
  }
  for (std::uint32_t vertex = 0; vertex < count; ++vertex) {
    detail::poll_now_and_then(vertex);
    walk(vertex);
  }
  return found;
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
