#include <exact4/structures/detail/partition/columns/chart.hpp>

#include <algorithm>
#include <cmath>
#include <numeric>

#include <exact4/kernel/detail/batch.hpp>
#include <exact4/kernel/detail/placements.hpp>
#include <exact4/structures/detail/select.hpp>

namespace exact4::detail::partition {
namespace {

/// Halves the longest side of the slopes' box, until there are so many parts.
void divide_by_slope(std::span<ChartedPlane> planes, std::size_t first, std::size_t parts,
                     std::vector<SlopeCluster>& clusters) {
  if (planes.empty()) return;
  GraphPlane least = planes[0].plane;
  GraphPlane greatest = least;
  // Only the last box must hold them all.
  const std::size_t step = parts == 1 ? 1 : planes.size() / 64 + 1;
  for (std::size_t i = 0; i < planes.size(); i += step) {
    for (std::size_t k = 0; k < 4; ++k) {
      least[k] = std::min(least[k], planes[i].plane[k]);
      greatest[k] = std::max(greatest[k], planes[i].plane[k]);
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

}  // namespace

ChartedPlanes::ChartedPlanes(const PackedLists& lists) {
  const List& wide = lists.lists_of(0).wide;
  for (std::size_t i = 0; i < wide.count; ++i) {
    const float* const at = lists.floats(wide) + i / lanes * TreeLevels::plane_floats + i % lanes;
    add({at[0], at[lanes], at[2 * lanes], at[3 * lanes], at[4 * lanes]}, lists.ids(wide)[i]);
  }
  count_placements(wide.count);
}

std::size_t ChartedPlanes::add(const std::array<float, 5>& coefficients, Id id) {
  std::size_t axis = 0;
  for (std::size_t k = 1; k < 4; ++k)
    axis = std::abs(coefficients[k]) > std::abs(coefficients[axis]) ? k : axis;
  const auto [x, y, z, w] =
      in_chart({coefficients[0], coefficients[1], coefficients[2], coefficients[3]}, axis);
  const float offset = coefficients[4];
  if (!(std::abs(w) >= 0.2F && std::abs(offset) <= 4.5F * std::abs(w))) {
    chartless.push_back(id);
    return 4;
  }
  by_axis[axis].push_back({{-x / w, -y / w, -z / w, -offset / w}, id});
  return axis;
}

Chart::Chart(std::size_t steepest_axis, std::vector<ChartedPlane> members,
             std::size_t cluster_count)
    : axis(steepest_axis), planes(members.size()), ids(members.size()) {
  divide_by_slope(members, 0, cluster_count, clusters);
  std::ranges::transform(members, planes.begin(), &ChartedPlane::plane);
  std::ranges::transform(members, ids.begin(), &ChartedPlane::id);
}

FloatPiece::FloatPiece(const Path& path, const QueryPiece& piece, const FloatPoint& centre)
    : query(piece.query) {
  for (std::size_t end = 0; end < 2; ++end) {
    const Vector4 point = path.at(end == 0 ? piece.from : piece.to);
    for (std::size_t axis = 0; axis < 4; ++axis)
      ends[end][axis] = static_cast<float>(point[axis] - centre[axis]);
  }
}

std::size_t ColumnGrid::column_of(const FloatPoint& point) const {
  const auto count = static_cast<float>(side);
  std::size_t column = 0;
  for (std::size_t k = 0; k < 3; ++k) {
    const float place = std::clamp((point[k] / half[k] + 1) / 2 * count, 0.0F, count - 1);
    column = column * side + static_cast<std::size_t>(place);
  }
  return column;
}

std::array<float, 3> ColumnGrid::middle_of(std::size_t column) const {
  const std::array places{column / side / side, column / side % side, column % side};
  std::array<float, 3> middle;
  for (std::size_t k = 0; k < 3; ++k)
    middle[k] = half[k] * ((2 * static_cast<float>(places[k]) + 1) / static_cast<float>(side) - 1);
  return middle;
}

void for_each_column(const Chart& chart, const ColumnGrid& grid, std::span<const FloatPiece> pieces,
                     Sought sought, const Progress& progress,
                     const std::function<void(const Column&)>& visit) {
  if (chart.planes.empty()) return;
  // Piece k has the ends 2 k and 2 k + 1. They get a counting sort by column.
  const auto end_at = [&](std::size_t number) {
    return pieces[number / 2].end(number % 2 == 1, chart.axis);
  };
  const std::uint32_t step = sought == Sought::counts ? 1 : 2;
  std::vector<std::uint32_t> starts(grid.size() + 2);
  std::vector<std::uint32_t> order(2 * pieces.size() / step);
  for (std::uint32_t number = 0; number < 2 * pieces.size(); number += step)
    ++starts[grid.column_of(end_at(number).own) + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (std::uint32_t number = 0; number < 2 * pieces.size(); number += step)
    order[starts[grid.column_of(end_at(number).own) + 1]++] = number;
  count_placements(order.size());

  // A crowded column is done in parts, which keeps its ends in cache and its threads busy.
  std::vector<std::array<std::size_t, 3>> tasks;
  const std::size_t most_ends =
      std::max<std::size_t>(4096, 8 * chart.planes.size() / chart.clusters.size());
  for (std::size_t column = 0; column < grid.size(); ++column) {
    for (std::size_t first = starts[column]; first < starts[column + 1]; first += most_ends) {
      tasks.push_back(
          {column, first, std::min<std::size_t>(first + most_ends, starts[column + 1])});
    }
  }
  const Progress of_all_charts = [&](std::size_t done, std::size_t total) {
    if (progress) progress(chart.axis * total + done, 4 * total);
  };
  parallel_for(tasks.size(), 1, of_all_charts, [&](std::size_t task, std::size_t /*last*/) {
    const auto [column, first, last] = tasks[task];
    std::vector<ColumnEnd> ends(last - first);
    for (std::size_t i = first; i < last; ++i) ends[i - first] = end_at(order[i]);
    visit({chart, ends, grid.middle_of(column)});
  });
}

}  // namespace exact4::detail::partition
