#include <exact4/meshes/detail/hull/shell.hpp>

#include <numeric>

#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/meshes/detail/insertion/builder.hpp>

namespace exact4::detail::insertion {
namespace {

/// A cell is followed by the centre in negative orientation, and holds the sites in its cone from
/// there. A site in a cell's hyperplane does not conflict, so no new cell is flat.
template <std::size_t Dimension>
class SupportingPlanes {
 public:
  static constexpr std::size_t corner_count = Dimension;
  static constexpr bool has_infinity = false;

  explicit SupportingPlanes(const Sites& sites) : sites_(sites) {}

  bool is_beyond(const Corners<Dimension>& corners, std::size_t corner, std::uint32_t site) const {
    return side(with_corner(corners, corner, site), pole) == Sign::positive;
  }

  bool is_hidden(const Complex<Dimension>& complex, std::uint32_t cell, std::uint32_t site) const {
    return side(complex[cell].corners, site) != Sign::positive;
  }

  template <class Tell>
  void test(const Complex<Dimension>& complex, std::span<const std::uint32_t> cells,
            std::uint32_t site, const Tell& tell) const {
    for (const std::uint32_t cell : cells) tell(cell, !is_hidden(complex, cell, site));
  }

  Sign side(const Corners<Dimension>& corners, std::uint32_t site) const {
    if constexpr (Dimension > 4) return side_by_call(corners, site);
    return sites_.orientation(followed_by(corners, site));
  }

 private:
  /// A large determinant is compiled once.
  [[gnu::noinline, gnu::flatten]] Sign side_by_call(const Corners<Dimension>& corners,
                                                    std::uint32_t site) const {
    return sites_.orientation(followed_by(corners, site));
  }

  const Sites& sites_;
};

template <std::size_t Dimension>
[[gnu::flatten]] convex::Shell read_shell(const Complex<Dimension>& complex,
                                          const SupportingPlanes<Dimension>& geometry,
                                          const Order& order) {
  std::vector<std::uint32_t> numbers(complex.size());
  std::uint32_t count = 0;
  for (std::size_t cell = 0; cell < complex.size(); ++cell) {
    if (!complex.is_gone(cell)) numbers[cell] = count++;
  }
  convex::Shell shell;
  resize_quickly(shell.corners, checked_size(Dimension * count));
  for (std::size_t cell = 0; cell < complex.size(); ++cell) {
    poll_now_and_then(cell);
    if (complex.is_gone(cell)) continue;
    const auto& [corners, across] = complex[cell];
    for (std::size_t k = 0; k < Dimension; ++k) {
      shell.corners[Dimension * numbers[cell] + k] = order.ids[corners[k] - 1];
      const Side other = across[k];
      if (other.cell() < cell &&
          geometry.side(corners, complex[other.cell()].corners[other.corner()]) == Sign::zero) {
        shell.coplanar.emplace_back(numbers[cell], numbers[other.cell()]);
      }
    }
  }
  return shell;
}

template <std::size_t Dimension = 2>
convex::Shell build_shell(const Sites& sites, const Order& order, const MeshingOptions& options) {
  if constexpr (Dimension < max_dimension) {
    if (sites.dimension() > Dimension) return build_shell<Dimension + 1>(sites, order, options);
  }
  const SupportingPlanes<Dimension> geometry(sites);
  Corners<Dimension + 1> first{};
  std::iota(first.begin(), first.end(), 1);
  Corners<Dimension + 1> first_cell = first;
  first_cell[0] = pole;
  std::ranges::rotate(first_cell, first_cell.begin() + 1);
  if (sites.orientation(std::span(first_cell)) == Sign::positive) std::swap(first[1], first[2]);
  Complex<Dimension> complex(first, options.max_bytes);
  Builder(geometry, complex, options.progress).insert_all(order);
  return read_shell(complex, geometry, order);
}

}  // namespace
}  // namespace exact4::detail::insertion

namespace exact4::detail::convex {

Shell shell_of(const PointSet& points, std::vector<std::uint32_t> ids,
               const std::vector<std::uint32_t>& simplex, const MeshingOptions& options) {
  using namespace insertion;
  if (points.dimension() == 1) {
    const auto [low, high] = std::ranges::minmax(
        ids, {}, [&](std::uint32_t id) { return coordinate(point_at(points, id), 0); });
    return {{low, high}, {}};
  }
  const Order order = order_of(points, std::move(ids), simplex, Nearness::affine);
  Sites sites(points, order.ids);
  sites.centre_pole();
  return build_shell(sites, order, options);
}

}  // namespace exact4::detail::convex
