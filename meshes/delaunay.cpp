// A Delaunay mesh is the underside of the hull of its points, lifted to a paraboloid. Ties are
// broken as if each point were lowered by an infinitesimal, and each by far more than all that
// follow it in lexicographic order. That leaves just one mesh, so threads may work in any order.

#include <exact4/meshes/delaunay.hpp>

#include <algorithm>
#include <bit>
#include <numeric>
#include <optional>
#include <string>

#include <exact4/meshes/detail/insertion/builder.hpp>
#include <exact4/meshes/detail/insertion/sorted_rows.hpp>
#include <exact4/meshes/detail/insertion/span.hpp>
#include <exact4/predicates/detail/shape_batches.hpp>

namespace exact4 {
namespace detail::insertion {
namespace {

/// The points with one more coordinate: the squared distance from the first, less the weight.
PointSet lifted(const PointSet& points, std::span<const Rational> weights) {
  PointSet result;
  const std::vector<Rational> origin = points[0];
  for (std::size_t id = 0; id < points.size(); ++id) {
    poll_now_and_then(id);
    std::vector<Rational> row = points[id];
    Rational height = weights.empty() ? 0 : weights[0] - weights[id];
    for (std::size_t axis = 0; axis < row.size(); ++axis) {
      const Rational offset = row[axis] - origin[axis];
      height += offset * offset;
    }
    row.push_back(height);
    result.push_back(row);
  }
  return result;
}

/// Finite cells have a positive orientation. So has a cell at infinity, with any point that lies
/// beyond its finite side in the place of the pole.
template <std::size_t Dimension>
class EmptySpheres {
 public:
  static constexpr std::size_t corner_count = Dimension + 1;
  static constexpr bool has_infinity = true;

  /// `heights` are the lifted sites, or null for doubles without weights.
  EmptySpheres(const Sites& sites, const Sites* heights) : sites_(sites), heights_(heights) {}

  bool is_beyond(const Corners<corner_count>& corners, std::size_t corner,
                 std::uint32_t site) const {
    return sites_.orientation(with_corner(corners, corner, site)) == Sign::negative;
  }

  bool is_hidden(const Complex<corner_count>& complex, std::uint32_t cell,
                 std::uint32_t site) const {
    return heights_ != nullptr && !conflicts(complex, cell, site, {});
  }

  template <class Tell>
  void test(const Complex<corner_count>& complex, std::span<const std::uint32_t> cells,
            std::uint32_t site, const Tell& tell) const {
    if (heights_ != nullptr) {
      for (const std::uint32_t cell : cells) tell(cell, conflicts(complex, cell, site, {}));
      return;
    }
    const auto decide = [&](std::uint32_t cell, const Estimate& rough) {
      tell(cell, rough.sign() ? rough.value > 0 : conflicts(complex, cell, site, rough));
    };
    for (std::size_t at = 0; at < cells.size(); at += 2) {
      const std::uint32_t first = cells[at], second = cells[std::min(at + 1, cells.size() - 1)];
      const auto rough =
          sites_.estimate_spheres(complex[first].corners, complex[second].corners, site);
      decide(first, rough[0]);
      if (second != first) decide(second, rough[1]);
    }
  }

 private:
  /// `rough` is the cell's estimate of in_sphere(), unless there are heights.
  [[gnu::noinline, gnu::flatten]] bool conflicts(const Complex<corner_count>& complex,
                                                 std::uint32_t cell, std::uint32_t site,
                                                 Estimate rough) const {
    const Corners<corner_count>* corners = &complex[cell].corners;
    if (std::ranges::min(*corners) == pole) {
      const std::size_t corner = std::ranges::find(*corners, pole) - corners->begin();
      const Sign side = sites_.orientation(with_corner(*corners, corner, site));
      if (side != Sign::zero) return side == Sign::positive;
      // In the hyperplane of its finite side, it has the sphere of the cell behind that.
      corners = &complex[complex[cell].across[corner].cell()].corners;
      if (heights_ == nullptr) rough = sites_.estimate_spheres(*corners, *corners, site)[0];
    }
    const Sign side = heights_ == nullptr ? sites_.in_sphere(*corners, site, rough)
                                          : -heights_->orientation(followed_by(*corners, site));
    return side == Sign::zero ? wins_tie(*corners, site) : side == Sign::positive;
  }

