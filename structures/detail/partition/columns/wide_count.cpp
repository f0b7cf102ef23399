#include <exact4/structures/detail/partition/columns/wide_count.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <mutex>
#include <numeric>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/parallel.hpp>
#include <exact4/structures/detail/select.hpp>

namespace exact4::detail::partition {
namespace {

constexpr double exact_pair_price = 300;

/// Relative to the root's centre.
struct WidePiece {
  std::array<std::array<float, 4>, 2> ends;
  std::uint32_t query;
};

struct ChartedPlane {
  GraphPlane plane;
  Id id;
};

/// Halves the longest side of the slopes' box, until there are so many parts.
void divide_by_slope(std::span<ChartedPlane> planes, std::size_t first, std::size_t parts,
                     std::vector<SlopeCluster>& clusters) {
  if (planes.empty()) return;
  GraphPlane least = planes[0].plane;
  GraphPlane greatest = least;
  for (const ChartedPlane& each : planes) {
    for (std::size_t k = 0; k < 4; ++k) {
      least[k] = std::min(least[k], each.plane[k]);
      greatest[k] = std::max(greatest[k], each.plane[k]);
    }
  }
  SlopeCluster whole{first, planes.size(), {}, {}};
  for (std::size_t k = 0; k < 3; ++k) {
    whole.slope[k] = (least[k] + greatest[k]) / 2;
    whole.spread[k] = (greatest[k] - least[k]) / 2;
  }
  if (parts == 1) return clusters.push_back(whole);
  const std::size_t axis = std::ranges::max_element(whole.spread) - whole.spread.begin();
  const std::size_t lower = planes.size() * (parts / 2) / parts;
  select_least(planes, lower, [axis](const ChartedPlane& each) { return each.plane[axis]; });
  divide_by_slope(planes.first(lower), first, parts / 2, clusters);
  divide_by_slope(planes.subspan(lower), first + lower, parts - parts / 2, clusters);
}

/// With the chart's steepest axis last.
template <class Four>
Four in_chart(const Four& four, std::size_t chart) {
  return {four[(chart + 1) % 4], four[(chart + 2) % 4], four[(chart + 3) % 4], four[chart]};
}

std::vector<GraphPlane> graphs_of(std::span<const ChartedPlane> planes) {
  std::vector<GraphPlane> graphs(planes.size());
  std::ranges::transform(planes, graphs.begin(), &ChartedPlane::plane);
  return graphs;
}

class WideCounter {
 public:
  WideCounter(const WideRoot& root, const WholeBatch& batch)
      : root_(root), batch_(batch), box_(root.domain.root()), counts_(batch.queries.size()) {
    chart_planes();
    follow_queries();
  }

  ColumnPlan plan(std::size_t chart) const {
    std::vector<ColumnEnd> some(std::min<std::size_t>(pieces_.size(), 256));
    for (std::size_t i = 0; i < some.size(); ++i)
      some[i] = end_of(2 * (i * pieces_.size() / some.size()), chart);
    return plan_columns(graphs_of(charts_[chart]), some, pieces_.size(),
                        in_chart(box_.half, chart));
  }

  double cost_beside_charts() const {
    return exact_pair_price * static_cast<double>(pieces_.size() * chartless_.size());
  }

  std::vector<std::int64_t> run(const std::array<ColumnPlan, 4>& plans) {
    for (std::size_t chart = 0; chart < 4; ++chart) {
      if (!charts_[chart].empty()) count_chart(chart, plans[chart]);
    }
    parallel_for(chartless_.empty() ? 0 : pieces_.size(), 64,
                 [&](std::size_t first, std::size_t last) {
                   Search search;
                   Work work;
                   for (const WidePiece& piece : std::span(pieces_).subspan(first, last - first)) {
                     for (const Id id : chartless_)
                       counts_[piece.query] += meets(piece, id, search, work) ? 1 : 0;
                   }
                   record(work);
                 });
    return std::move(counts_);
  }

 private:
  void chart_planes() {
    const List& wide = root_.lists.lists_of(0).wide;
    const float* const floats = root_.lists.floats(wide);
    for (std::size_t i = 0; i < wide.count; ++i) {
      const float* const at = floats + i / lanes * TreeLevels::plane_floats + i % lanes;
      const std::array normal{at[0], at[lanes], at[2 * lanes], at[3 * lanes]};
      const std::size_t chart =
          std::ranges::max_element(normal, {}, [](float x) { return std::abs(x); }) -
          normal.begin();
      const auto [x, y, z, w] = in_chart(normal, chart);
      const float offset = at[4 * lanes];
      const Id id = root_.lists.ids(wide)[i];
      // A hyperplane that meets [-1, 1]^4 passes, unless its coefficients have lost their accuracy.
      if (std::abs(w) >= 0.2F && std::abs(offset) <= 4.5F * std::abs(w)) {
        charts_[chart].push_back({{-x / w, -y / w, -z / w, -offset / w}, id});
      } else {
        chartless_.push_back(id);
      }
    }
    count_placements(wide.count);
  }

  void follow_queries() {
    constexpr std::uint32_t none = UINT32_MAX;
    pieces_.resize(batch_.queries.size(), {{}, none});
    parallel_for(pieces_.size(), 4096, [&](std::uint32_t first, std::size_t last) {
      for (std::uint32_t query = first; query < last; ++query) {
        const std::optional<ClippedQuery> clipped =
            root_.domain.follow(view(batch_.queries, query));
        if (!clipped || !(clipped->piece.from < clipped->piece.to)) continue;
        pieces_[query].query = query;
        for (std::size_t end = 0; end < 2; ++end) {
          const Vector4 point =
              clipped->path.at(end == 0 ? clipped->piece.from : clipped->piece.to);
          for (std::size_t axis = 0; axis < 4; ++axis) {
            pieces_[query].ends[end][axis] = static_cast<float>(point[axis] - box_.centre[axis]);
          }
        }
      }
    });
    std::erase_if(pieces_, [](const WidePiece& piece) { return piece.query == none; });
  }

