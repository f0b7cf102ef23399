#include <exact4/io/read_points.hpp>

#include <algorithm>
#include <utility>
#include <vector>

#include <exact4/io/detail/any_file.hpp>
#include <exact4/io/detail/source_file.hpp>
#include <exact4/io/read_halfspaces.hpp>
#include <exact4/kernel/detail/polling.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4 {
namespace {

PointSet points_in(detail::NumberTable& table, std::size_t dimension) {
  if (dimension == 0) return {};
  if (table.exact.empty()) return {dimension, std::move(table.nearest)};
  PointSet points;
  std::vector<Rational> point(dimension);
  for (std::size_t place = 0; place < table.nearest.size(); ++place) {
    detail::poll_now_and_then(place);
    point[place % dimension] = table.at(place / table.width, place % table.width);
    if ((place + 1) % dimension == 0) points.push_back(point);
  }
  return points;
}

/// With dimension 0, a row is a point.
PointFile read_points(const std::string& path, const detail::RowLayout& layout,
                      std::size_t dimension, const ReadOptions& options) {
  auto [table, info] = detail::read_table(path, layout, options);
  info.space_dimension = dimension != 0 ? dimension : table.width;
  return detail::announced<PointFile>(
      {points_in(table, info.space_dimension), std::move(info), std::move(table.names)}, options);
}

/// Without the axes from `dimension` on, if they are all 0.
PointSet unpadded(PointSet points, std::size_t dimension) {
  if (dimension == 0 || dimension >= points.dimension()) return points;
  PointSet lower;
  for (std::size_t id = 0; id < points.size(); ++id) {
    detail::poll_now_and_then(id);
    const std::vector<Rational> point = points[id];
    if (std::any_of(point.begin() + dimension, point.end(),
                    [](const Rational& number) { return number != 0; }))
      return points;
    lower.push_back(std::span(point).first(dimension));
  }
  return lower;
}

}  // namespace

PointFile read_cloud_file(const std::string& path, const ReadOptions& options) {
  auto [table, info] = detail::read_table(path, detail::cloud_rows(options.dimension), options);
  PointSet points = unpadded(points_in(table, table.dimension != 0 ? table.dimension : table.width),
                             options.dimension);
  info.space_dimension = points.dimension();
  return detail::announced<PointFile>({std::move(points), std::move(info), std::move(table.names)},
                                      options);
}

PointFile read_point_file(const std::string& path, const ReadOptions& options) {
  return read_points(path, {{}, 4, "the coordinates of one point"}, 0, options);
}

PointFile read_point_file(const std::string& path, std::size_t dimension,
                          std::size_t points_per_row, const ReadOptions& options) {
  if (dimension * points_per_row == 0) {
    throw ArgumentError("a row has at least one point, and a point one coordinate");
  }
  return read_points(path, detail::point_rows(dimension, points_per_row), dimension, options);
}

WeightedPointFile read_weighted_point_file(const std::string& path, const ReadOptions& options) {
  const detail::RowLayout layout{.widths = {},
                                 .description = "the coordinates of one point, and its weight",
                                 .content = detail::RowLayout::Content::weighted,
                                 .cloud_dimension = options.dimension};
  auto [rows, info] = detail::read_table(path, layout, options);
  if (rows.width == 1) {
    throw FileError(detail::input_name(path), 0,
                    "a row has one number, but needs " + layout.description);
  }
  const std::size_t dimension = info.space_dimension = rows.width == 0 ? 0 : rows.width - 1;
  detail::NumberTable points;
  points.width = dimension;
  std::vector<Rational> weights(rows.rows());
  for (std::size_t row = 0; row < weights.size(); ++row) {
    detail::poll_now_and_then(row);
    for (std::size_t axis = 0; axis < dimension; ++axis) points.push_back(rows.at(row, axis));
    weights[row] = rows.at(row, dimension);
  }
  return detail::announced<WeightedPointFile>(
      {points_in(points, dimension), std::move(weights), std::move(info)}, options);
}

PointFile read_halfspace_file(const std::string& path, const ReadOptions& options) {
  return read_points(path, detail::halfspace_rows(), 0, options);
}

PointSet read_halfspaces(const std::string& path, const ReadOptions& options) {
  return read_halfspace_file(path, options).points;
}

}  // namespace exact4
