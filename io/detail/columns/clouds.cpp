#include <exact4/io/detail/columns/clouds.hpp>

#include <exact4/kernel/error.hpp>

namespace exact4::detail::columns {
namespace {

std::size_t column_called_weight(const Names& names) {
  ColumnList found;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const Words& name = names.words(column);
    if (name.size() == 1 && is_among(name[0], {"weight", "weights", "wt"})) found.push_back(column);
  }
  if (found.size() > 1)
    throw ArgumentError(names.quoted(found[0]) + " or " + names.quoted(found[1]) +
                        " may be the weight; remove one");
  return found.empty() ? no_column : found[0];
}

}  // namespace

ColumnPlan cloud_plan(std::span<const TableColumn> columns, RowLayout layout,
                      std::span<const std::string> variables) {
  layout.content = RowLayout::Content::points;
  ColumnPlan plan = plan_for(columns, layout, variables);
  if (!variables.empty()) return plan;
  const Names names(columns);
  const std::size_t weight = column_called_weight(names);
  std::erase(plan.sources, weight);
  // Normals and the like are points of their own, and leave no doubt.
  ColumnList known = plan.sources;
  for (const NamedPoint& point : names.points())
    known.insert(known.end(), point.columns.begin(), point.columns.end());
  const ColumnList doubtful = names.others(known);
  const std::size_t sure = plan.sources.size(), all = sure + doubtful.size();
  if (layout.cloud_dimension == all) {
    plan.sources.insert(plan.sources.end(), doubtful.begin(), doubtful.end());
  } else if (!doubtful.empty() && (layout.cloud_dimension == 0 || layout.cloud_dimension > sure)) {
    throw ArgumentError(names.quoted(doubtful[0]) +
                        " may be a coordinate or not; say --dimension " + std::to_string(sure) +
                        " or " + std::to_string(all) + ", or pick the columns with --variables" +
                        (weight != no_column ? "; a weight needs --weights" : ""));
  }
  return plan;
}

ColumnPlan weighted_plan(std::span<const TableColumn> columns, const RowLayout& layout,
                         std::span<const std::string> variables) {
  const Names names(columns);
  std::size_t weight = column_called_weight(names);
  if (weight == no_column && !(names.points().empty() && names.numbered().empty()))
    weight = names.find("w");
  if (weight == no_column) {
    RowLayout plain = layout;
    plain.content = RowLayout::Content::points;
    ColumnPlan plan = plan_for(columns, plain, variables);
    if (plan.is_by_name)
      throw ArgumentError("the columns name coordinates, but no weight; call its column weight");
    return plan;
  }
  // The point is planned as if the weight were a label.
  std::vector<TableColumn> others(columns.begin(), columns.end());
  others[weight] = {"label", true};
  ColumnPlan plan = cloud_plan(others, layout, variables);
  plan.sources.push_back(weight);
  return plan;
}

}  // namespace exact4::detail::columns
