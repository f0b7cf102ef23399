// Divides the storage among the cells and the trees, and sends each query to the trees of its cell.
#include <exact4/structures/detail/multilevel/structure.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/object_blocks.hpp>

namespace exact4::detail::multilevel {
namespace {

template <class Real>
std::vector<Visitor<Real>> as_visitors(std::span<Probe<Real>* const> probes, Known known) {
  std::vector<Visitor<Real>> visitors;
  visitors.reserve(probes.size());
  for (Probe<Real>* probe : probes) visitors.push_back({probe, known});
  return visitors;
}

template <class Real>
bool has_later_levels(const Conditions<Real>& conditions) {
  return conditions.levels[0].column != conditions.levels.back().column;
}

bool holds(const KeyBox& region, std::span<const double> key) {
  for (std::size_t axis = 0; axis < key.size(); ++axis) {
    if (!(region.low[axis] <= key[axis] && key[axis] <= region.high[axis])) return false;
  }
  return true;
}

constexpr std::size_t least_queries_for_cells = 64;
/// A cell is kept only if, on this many of its samples, it costs no more than the tree of all
/// objects.
constexpr std::size_t trial_queries = 12;
// Rough nanoseconds; only their proportions matter.
constexpr double cost_per_node = 40;
constexpr double cost_per_stored_object = 1000;

/// By what factor g a structure should grow. As in the paper, that multiplies the cost of building
/// by g and divides that of a query by g^(1/f), for f degrees of freedom. With `load` the present
/// cost of all queries over that of the build, the total is g + load / g^(1/f), and this minimises
/// it.
double best_growth(double load, std::size_t freedom) {
  const auto f = static_cast<double>(freedom);
  return std::pow(load / f, f / (f + 1));
}

}  // namespace

template <class Real>
Structure<Real>::Structure(const Conditions<Real>& conditions, Samples samples,
                           const Budget& budget)
    : all_levels_(static_cast<std::uint32_t>(first_lanes(conditions.levels.size()))) {
  std::vector<Id> rows(conditions.size());
  if (rows.empty()) return;
  std::iota(rows.begin(), rows.end(), Id{0});
  const SampleFit fit =
      fit_to_samples<Real>(conditions, rows, samples, conditions.is_uniform && !budget.scans);
  const auto least = static_cast<double>(
      DualTree<Real>::least_bytes(conditions, 0, !fit.anchor.empty(), rows.size()));
  const double most =
      std::max(1.0, static_cast<double>(std::min(budget.max_bytes, std::size_t{1} << 60)) / least);
  const auto spare_at = [&](double storage) {
    return static_cast<std::size_t>((std::min(storage, most) - 1) * least);
  };
  const auto build_whole = [&](std::size_t spare) {
    for (Probe<Real>* sample : samples) sample->set_anchor(fit.anchor);
    whole_ = {{}, fit.anchor, {}};
    whole_.trees.emplace_back(Known{}, DualTree<Real>({conditions, fit, 0, spare, budget.scans},
                                                      rows, as_visitors(samples, {})));
  };

  if (budget.scans) {
    build_whole(0);
    storage_ = 0;
  } else if (budget.storage != 0) {
    const std::size_t spare = spare_at(budget.storage);
    build_whole(0);
    build_cells(conditions, samples, spare, spare);
    // Bytes that no cell could use go to the later levels of the tree of all objects.
    if (cells_.empty() && spare > 0 && has_later_levels(conditions)) build_whole(spare);
    storage_ = std::min(budget.storage, most);
  } else {
    build_whole(0);
    // No storage is given. Measure the samples with the root cell alone, and grow from there if the
    // expected queries repay it.
    if (budget.queries >= least_queries_for_cells) build_cells(conditions, samples, 0, spare_at(3));
    const auto unit = static_cast<double>(cells_.empty() ? whole_bytes() : cell_bytes());
    const double load = static_cast<double>(budget.queries) * mean_cost(nullptr, samples, 64) /
                        (cost_per_stored_object * static_cast<double>(rows.size()));
    if (const double growth = best_growth(load, conditions.freedom); growth > 2) {
      const std::size_t spare = spare_at(1 + growth * unit / least);
      build_cells(conditions, samples, spare, spare);
    }
    storage_ = static_cast<double>(whole_bytes() + cell_bytes()) / least;
  }
  bytes_ = whole_bytes() + cell_bytes();
}

template <class Real>
void Structure<Real>::build_cells(const Conditions<Real>& conditions, Samples samples,
                                  std::size_t wanted_bytes, std::size_t most_bytes) {
  cells_ = std::vector<PrimalCell>();
  forests_.clear();
  std::size_t fixed_bytes = sizeof(Forest);
  for (const Probe<Real>* sample : samples) {
    const std::size_t numbers = 2 * sample->key.size() + sample->coefficients.size();
    fixed_bytes = std::max(fixed_bytes, sizeof(Forest) + numbers * sizeof(double));
  }
  // A quarter is kept for the later levels of the dual trees.
  std::vector<PlannedCell<Real>> planned = plan_cells(
      conditions, samples, has_later_levels(conditions) ? wanted_bytes / 4 * 3 : wanted_bytes,
      most_bytes, fixed_bytes);

  std::size_t planned_bytes = 1;
  for (const PlannedCell<Real>& cell : planned) planned_bytes += cell.bytes;
  const double spare_per_byte =
      std::max(0.0, static_cast<double>(wanted_bytes) / static_cast<double>(planned_bytes) - 1);
  forests_.resize(planned.size());
  parallel_for(planned.size(), 1, [&](std::size_t index, std::size_t /*last*/) {
    if (planned[index].cell.children != 0) return;
    const double spare = spare_per_byte * static_cast<double>(planned[index].bytes);
    auto forest = build_forest(conditions, planned[index], static_cast<std::size_t>(spare));
    const Samples own = planned[index].samples;
    if (mean_cost(forest.get(), own, trial_queries) <= mean_cost(&whole_, own, trial_queries)) {
      forests_[index] = std::move(forest);
    }
  });
  if (std::ranges::none_of(forests_, [](const auto& forest) { return forest != nullptr; })) return;
  cells_.reserve(planned.size());
  for (PlannedCell<Real>& cell : planned) cells_.push_back(std::move(cell.cell));
}

template <class Real>
double Structure<Real>::mean_cost(const Forest* forest, Samples samples, std::size_t most) const {
  std::vector<Probe<Real>*> some(std::min(samples.size(), most));
  for (std::size_t i = 0; i < some.size(); ++i) {
    some[i] = samples[i * samples.size() / some.size()];
    some[i]->usage = {};
  }
  if (forest != nullptr) {
    search_in(*forest, some);
  } else {
    search(some);
  }
  double cost = 0;
  for (const Probe<Real>* sample : some) {
    cost += cost_per_node * static_cast<double>(sample->usage.nodes_visited) +
            static_cast<double>(sample->usage.filtered_pairs);
  }
  return some.empty() ? 0 : cost / static_cast<double>(some.size());
}

template <class Real>
std::size_t Structure<Real>::cell_bytes() const {
  std::size_t bytes = 0;
  for (std::size_t index = 0; index < cells_.size(); ++index) {
    bytes += cells_[index].bytes();
    if (forests_[index]) bytes += bytes_of(*forests_[index]);
  }
  return bytes;
}

template <class Real>
auto Structure<Real>::build_forest(const Conditions<Real>& conditions, PlannedCell<Real>& planned,
                                   std::size_t spare_bytes) -> std::unique_ptr<Forest> {
  std::vector<Id> rows;
  for (const auto& [known, subset] : planned.subsets) {
    for (const Conflict& conflict : subset) rows.push_back(conflict.row);
  }
  const SampleFit fit = fit_to_samples<Real>(conditions, rows, planned.samples, true);
  auto forest = std::make_unique<Forest>(Forest{std::move(planned.region), fit.anchor, {}});
  forest->trees.reserve(planned.subsets.size());

  // Trees of later levels help only a subset whose open levels differ in their columns. Such
  // subsets share the spare bytes by their size.
  const auto can_pass = [&](Known known) {
    std::size_t first = std::countr_one(known.settled);
    for (std::size_t level = first; level < conditions.levels.size(); ++level) {
      if (!known.is_open(level)) continue;
      if (conditions.levels[level].column != conditions.levels[first].column) return true;
    }
    return false;
  };
  std::size_t claimants = 1;
  for (const auto& [known, subset] : planned.subsets)
    claimants += can_pass(known) ? subset.size() : 0;

  std::span<const Id> rest = rows;
  for (const auto& [known, subset] : planned.subsets) {
    const std::size_t spare = can_pass(known) ? spare_bytes / claimants * subset.size() : 0;
    forest->trees.emplace_back(
        known, DualTree<Real>({conditions, fit, known.settled, spare}, rest.first(subset.size()),
                              as_visitors<Real>(planned.samples, known)));
    rest = rest.subspan(subset.size());
  }
  planned.subsets.clear();
  return forest;
}

template <class Real>
std::size_t Structure<Real>::bytes_of(const Forest& forest) {
  std::size_t bytes =
      sizeof(Forest) + (2 * forest.region.low.size() + forest.anchor.size()) * sizeof(double);
  for (const auto& [known, tree] : forest.trees) bytes += sizeof(Known) + tree.bytes();
  return bytes;
}

template <class Real>
auto Structure<Real>::locate(Probe<Real>& probe) const -> const Forest& {
  if (cells_.empty() || probe.key.empty()) return whole_;
  const auto child_of = [&](const PrimalCell& cell) {
    return cell.children + (probe.key[cell.axis] < cell.split ? 0 : 1);
  };
  std::size_t leaf = 0;
  for (; cells_[leaf].children != 0; leaf = child_of(cells_[leaf])) ++probe.usage.nodes_visited;
  ++probe.usage.nodes_visited;
  if (!forests_[leaf] || !holds(forests_[leaf]->region, probe.key)) return whole_;

  for (std::size_t index = 0;; index = child_of(cells_[index])) {
    if (!cells_[index].hits.empty()) {
      probe.prove(cells_[index].hits);
      probe.usage.primal_levels = all_levels_;
    }
    if (index == leaf) return *forests_[leaf];
  }
}

template <class Real>
void Structure<Real>::search(std::span<Probe<Real>* const> probes) const {
  std::vector<std::pair<const Forest*, Probe<Real>*>> located;
  located.reserve(probes.size());
  for (Probe<Real>* probe : probes) located.emplace_back(&locate(*probe), probe);
  std::ranges::sort(located);

  std::vector<Probe<Real>*> together;
  for (std::size_t next = 0; next < located.size(); together.clear()) {
    const Forest* forest = located[next].first;
    for (; next < located.size() && located[next].first == forest; ++next) {
      together.push_back(located[next].second);
    }
    search_in(*forest, together);
  }
}

template <class Real>
void Structure<Real>::search_in(const Forest& forest, std::span<Probe<Real>* const> probes) {
  for (Probe<Real>* probe : probes) probe->set_anchor(forest.anchor);
  std::vector<Visitor<Real>> visitors = as_visitors(probes, {});
  std::vector<double> errors;
  for (const auto& [known, tree] : forest.trees) {
    for (Visitor<Real>& visitor : visitors) {
      visitor.known = known;
      visitor.probe->usage.primal_levels |= known.settled;
    }
    tree.search(visitors, errors);
  }
}

template class Structure<float>;
template class Structure<double>;

}  // namespace exact4::detail::multilevel
