// Builds a dual tree from the top. The samples go down with the objects, and at each node vote for
// the level that they need next. That decides how it is split, and which later trees it gets.
#include <algorithm>
#include <cmath>
#include <utility>

#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/multilevel/dual_tree.hpp>
#include <exact4/structures/detail/object_blocks.hpp>
#include <exact4/structures/detail/select.hpp>

namespace exact4::detail::multilevel {
namespace {

constexpr std::size_t least_passed_subset = 3 * fan_out;
constexpr std::size_t most_samples = 128;

bool shares_columns_with_previous(std::span<const Level> levels, std::size_t level) {
  return level > 0 && levels[level].column == levels[level - 1].column;
}

}  // namespace

template <class Real>
class DualTree<Real>::Builder {
 public:
  using Samples = std::vector<Visitor<Real>>;

  Builder(DualTree& tree, const Options& options, std::span<const Id> rows)
      : tree_(tree),
        options_(options),
        levels_(options.conditions.levels),
        columns_(tree.columns_),
        rows_(rows),
        numbers_(reinterpret_cast<Real*>(tree.numbers_.data())),
        points_(new Real[rows.size() * columns_.box_width]),
        order_(rows.size()) {
    parallel_for(rows.size(), 1 << 13, [&](std::size_t first, std::size_t last) {
      for (std::size_t i = first; i < last; ++i) copy_point(i);
    });
  }

  void build(int height, std::size_t index, Samples samples, std::size_t level, std::size_t spare) {
    const std::span<Item> items = items_of(height, index);
    if (!options_.scans) {
      level = choose_level(samples, level, items.size(), spare);
      add_later_trees(height, index, level, samples, spare);
      divide(items, capacity(height - 1), split_columns_for(level));
    }
    Real* node = numbers_ + tree_.node_start(height, index);
    std::fill_n(node, columns_.box_width * 2 * fan_out, Real{0});
    const std::size_t children = blocks_for(items.size(), capacity(height - 1));
    std::vector<Real> bounds(2 * columns_.box_width);
    for (std::size_t child = 0; child < children; ++child) {
      write_box(items_of(height - 1, index * fan_out + child), node + child, bounds);
      if (height == 1) write_leaf(index * fan_out + child);
    }
    if (height == 1) return;

    std::array<Samples, fan_out> below = send_down(samples, node);
    parallel_for(children, height > 2 ? 1 : fan_out, [&](std::size_t first, std::size_t last) {
      for (std::size_t child = first; child < last; ++child) {
        const std::size_t count = items_of(height - 1, index * fan_out + child).size();
        build(height - 1, index * fan_out + child, std::move(below[child]), level,
              spare / items.size() * count);
      }
    });
  }

 private:
  struct Item {
    Real key;
    Id point;
  };
  struct SplitColumn {
    std::size_t column;
    double weight;
  };

  const Real* point(const Item& item) const { return &points_[item.point * columns_.box_width]; }
  bool is_stored(std::size_t level) const { return Known{options_.settled}.is_open(level); }

  std::span<Item> items_of(int height, std::size_t index) {
    const std::size_t first = index * capacity(height);
    return {order_.data() + first, std::min(capacity(height), order_.size() - first)};
  }

  void copy_point(std::size_t index) {
    order_[index].point = static_cast<Id>(index);
    Real* to = &points_[index * columns_.box_width];
    for (std::size_t level = 0; level < levels_.size(); ++level) {
      if (!is_stored(level)) continue;
      const Real* from = options_.conditions.row(rows_[index]) + levels_[level].column;
      std::copy_n(from, levels_[level].width, to + columns_.first[level]);
      if (columns_.anchor.empty()) continue;
      const double value =
          options_.conditions.value(level, from, &options_.fit.anchor[levels_[level].coefficient]);
      to[columns_.anchor[level]] = static_cast<Real>(std::isnan(value) ? HUGE_VAL : value);
    }
  }

  /// A query's first open level; or, of several that share its columns, the first.
  std::size_t needed_level(Known known) const {
    std::size_t level = std::min<std::size_t>(std::countr_one(known.settled), levels_.size() - 1);
    while (shares_columns_with_previous(levels_, level)) --level;
    return level;
  }