  /// Lowering a corner lowers the cell's hyperplane over the site, in proportion to the site's
  /// barycentric coordinate. The first point that has an effect decides.
  bool wins_tie(const Corners<corner_count>& corners, std::uint32_t site) const {
    unsigned earlier = 0;
    for (std::size_t corner = 0; corner < corner_count; ++corner) {
      earlier |= static_cast<unsigned>(sites_.precedes<Dimension>(corners[corner], site)) << corner;
    }
    while (earlier != 0) {
      int least = std::countr_zero(earlier);
      for (unsigned rest = earlier & (earlier - 1); rest != 0; rest &= rest - 1) {
        const int corner = std::countr_zero(rest);
        least = sites_.precedes<Dimension>(corners[corner], corners[least]) ? corner : least;
      }
      const Sign share = sites_.orientation(with_corner(corners, least, site));
      if (share != Sign::zero) return share == Sign::negative;
      earlier ^= 1U << least;
    }
    return true;
  }

  const Sites& sites_;
  const Sites* heights_;
};

template <std::size_t Dimension>
std::vector<std::uint32_t> simplices_of(const Sites& sites, const Sites* heights,
                                        const Order& order, std::size_t point_count,
                                        const MeshingOptions& options) {
  constexpr std::size_t count = Dimension + 1;
  Corners<count + 1> first{};
  std::iota(first.begin(), first.end(), pole);
  if (sites.orientation(std::span(first).subspan(1)) == Sign::negative)
    std::swap(first[1], first[2]);
  Complex<count> complex(first, options.max_bytes);
  const EmptySpheres<Dimension> geometry(sites, heights);
  Builder(geometry, complex, options.progress).insert_all(order);

  return sorted_rows<count>(complex.size(), point_count, [&](std::size_t cell, const auto& add) {
    const Corners<count>& corners = complex[cell].corners;
    if (complex.is_gone(cell) || std::ranges::min(corners) == pole) return;
    add(in_standard_order<count>(
        linear::tabulate<count>([&](std::size_t k) { return order.ids[corners[k] - 1]; })));
  });
}

std::vector<std::uint32_t> delaunay_corners(const PointSet& points,
                                            std::span<const Rational> weights,
                                            const MeshingOptions& options) {
  std::vector<std::uint32_t> ids = distinct_points(points, weights);
  const Span span = span_of(points, ids);
  if (span.dimension() < points.dimension()) {
    throw ArgumentError("the points are flat: they span " + std::to_string(span.dimension()) +
                        " of their " + std::to_string(points.dimension()) +
                        " dimensions, so every simplex would be flat too; --dimension leaves out "
                        "last axes that are 0");
  }
  const Order order = order_of(points, std::move(ids), span.simplex, Nearness::metric);
  const Sites sites(points, order.ids);
  PointSet raised;
  std::optional<Sites> heights;
  if (!weights.empty() || !sites.are_doubles()) {
    raised = lifted(points, weights);
    heights.emplace(raised, order.ids);
  }
  return in_dimension(points.dimension(), [&](auto fixed) {
    return simplices_of<fixed()>(sites, heights ? &*heights : nullptr, order, points.size(),
                                 options);
  });
}

Mesh delaunay_mesh(const PointSet& points, std::span<const Rational> weights,
                   const MeshingOptions& options) {
  if (points.empty()) throw ArgumentError("there are no points");
  if (points.dimension() < 2 || points.dimension() > 4) {
    throw ArgumentError("a Delaunay mesh takes points of 2 to 4 coordinates, not " +
                        std::to_string(points.dimension()));
  }
  Mesh mesh{{}, points.dimension() + 1, {}};
  with_threads(options.threads, [&] {
    mesh.corners = delaunay_corners(points, weights, options);
    mesh.vertices = to_points(points);
  });
  return mesh;
}

}  // namespace
}  // namespace detail::insertion

Mesh delaunay(const PointSet& points, const MeshingOptions& options) {
  return detail::insertion::delaunay_mesh(points, {}, options);
}

Mesh delaunay(const PointSet& points, std::span<const Rational> weights,
              const MeshingOptions& options) {
  if (weights.size() != points.size()) {
    throw ArgumentError("there are " + std::to_string(points.size()) + " points, but " +
                        std::to_string(weights.size()) + " weights");
  }
  return detail::insertion::delaunay_mesh(points, weights, options);
}

}  // namespace exact4
