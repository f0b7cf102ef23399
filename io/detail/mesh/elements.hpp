#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <exact4/io/detail/mesh/value_stream.hpp>
#include <exact4/io/read.hpp>

namespace exact4::detail {

/// Collects the elements of a mesh in R^3, and keeps those of the highest dimension.
class Elements {
 public:
  /// One to four corners.
  void add_simplex(std::span<const std::uint32_t> corners);
  /// Three corners or more. The cut is a fan from the first corner, wherever the vertices lie, so
  /// that every frame of a moving mesh is cut alike.
  void add_polygon(std::span<const std::uint32_t> corners);
  /// Each three consecutive corners are a triangle.
  void add_strip(std::span<const std::uint32_t> corners);
  /// Each two consecutive corners are a segment.
  void add_path(std::span<const std::uint32_t> corners);
  /// An element that is curved or no simplex, just read from `stream`. It is an error unless the
  /// file has simplices of a higher dimension.
  void add_unreadable(std::size_t dimension, const std::string& name, const ValueStream& stream);

  /// Every corner must name a vertex. Without elements, the vertices are read as points.
  MeshFile finish(const std::string& format, std::vector<Point> vertices) &&;

 private:
  struct Unreadable {
    std::size_t dimension;
    std::string name;
    ValueStream place;
  };

  void warn_of_loose_parts(MeshFile& file) const;

  std::array<std::vector<std::uint32_t>, 4> corners_;  // By dimension.
  std::vector<std::uint32_t> polygon_of_triangle_;
  std::uint32_t polygon_count_ = 0;
  std::optional<Unreadable> unreadable_;  // The first of the highest dimension.
};

}  // namespace exact4::detail