  std::array<std::size_t, remembered_levels + 1> votes(const Samples& samples) const {
    std::array<std::size_t, remembered_levels + 1> votes{};
    for (const Visitor<Real>& sample : samples) ++votes[needed_level(sample.known)];
    return votes;
  }

  std::uint32_t settled_before(std::size_t level) const {
    return options_.settled | static_cast<std::uint32_t>(first_lanes(level));
  }

  /// The bytes of a later tree that starts at this level; the largest number if the node is too
  /// small for one.
  std::size_t price(std::size_t level, std::size_t count) const {
    if (count < least_passed_subset) return ~std::size_t{0};
    return least_bytes(options_.conditions, settled_before(level), !columns_.anchor.empty(), count);
  }

  /// The level to split by: the one that most samples need next. If that one can have a later tree,
  /// an earlier level that an eighth of them need takes its place.
  std::size_t choose_level(const Samples& samples, std::size_t inherited, std::size_t count,
                           std::size_t spare) const {
    if (samples.empty()) return inherited;
    const auto counts = votes(samples);
    const std::size_t favourite = std::ranges::max_element(counts) - counts.begin();
    for (std::size_t level = 0; level < favourite; ++level) {
      if (8 * counts[level] >= samples.size() && price(favourite, count) <= spare) return level;
    }
    return favourite;
  }

  /// Builds later trees for the levels that over a sixteenth of the samples need, the most wanted
  /// first. Their bytes are taken from `spare`, and the samples that they serve from `samples`.
  void add_later_trees(int height, std::size_t index, std::size_t own_level, Samples& samples,
                       std::size_t& spare) {
    const std::span<Item> items = items_of(height, index);
    auto counts = votes(samples);
    std::fill_n(counts.begin(), own_level + 1, 0);
    std::vector<std::size_t> chosen;
    for (;;) {
      const std::size_t level = std::ranges::max_element(counts) - counts.begin();
      if (16 * std::exchange(counts[level], 0) <= samples.size()) break;
      if (price(level, items.size()) > spare) continue;
      spare -= price(level, items.size());
      chosen.push_back(level);
    }
    if (chosen.empty()) return;

    spare /= chosen.size() + 1;
    std::vector<Id> rows;
    rows.reserve(items.size());
    for (const Item& item : items) rows.push_back(rows_[item.point]);
    std::ranges::sort(chosen, std::greater());
    std::unique_ptr<DualTree>* place = &tree_.later_[tree_.node_number(height, index)];
    for (const std::size_t level : chosen) {
      const auto passed = std::partition(samples.begin(), samples.end(), [&](auto sample) {
        return needed_level(sample.known) < level;
      });
      *place = std::make_unique<DualTree>(
          Options{options_.conditions, options_.fit, settled_before(level), spare}, rows,
          std::span<const Visitor<Real>>(passed, samples.end()));
      place = &(*place)->earlier_;
      samples.erase(passed, samples.end());
    }
  }

  std::vector<SplitColumn> split_columns_for(std::size_t level) const {
    while (!is_stored(level)) ++level;
    std::vector<SplitColumn> candidates;
    candidates.reserve(levels_[level].width + 1);
    for (std::size_t i = 0; i < levels_[level].width; ++i) {
      candidates.push_back(
          {columns_.first[level] + i, options_.fit.weights[levels_[level].column + i]});
    }
    for (std::size_t other = level; other < columns_.anchor.size(); ++other) {
      if (levels_[other].column != levels_[level].column) break;
      if (is_stored(other)) candidates.push_back({columns_.anchor[other], 1});
    }
    return candidates;
  }

  std::size_t widest_column(std::span<const Item> items,
                            std::span<const SplitColumn> candidates) const {
    const std::size_t step = blocks_for(items.size(), 24);
    std::size_t widest = candidates[0].column;
    double most = 0;
    for (const SplitColumn& candidate : candidates) {
      Real low = point(items[0])[candidate.column];
      Real high = low;
      for (std::size_t i = step; i < items.size(); i += step) {
        low = std::min(low, point(items[i])[candidate.column]);
        high = std::max(high, point(items[i])[candidate.column]);
      }
      if (const double width = (high - low) * candidate.weight; width > most) {
        most = width;
        widest = candidate.column;
      }
    }
    return widest;
  }