  /// Piece k has the ends 2 k and 2 k + 1.
  ColumnEnd end_of(std::size_t number, std::size_t chart) const {
    const auto& ends = pieces_[number / 2].ends;
    return {in_chart(ends[number % 2], chart), in_chart(ends[1 - number % 2], chart),
            static_cast<std::uint32_t>(number / 2), number % 2 == 1};
  }

  void count_chart(std::size_t chart, const ColumnPlan& plan) {
    std::vector<SlopeCluster> clusters;
    divide_by_slope(charts_[chart], 0, plan.clusters, clusters);
    const std::vector<GraphPlane> planes = graphs_of(charts_[chart]);
    const std::array half = in_chart(box_.half, chart);
    const auto side = static_cast<float>(plan.side);

    // A counting sort of the ends by column.
    const auto column_of = [&](std::size_t number) {
      const std::array point = in_chart(pieces_[number / 2].ends[number % 2], chart);
      std::size_t column = 0;
      for (std::size_t k = 0; k < 3; ++k) {
        const float place = std::clamp((point[k] / half[k] + 1) / 2 * side, 0.0F, side - 1);
        column = column * plan.side + static_cast<std::size_t>(place);
      }
      return column;
    };
    const std::size_t column_count = plan.side * plan.side * plan.side;
    std::vector<std::uint32_t> starts(column_count + 2);
    std::vector<std::uint32_t> order(2 * pieces_.size());
    for (std::size_t number = 0; number < order.size(); ++number) ++starts[column_of(number) + 2];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    for (std::uint32_t number = 0; number < order.size(); ++number)
      order[starts[column_of(number) + 1]++] = number;
    count_placements(order.size());

    // A crowded column is done in parts, which keeps its ends in cache and its threads busy.
    std::vector<std::array<std::size_t, 3>> tasks;
    const std::size_t most_ends = std::max<std::size_t>(4096, 8 * planes.size() / clusters.size());
    for (std::size_t column = 0; column < column_count; ++column) {
      for (std::size_t first = starts[column]; first < starts[column + 1]; first += most_ends) {
        tasks.push_back(
            {column, first, std::min<std::size_t>(first + most_ends, starts[column + 1])});
      }
    }
    const Progress report = [&](std::size_t done, std::size_t total) {
      if (batch_.progress) batch_.progress(chart * total + done, 4 * total);
    };
    parallel_for(tasks.size(), 1, report, [&](std::size_t task, std::size_t /*last*/) {
      const auto [column, first, last] = tasks[task];
      const std::array places{column / plan.side / plan.side, column / plan.side % plan.side,
                              column % plan.side};
      std::array<float, 3> middle;
      for (std::size_t k = 0; k < 3; ++k)
        middle[k] = half[k] * ((2 * static_cast<float>(places[k]) + 1) / side - 1);
      std::vector<ColumnEnd> ends(last - first);
      for (std::size_t i = first; i < last; ++i) ends[i - first] = end_of(order[i], chart);
      Search search;
      Work work;
      const auto decide = [&](std::uint32_t piece, std::size_t plane) {
        return meets(pieces_[piece], charts_[chart][plane].id, search, work);
      };
      const std::vector terms = count_in_column({planes, clusters, ends, middle, decide}, work);
      for (std::size_t i = 0; i < ends.size(); ++i) {
        std::atomic_ref(counts_[pieces_[ends[i].piece].query])
            .fetch_add(terms[i], std::memory_order_relaxed);
      }
      record(work);
    });
  }

  bool meets(const WidePiece& piece, Id id, Search& search, Work& work) const {
    const ShapeView query = view(batch_.queries, piece.query);
    const ClippedQuery clipped = root_.domain.follow(query).value();
    search.reset(root_.objects, query, piece.query, {Goal::count});
    QueryState(root_.objects, root_.domain.frame(), search, clipped.path)
        .offer_in_piece(id, clipped.piece);
    work += search.work;
    return search.count() > 0;
  }

  void record(const Work& work) {
    const std::lock_guard lock(mutex_);
    batch_.work += work;
  }

  const WideRoot& root_;
  const WholeBatch& batch_;
  PaddedBox box_;
  std::array<std::vector<ChartedPlane>, 4> charts_;
  std::vector<Id> chartless_;
  std::vector<WidePiece> pieces_;
  std::vector<std::int64_t> counts_;
  std::mutex mutex_;
};

}  // namespace

std::optional<std::vector<std::int64_t>> count_wide(const WideRoot& root, const WholeBatch& batch,
                                                    double budget,
                                                    const std::optional<ColumnPlan>& plan) {
  const std::size_t wide = root.lists.lists_of(0).wide.count;
  double cost = 20 * static_cast<double>(wide) + 100 * static_cast<double>(batch.queries.size());
  // Finding out must not cost much of what there is to gain.
  if (wide == 0 || 4 * cost > budget || batch.queries.size() > INT32_MAX) return std::nullopt;
  WideCounter counter(root, batch);
  std::array<ColumnPlan, 4> plans;
  for (std::size_t chart = 0; chart < 4; ++chart) {
    plans[chart] = plan ? *plan : counter.plan(chart);
    cost += plans[chart].cost;
  }
  if (cost + counter.cost_beside_charts() > budget) return std::nullopt;
  return counter.run(plans);
}

}  // namespace exact4::detail::partition
