#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include <exact4/io/detail/mesh/value_stream.hpp>
#include <exact4/io/read.hpp>
#include <exact4/meshes/detail/cutting/loose_simplices.hpp>

namespace exact4::detail {

/// Collects a file's elements into one mesh: first those of the highest dimension, then the loose
/// ones, by falling dimension. An element is loose unless it is a face of a higher one, and becomes
/// a simplex that repeats its last corner.
class Elements {
 public:
  using Ids = std::span<const std::uint32_t>;

  // The arguments must outlive this.
  /// For a file where a place is a line.
  Elements(const SourceFile& source, const ReadOptions& options);
  /// For one where it is a position() of the stream.
  explicit Elements(const ValueStream& stream);

  /// One to five corners.
  void add_simplex(Ids corners);
  /// One corner or more. It is cut once the vertices are known, and an error then names `place`.
  void add_polygon(Ids corners, std::size_t place);
  /// Each three consecutive corners are a triangle.
  void add_strip(Ids corners);
  /// Each two consecutive corners are a segment.
  void add_path(Ids corners);

  /// The two to four corners of a simplex, then a node for each edge, in any order. Those nodes
  /// must turn out to lie on the edges, or an error names `place`.
  void add_second_order(Ids nodes, std::size_t place);
  /// The file has rounded its nodes to single precision.
  void note_single_precision() { is_single_precision_ = true; }

  [[noreturn]] void fail(std::size_t place, const std::string& cause) const;

  /// Every corner must name a vertex. Without elements, the vertices are read as points.
  MeshFile finish(const std::string& format, std::size_t space_dimension,
                  std::vector<Point> vertices) &&;

 private:
  /// Of four corners or more.
  struct Polygon {
    std::size_t first_triangle;
    std::size_t triangle_count;
    std::size_t place;
  };

  struct SecondOrder {
    std::array<std::uint32_t, 10> nodes;
    std::size_t corners;
    std::size_t place;
  };

  void require_straight_edges(std::span<const Point> vertices) const;
  /// Calls visit(corners, polygon) for each element of a dimension, in order. `polygon` is null for
  /// a simplex; else the corners are those of its triangles.
  template <class Visit>
  void for_each_element(std::size_t dimension, const Visit& visit);
  LooseSimplices find_loose(std::size_t highest, std::size_t vertex_count);
  /// Replaces the polygon's fan by its cut, and returns whether that is a signed sum.
  bool cut(const Polygon& polygon, std::span<std::uint32_t> fan, std::span<const Point> vertices);

  bool accepts_signed_;
  bool is_single_precision_ = false;
  const SourceFile* source_ = nullptr;
  const ValueStream* stream_ = nullptr;
  /// By dimension. Until it is cut, a polygon is its fan from the first corner.
  std::array<std::vector<std::uint32_t>, 5> corners_;
  std::vector<Polygon> polygons_;
  std::vector<SecondOrder> second_order_;
};

/// Why a curved element, or a solid that is no simplex, is refused.
inline std::string not_a_simplex(const std::string& name) {
  return name + " cannot be read: only polygons, and simplices of first or second order";
}

}  // namespace exact4::detail
