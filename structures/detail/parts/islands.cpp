// Objects are dropped into the cells of a grid that is coarser the farther they are from the
// scene's centre, as floats are. Many objects that take up only a corner of their cell are an
// island; a crowded cell that is filled more evenly is divided again. So a fine mesh, however
// large, stays in one piece. No answer rests on these choices.
#include <exact4/structures/detail/parts/islands.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <optional>
#include <utility>

#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/predicates/detail/filter_frame.hpp>
#include <exact4/structures/detail/axis_box.hpp>
#include <exact4/structures/detail/load_together.hpp>
#include <exact4/structures/detail/sample.hpp>

namespace exact4::detail {
namespace {

constexpr std::size_t smallest_island = 16;
/// An island spans at most this share of its cell, which is also the side of the next finer cells.
constexpr double island_share = 0x1p-3;
/// The first cells' side, as a share of their distance from the centre or of the scene's size.
constexpr double coarsest_share = 0x1p-6;

class Grid {
 public:
  explicit Grid(const Shapes& objects)
      : objects_(objects), frame_(FilterFrame::fitted_to(objects)) {}

  void refine() { share_ *= island_share; }

  /// The ids by cell, for the cells that hold at least so many small objects.
  std::vector<std::vector<Id>> full_cells(std::span<const Id> ids, std::size_t fewest) const {
    std::vector<Id> small;
    std::vector<std::uint64_t> cells;
    for (std::size_t at = 0; at < ids.size(); ++at) {
      if (at % 16 == 0)
        load_together(objects_, ids.subspan(at, std::min<std::size_t>(16, ids.size() - at)));
      const Id id = ids[at];
      if (const auto cell = cell_of(view(objects_, id))) {
        small.push_back(id);
        cells.push_back(*cell);
      }
    }
    const std::vector<std::uint32_t> firsts = first_occurrences(
        cells.size(), [&](std::size_t i) { return cells[i]; },
        [&](std::size_t a, std::size_t b) { return cells[a] == cells[b]; });
    return groups_of_equals(small, firsts, fewest);
  }

  double side_at(const ShapeView& shape) const {
    double distance = 1 / std::ranges::min(frame_.scale);
    for (int axis = 0; axis < 4; ++axis)
      distance = std::max(distance, std::abs(shape.nearest[axis] - frame_.centre[axis]));
    constexpr std::uint64_t exponent_bits = 0x7ff0'0000'0000'0000;
    return std::bit_cast<double>(std::bit_cast<std::uint64_t>(distance) & exponent_bits) * share_;
  }

  /// Below this, doubles cannot tell the cells apart.
  bool can_refine() const { return share_ > 0x1p-50; }

 private:
  std::optional<std::uint64_t> cell_of(const ShapeView& shape) const {
    const double side = side_at(shape);
    NearestBox extent;
    extent.add(shape);
    if (!(extent.longest_side() < island_share * side) || !fits_in_a_part(shape))
      return std::nullopt;
    std::uint64_t cell = std::bit_cast<std::uint64_t>(side);
    for (int axis = 0; axis < 4; ++axis) {
      // Clusters tend to lie at round distances, so the walls do not.
      const double place = (shape.nearest[axis] - frame_.centre[axis]) / side + 0.381966;
      cell = hash_combine(cell, std::bit_cast<std::uint64_t>(std::floor(place)));
    }
    return cell;
  }

  const Shapes& objects_;
  FilterFrame frame_;
  double share_ = coarsest_share;
};

std::vector<std::vector<Id>> outermost_islands(const Shapes& objects) {
  if (objects.size() <= smallest_island) return {};
  Grid grid(objects);
  const std::vector<std::size_t> some = sample_positions(objects.size(), 16 + objects.size() / 8);
  if (grid.full_cells(std::vector<Id>(some.begin(), some.end()), 2).empty()) return {};

  std::vector<std::vector<Id>> islands;
  std::vector<Id> open(objects.size());
  std::iota(open.begin(), open.end(), 0);
  for (; !open.empty() && grid.can_refine(); grid.refine()) {
    for (std::vector<Id>& members : grid.full_cells(std::exchange(open, {}), smallest_island)) {
      NearestBox extent;
      for (const Id id : members) extent.add(view(objects, id));
      if (extent.longest_side() > island_share * grid.side_at(view(objects, members[0]))) {
        open.insert(open.end(), members.begin(), members.end());
      } else if (extent.longest_side() > 0 && members.size() < objects.size()) {
        islands.push_back(std::move(members));
      }
    }
    std::ranges::sort(open);
  }
  return islands;
}

}  // namespace

Division find_islands(const Shapes& objects) {
  Division division(objects, outermost_islands(objects));
  for (Part& island : std::exchange(division.parts, {})) {
    Division inner = find_islands(island.objects);
    if (inner.parts.empty()) {
      division.parts.push_back(std::move(island));
      continue;
    }
    if (!inner.rest.ids.empty()) inner.parts.push_back(std::move(inner.rest));
    for (Part& part : inner.parts) division.parts.emplace_back(std::move(part)).rename(island.ids);
  }
  return division;
}

}  // namespace exact4::detail
