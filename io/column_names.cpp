#include <exact4/io/column_names.hpp>

#include <exact4/io/detail/columns/plan.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

detail::RowLayout layout_for(const RowContent& row) {
  using Content = detail::RowLayout::Content;
  if (row.points == 0) return detail::simplex_rows();
  detail::RowLayout layout = detail::point_rows(row.dimension, row.points);
  layout.content = row.is_velocity      ? Content::velocity
                   : row.points == 8    ? Content::moving_pair
                   : row.dimension == 4 ? Content::simplex
                                        : Content::points;
  return layout;
}

}  // namespace

std::vector<std::optional<std::size_t>> coordinate_columns(std::span<const TableColumn> columns,
                                                           const RowContent& content) {
  if (content.dimension == 0) throw ArgumentError("a point has at least one coordinate");
  if (columns.empty()) return {};
  const auto plan = detail::columns::plan_for(columns, layout_for(content));
  std::vector<std::optional<std::size_t>> order;
  for (std::size_t i = 0; i < plan.sources.size(); ++i) {
    order.emplace_back(plan.sources[i]);
    const bool ends_point = plan.dimension != 0 && (i + 1) % plan.dimension == 0;
    if (ends_point) order.resize(order.size() + 4 - plan.dimension);
  }
  return order;
}

std::vector<std::size_t> cloud_columns(std::span<const TableColumn> columns,
                                       std::size_t dimension) {
  return detail::columns::plan_for(columns, detail::cloud_rows(dimension)).sources;
}

std::vector<std::size_t> halfspace_columns(std::span<const TableColumn> columns) {
  return detail::columns::plan_for(columns, detail::halfspace_rows()).sources;
}

}  // namespace exact4
