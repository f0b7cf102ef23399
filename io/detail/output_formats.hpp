#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include <exact4/io/detail/mesh/writers.hpp>

namespace exact4::detail {

/// A kind of file that can be written, and what it holds.
struct OutputFormat {
  std::string_view extension;
  std::string_view name;
  /// Null for a table or an array.
  void (*write_mesh)(const MeshOutput&) = nullptr;
  std::size_t least_corners = 1;
  std::size_t most_corners = 5;
  std::size_t most_axes = 4;
  /// Whether it takes numbers that are no doubles.
  bool is_exact = false;
  bool has_polygons = false;
  /// For a table.
  char separator = ' ';

  bool is_array() const { return name == "npy"; }
};

/// The one that the extension names; for .off the dimension decides. Throws FileError for others.
const OutputFormat& format_of(const std::string& path, std::size_t dimension);

/// Throws FileError unless it holds simplices of so many corners (0 if there are none) and axes.
void require_room(const OutputFormat& format, const std::string& path, std::size_t corners,
                  std::size_t axes);

/// Throws FileError, with the advice to round, unless the format is exact.
void require_exactness(const OutputFormat& format, const std::string& path);

}  // namespace exact4::detail