  /// Halves the items again and again, down to runs of `run`.
  void divide(std::span<Item> items, std::size_t run, std::span<const SplitColumn> candidates) {
    if (items.size() <= run) return;
    const std::size_t column = widest_column(items, candidates);
    for (Item& item : items) item.key = point(item)[column];
    const std::size_t half = blocks_for(items.size(), 2 * run) * run;
    select_least(items, half, [](const Item& item) { return item.key; });
    divide(items.first(half), run, candidates);
    divide(items.subspan(half), run, candidates);
  }

  void write_box(std::span<const Item> items, Real* lane, std::vector<Real>& bounds) const {
    const std::size_t width = columns_.box_width;
    Real* low = bounds.data();
    Real* high = low + width;
    std::copy_n(point(items[0]), width, low);
    std::copy_n(low, width, high);
    for (std::size_t k = 1; k < items.size(); ++k) {
      if (k + 8 < items.size()) __builtin_prefetch(point(items[k + 8]));
      const Real* values = point(items[k]);
      for (std::size_t i = 0; i < width; ++i) {
        low[i] = std::min(low[i], values[i]);
        high[i] = std::max(high[i], values[i]);
      }
    }
    for (std::size_t i = 0; i < width; ++i) store_interval(low[i], high[i], lane + i * 2 * fan_out);
  }

  void write_leaf(std::size_t index) {
    const std::span<const Item> items = items_of(0, index);
    Real* leaf = numbers_ + tree_.leaf_start(index);
    if (items.size() < fan_out) std::fill_n(leaf, columns_.width * fan_out, Real{0});
    for (std::size_t lane = 0; lane < items.size(); ++lane) {
      const Real* values = point(items[lane]);
      for (std::size_t i = 0; i < columns_.width; ++i) leaf[i * fan_out + lane] = values[i];
      tree_.ids_[index * fan_out + lane] = options_.conditions.id_of(rows_[items[lane].point]);
    }
  }

  /// For each child, the samples that enter it.
  std::array<Samples, fan_out> send_down(const Samples& samples, const Real* node) const {
    std::array<Samples, fan_out> below;
    std::vector<double> errors;
    for (const Visitor<Real>& sample : samples) {
      NodeVerdict verdict;
      sample.probe->judge_node(columns_, node, sample.known, verdict, errors);
      for (int child = 0; child < static_cast<int>(fan_out); ++child) {
        if (((verdict.hits | verdict.misses) >> child & 1) != 0) continue;
        below[child].push_back({sample.probe, verdict.known_at(child, sample.known)});
      }
    }
    return below;
  }

  DualTree& tree_;
  const Options& options_;
  std::span<const Level> levels_;
  const Columns& columns_;
  std::span<const Id> rows_;
  Real* numbers_;
  std::unique_ptr<Real[]> points_;  // The stored columns of each row, with the anchor's values.
  std::vector<Item> order_;
};

template <class Real>
void DualTree<Real>::fill(const Options& options, std::span<const Id> rows,
                          std::span<const Visitor<Real>> samples) {
  // Samples only choose among the levels' columns, so they are not needed if there is one choice.
  const std::span<const Level> levels = options.conditions.levels;
  std::vector<Visitor<Real>> some;
  const std::size_t count = levels[0].column == levels.back().column ? 0 : samples.size();
  for (std::size_t i = 0; i < count; i += blocks_for(count, most_samples)) {
    some.push_back(samples[i]);
  }
  Builder(*this, options, rows).build(height_, 0, std::move(some), 0, options.spare_bytes);
}

template void DualTree<float>::fill(const Options&, std::span<const Id>,
                                    std::span<const Visitor<float>>);
template void DualTree<double>::fill(const Options&, std::span<const Id>,
                                     std::span<const Visitor<double>>);

}  // namespace exact4::detail::multilevel
