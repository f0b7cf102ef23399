#pragma once

#include <string>

#include <exact4/io/read_points.hpp>

// Half-spaces as rows b a1 ... ad, which mean b + a.x >= 0: from a table, a NumPy array, or the
// H-representation (.ine) of cdd and lrs. Paths and errors are as for read_simplices().
namespace exact4 {

/// A point of d + 1 coordinates for each row. The opposites of the rows that `linearity` makes
/// equations come after the file's own, and then those that `nonnegative` adds.
PointSet read_halfspaces(const std::string& path, const ReadOptions& options = {});

/// The same, with the file's format and warnings.
PointFile read_halfspace_file(const std::string& path, const ReadOptions& options = {});

}  // namespace exact4
