#include <exact4/structures/detail/multilevel/cells.hpp>

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/kernel/detail/placements.hpp>
#include <exact4/structures/detail/multilevel/dual_tree.hpp>

namespace exact4::detail::multilevel {
namespace {

constexpr std::size_t least_samples = 6;
/// Smaller subsets are joined into one with every level open, since each costs a query a tree.
constexpr std::size_t least_subset = 2 * fan_out;

/// The box round the samples' keys, padded so that it holds most later queries too, and clipped to
/// `within`. After s uniform samples, the next lies more than k / s of their span outside with a
/// chance of about e^-k / s.
template <class Real>
KeyBox padded_hull(std::span<Probe<Real>* const> samples, KeyBox within) {
  const double padding = 16 / static_cast<double>(samples.size());
  for (std::size_t axis = 0; axis < within.low.size(); ++axis) {
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const Probe<Real>* sample : samples) {
      low = std::min(low, sample->key[axis]);
      high = std::max(high, sample->key[axis]);
    }
    within.low[axis] = std::max(within.low[axis], low - padding * (high - low));
    within.high[axis] = std::min(within.high[axis], high + padding * (high - low));
  }
  return within;
}

template <class Real>
class CellPlanner {
 public:
  CellPlanner(const Conditions<Real>& conditions, std::size_t fixed_bytes)
      : conditions_(conditions), fixed_bytes_(fixed_bytes) {}

  /// Sorts the conflicts of the parent into this cell's hits, misses and own conflicts.
  PlannedCell<Real> make_cell(std::vector<Probe<Real>*> samples, KeyBox within,
                              std::vector<Conflict> conflicts) const {
    PlannedCell<Real> made;
    made.region = padded_hull<Real>(samples, std::move(within));
    made.samples = std::move(samples);
    count_placements(conflicts.size());
    parallel_for(conflicts.size(), 1 << 12, [&](std::size_t first, std::size_t last) {
      conditions_.classify(made.region, std::span(conflicts).subspan(first, last - first));
    });
    for (const Conflict& conflict : conflicts) {
      if (conflict.fate == Fate::open) made.subsets[conflict.known].push_back(conflict);
      if (conflict.fate == Fate::hit) made.cell.hits.push_back(conditions_.id_of(conflict.row));
    }
    made.cell.hits.shrink_to_fit();
    join_small_subsets(made.subsets);
    made.bytes = fixed_bytes_ + made.cell.bytes();
    for (const auto& [known, subset] : made.subsets) {
      made.bytes += sizeof(Known) + alignof(DualTree<Real>) +
                    DualTree<Real>::least_bytes(conditions_, known.settled, true, subset.size());
    }
    return made;
  }

  /// The two children, unless a split is not worthwhile. Sets the parent's axis and split.
  std::optional<std::array<PlannedCell<Real>, 2>> halve(PlannedCell<Real>& parent) const {
    std::vector<Conflict> conflicts;
    for (const auto& [known, subset] : parent.subsets) {
      conflicts.insert(conflicts.end(), subset.begin(), subset.end());
    }
    if (conflicts.size() <= 2 * least_subset || !choose_split(parent)) return std::nullopt;

    const std::size_t axis = parent.cell.axis;
    std::array<std::vector<Probe<Real>*>, 2> samples;
    for (Probe<Real>* sample : parent.samples) {
      samples[sample->key[axis] < parent.cell.split ? 0 : 1].push_back(sample);
    }
    std::array<KeyBox, 2> regions{parent.region, parent.region};
    regions[0].high[axis] = regions[1].low[axis] = parent.cell.split;
    return std::array{make_cell(std::move(samples[0]), std::move(regions[0]), conflicts),
                      make_cell(std::move(samples[1]), std::move(regions[1]), conflicts)};
  }

