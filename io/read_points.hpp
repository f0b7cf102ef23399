#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include <exact4/io/read.hpp>
#include <exact4/structures/point_set.hpp>

// Tables and .npy files in any dimension. Paths and errors are as for read_simplices().
namespace exact4 {

struct PointFile {
  PointSet points;
  FileInfo info;
  /// The columns' names for the numbers of a row, in the order read; empty if the file has none.
  /// As ReadOptions::variables, they let a formula use these names.
  std::vector<std::string> names = {};
};

/// One point a row. The dimension is the rows' length, less the columns that are passed over.
/// A mesh file gives all its vertices, in its own dimension or in ReadOptions::dimension.
PointFile read_point_file(const std::string& path, const ReadOptions& options = {});

/// The same, for a hull or a mesh, whose dimension is at stake. A column of numbers that the names
/// leave over is refused, unless ReadOptions::dimension or `variables` says whether it is a
/// coordinate; axes past that dimension may be 0. An array of simplices gives all their corners.
PointFile read_cloud_file(const std::string& path, const ReadOptions& options = {});

struct WeightedPointFile {
  PointSet points;
  std::vector<Rational> weights;
  FileInfo info;
};

/// One point and its weight a row. The weight is the column named weight, weights or wt, or else a
/// w beside x and y, or else the last number. Named coordinates without such a column are refused.
WeightedPointFile read_weighted_point_file(const std::string& path,
                                           const ReadOptions& options = {});

/// Rows of `points_per_row` points each, such as the vertices of a simplex. Throws ArgumentError if
/// that or the dimension is 0.
PointFile read_point_file(const std::string& path, std::size_t dimension,
                          std::size_t points_per_row, const ReadOptions& options = {});

}  // namespace exact4
