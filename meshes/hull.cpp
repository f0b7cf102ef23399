#include <exact4/meshes/hull.hpp>

#include <algorithm>
#include <map>
#include <string>

#include <exact4/kernel/detail/lists.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/meshes/detail/hull/body.hpp>
#include <exact4/meshes/detail/hull/integer_rows.hpp>
#include <exact4/meshes/detail/hull/lattice.hpp>
#include <exact4/meshes/detail/insertion/span.hpp>

namespace exact4 {
namespace detail::convex {
namespace {

template <class Make>
Hull hull_from(const MeshingOptions& options, const Make& make) {
  auto body = std::make_shared<Body>();
  with_threads(options.threads, [&] {
    *body = make();
    cut_facets(*body);
  });
  return Hull(std::move(body));
}

void add_polygons(const Body& body, const Lattice& lattice, Polytope& polytope) {
  for (std::uint32_t facet = 0, simplex = 0; facet < body.facets.size(); ++facet) {
    poll_now_and_then(facet);
    std::vector<std::uint32_t> ring = lattice.ring(body.facets[facet]);
    const auto place = [&](std::size_t corner) {
      return std::ranges::find(ring, body.corners[3 * simplex + corner % 3]);
    };
    const auto rises = [&](std::size_t corner) {
      return static_cast<int>(place(corner) < place(corner + 1));
    };
    if (rises(0) + rises(1) + rises(2) != 2) std::reverse(ring.begin() + 1, ring.end());
    simplex += ring.size() - 2;
    polytope.faces.push_back(std::move(ring));
  }
}

void add_cells(const Body& body, const Lattice& lattice, Polytope& polytope) {
  std::map<std::vector<std::uint32_t>, std::uint32_t> numbers;
  for (std::uint32_t facet = 0; facet < body.facets.size(); ++facet) {
    poll_now_and_then(facet);
    const FlatLists polygons = lattice.facets_of(body.facets[facet], 3);
    std::vector<std::uint32_t>& cell = polytope.cells.emplace_back(polygons.size());
    for (std::uint32_t at = 0; at < polygons.size(); ++at) {
      const auto [known, is_new] =
          numbers.try_emplace({polygons[at].begin(), polygons[at].end()}, polytope.faces.size());
      if (is_new) polytope.faces.push_back(lattice.ring(polygons[at]));
      cell[at] = known->second;
    }
  }
}

}  // namespace
}  // namespace detail::convex

std::size_t Hull::dimension() const { return body_->span.dimension(); }
const PointSet& Hull::vertices() const& { return body_->vertices; }
std::vector<std::uint32_t> Hull::point_ids() const { return body_->point_ids; }
std::size_t Hull::facet_count() const { return body_->facets.size(); }
std::vector<std::uint32_t> Hull::halfspace_ids() const { return body_->halfspace_ids; }
std::vector<std::uint32_t> Hull::corners() const { return body_->corners; }
std::vector<std::uint32_t> Hull::facet_of_simplex() const { return body_->facet_of_simplex; }
Mesh Hull::mesh() const { return {to_points(vertices()), dimension(), body_->corners}; }

std::vector<std::uint32_t> Hull::facet(std::size_t number) const {
  if (number >= facet_count()) throw ArgumentError("there is no facet " + std::to_string(number));
  return {body_->facets[number].begin(), body_->facets[number].end()};
}

PointSet Hull::halfspaces() const {
  using namespace detail::convex;
  using detail::IntegerList;
  const std::size_t width = vertices().dimension() + 1;
  const std::vector<IntegerList> points = homogeneous_rows(vertices());
  PointSet rows(width, {});
  const auto add = [&](const IntegerList& row, int sign) {
    std::vector<Rational> numbers(width);
    for (std::size_t at = 0; at < width; ++at) numbers[at] = detail::to_rational(sign * row[at], 1);
    rows.push_back(numbers);
  };

  // The facets of a flat hull get the half-spaces that depend only on the axes of its span.
  std::vector<IntegerList> other_axes;
  for (std::size_t axis = 0; axis + 1 < width; ++axis) {
    if (!detail::contains(body_->span.axes, axis)) other_axes.emplace_back(width)[axis + 1] = 1;
  }
  for (std::uint32_t number = 0; number < facet_count(); ++number) {
    detail::poll_now_and_then(number);
    const IntegerList row = null_space(width, other_axes, points, body_->facets[number])[0];
    add(row, sgn(detail::dot(row, points[first_absent(body_->facets[number])])));
  }
  for (const IntegerList& row : null_space(width, {}, points, body_->span.simplex)) {
    add(row, 1);
    add(row, -1);
  }
  return rows;
}

Polytope Hull::polytope() const {
  if (dimension() != 3 && dimension() != 4) {
    throw ArgumentError("polygons and cells are for a hull of dimension 3 or 4, not " +
                        std::to_string(dimension()));
  }
  using namespace detail::convex;
  Polytope result{to_points(vertices()), {}, {}};
  const Lattice lattice(body_->facets, vertices().size());
  dimension() == 3 ? add_polygons(*body_, lattice, result) : add_cells(*body_, lattice, result);
  return result;
}

Rational Hull::volume(unsigned threads) const {
  Rational result;
  if (dimension() == vertices().dimension()) {
    detail::with_threads(threads, [&] { result = volume_of(*body_); });
  }
  return result;
}

Hull hull(const PointSet& points, const MeshingOptions& options) {
  if (points.empty()) throw ArgumentError("there are no points");
  if (points.dimension() > detail::max_dimension) {
    throw ArgumentError("a hull takes points of up to 6 coordinates, not " +
                        std::to_string(points.dimension()));
  }
  return detail::convex::hull_from(options,
                                   [&] { return detail::convex::body_of_points(points, options); });
}

Hull hull_of_halfspaces(const PointSet& rows, const MeshingOptions& options) {
  if (rows.empty()) throw ArgumentError("there are no half-spaces");
  if (rows.dimension() < 2 || rows.dimension() > detail::max_dimension + 1) {
    throw ArgumentError("a half-space is a row b a1 ... ad of 2 to 7 numbers, not " +
                        std::to_string(rows.dimension()));
  }
  return detail::convex::hull_from(
      options, [&] { return detail::convex::body_of_halfspaces(rows, options); });
}

}  // namespace exact4