 private:
  static void join_small_subsets(std::map<Known, std::vector<Conflict>>& subsets) {
    std::vector<Conflict> joined;
    std::erase_if(subsets, [&](const auto& entry) {
      if (entry.second.size() >= least_subset) return false;
      joined.insert(joined.end(), entry.second.begin(), entry.second.end());
      return true;
    });
    if (joined.empty()) return;
    std::vector<Conflict>& open = subsets[Known{}];
    open.insert(open.end(), joined.begin(), joined.end());
  }

  /// The widest axis whose median leaves enough samples on both sides.
  bool choose_split(PlannedCell<Real>& parent) const {
    const std::size_t count = parent.samples.size();
    if (count < 2 * least_samples) return false;
    std::vector<double> values(count);
    double most = 0;
    for (std::size_t axis = 0; axis < parent.region.low.size(); ++axis) {
      const double width = (parent.region.high[axis] - parent.region.low[axis]) *
                           (conditions_.key_weights.empty() ? 1 : conditions_.key_weights[axis]);
      if (!(width > most)) continue;
      for (std::size_t i = 0; i < count; ++i) values[i] = parent.samples[i]->key[axis];
      std::ranges::sort(values);
      const auto ties = std::ranges::equal_range(values, values[count / 2]);
      const std::size_t below = ties.begin() - values.begin();
      const std::size_t above = values.end() - ties.end();
      if (std::max(below, above) < least_samples) continue;
      const std::size_t rank = below >= above ? below : count - above;
      if (count - rank < least_samples) continue;
      most = width;
      parent.cell.axis = axis;
      const double middle = values[rank - 1] / 2 + values[rank] / 2;
      parent.cell.split = middle > values[rank - 1] ? middle : values[rank];
    }
    return most > 0;
  }

  const Conditions<Real>& conditions_;
  std::size_t fixed_bytes_;
};

}  // namespace

template <class Real>
std::vector<PlannedCell<Real>> plan_cells(const Conditions<Real>& conditions,
                                          std::span<Probe<Real>* const> samples,
                                          std::size_t wanted_bytes, std::size_t most_bytes,
                                          std::size_t fixed_bytes) {
  std::vector<Probe<Real>*> placed;
  for (Probe<Real>* sample : samples) {
    if (!sample->key.empty()) placed.push_back(sample);
  }
  std::vector<PlannedCell<Real>> cells;
  if (placed.size() < least_samples || most_bytes <= fixed_bytes) return cells;

  const CellPlanner<Real> planner(conditions, fixed_bytes);
  std::vector<Conflict> all(conditions.size());
  for (std::size_t row = 0; row < all.size(); ++row) all[row].row = static_cast<Id>(row);
  const std::size_t axes = placed[0]->key.size();
  KeyBox everywhere{std::vector<double>(axes, -HUGE_VAL), std::vector<double>(axes, HUGE_VAL)};
  cells.push_back(planner.make_cell(std::move(placed), std::move(everywhere), std::move(all)));
  std::size_t bytes = cells[0].bytes;
  if (bytes > most_bytes) return {};

  for (std::size_t next = 0; next < cells.size(); ++next) {
    auto halves = planner.halve(cells[next]);
    if (!halves) continue;
    PlannedCell<Real> inner;
    inner.bytes = cells[next].cell.bytes();
    bytes += inner.bytes + (*halves)[0].bytes + (*halves)[1].bytes - cells[next].bytes;
    if (bytes > wanted_bytes) break;
    inner.cell = std::move(cells[next].cell);
    inner.cell.children = cells.size();
    cells[next] = std::move(inner);
    for (PlannedCell<Real>& half : *halves) cells.push_back(std::move(half));
  }
  return cells;
}

template std::vector<PlannedCell<float>> plan_cells(const Conditions<float>&,
                                                    std::span<Probe<float>* const>, std::size_t,
                                                    std::size_t, std::size_t);
template std::vector<PlannedCell<double>> plan_cells(const Conditions<double>&,
                                                     std::span<Probe<double>* const>, std::size_t,
                                                     std::size_t, std::size_t);

}  // namespace exact4::detail::multilevel
