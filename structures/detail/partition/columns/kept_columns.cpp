#include <exact4/structures/detail/partition/columns/kept_columns.hpp>

#include <cmath>

#include <exact4/kernel/detail/parallel.hpp>

namespace exact4::detail::partition {
namespace {

/// The most columns to a side. A hyperplane takes 22 bytes in each and 20 in its chart, and a
/// cluster, of which there is one to a chart and one to 256 hyperplanes, at most 704 more.
std::size_t side_within(double bytes, std::size_t plane_count) {
  const auto planes = static_cast<double>(plane_count);
  const double column = 22 * planes + 704 * (4 + planes / 256);
  const double columns = std::max(0.0, (bytes - 24 * planes) / column);
  // More columns than hyperplanes would only leave windows empty.
  return static_cast<std::size_t>(std::cbrt(std::min(columns, planes / 16)));
}

}  // namespace

std::unique_ptr<KeptColumns> KeptColumns::build(const WideRoot& root, const Shapes& typical_queries,
                                                double bytes, double budget,
                                                const std::optional<ColumnPlan>& plan) {
  const std::size_t side =
      plan ? plan->side : side_within(bytes, root.lists.lists_of(0).wide.count);
  if (side == 0) return nullptr;
  const std::vector<FloatPiece> typical = pieces_in_root(root.domain, typical_queries);
  if (typical.empty()) return nullptr;
  const PaddedBox box(root.domain.root());
  ChartedPlanes planes(root.lists);
  auto kept = std::make_unique<KeptColumns>();
  kept->cost_ = planes.chartless_cost();
  std::array<ColumnPlan, 4> plans;
  for (std::size_t axis = 0; axis < 4; ++axis) {
    plans[axis] =
        plan ? *plan : plan_kept_columns(planes.by_axis[axis], axis, typical, box.half, side);
    kept->cost_ += plans[axis].cost;
  }
  if (kept->cost_ > budget) return nullptr;

  kept->centre_ = box.centre;
  kept->chartless_ = std::move(planes.chartless);
  for (std::size_t axis = 0; axis < 4; ++axis) {
    if (planes.by_axis[axis].empty()) continue;
    KeptChart one{Chart(axis, std::move(planes.by_axis[axis]), plans[axis].clusters),
                  {side, in_chart(box.half, axis)},
                  {}};
    one.columns.resize(one.grid.size());
    parallel_for(one.columns.size(), 1, [&](std::size_t column, std::size_t /*last*/) {
      one.columns[column] = sort_clusters(one.chart, one.grid.middle_of(column));
    });
    kept->bytes_ += one.chart.planes.size() * sizeof(ChartedPlane);
    for (const SortedCluster& sorted : one.columns[0])
      kept->bytes_ += one.columns.size() * sorted.bytes();
    kept->charts_.push_back(std::move(one));
  }
  return kept;
}

void KeptColumns::count(const QueryPiece& piece, QueryState& state) const {
  const FloatPiece ends(state.path(), piece, centre_);
  // The search counts what it is offered, so those add nothing here.
  const Decide offer = [&](std::uint32_t /*query*/, Id id) {
    state.offer_in_piece(id, piece);
    return false;
  };
  std::int64_t crossed = 0;
  for (const auto& [chart, grid, columns] : charts_) {
    for (const bool is_last : {false, true}) {
      const ColumnEnd end = ends.end(is_last, chart.axis);
      const std::size_t column = grid.column_of(end.own);
      crossed += count_in_sorted({chart, {&end, 1}, grid.middle_of(column)}, columns[column], offer,
                                 state.search().work);
    }
  }
  state.search().accept_number(crossed);
  for (const Id id : chartless_) state.offer_in_piece(id, piece);
}

}  // namespace exact4::detail::partition
