#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include <exact4/kernel/error.hpp>
#include <exact4/kernel/mesh.hpp>
#include <exact4/meshes/meshing_options.hpp>
#include <exact4/meshes/polytope.hpp>
#include <exact4/structures/point_set.hpp>

namespace exact4 {
namespace detail::convex {
struct Body;
}

/// A convex polytope in up to six dimensions. Copies share their data.
///
/// Its vertices and facets are the true ones: a point within an edge or a face is no vertex, and
/// simplices in one hyperplane make one facet. If it is flat, they are those within its own flat.
class Hull {
 public:
  explicit Hull(std::shared_ptr<const detail::convex::Body> body) : body_(std::move(body)) {}

  /// Of the polytope itself. It is flat if that is less than vertices().dimension().
  std::size_t dimension() const;

  /// In the order of the input, or for half-spaces in lexicographic order.
  const PointSet& vertices() const&;
  PointSet vertices() const&& { return vertices(); }
  /// For a hull of points: the first position of each vertex among them.
  std::vector<std::uint32_t> point_ids() const;

  std::size_t facet_count() const;
  /// Positions in vertices(), ascending. Facets are in the lexicographic order of these.
  /// Throws ArgumentError past the last.
  std::vector<std::uint32_t> facet(std::size_t number) const;
  /// For an intersection of half-spaces: the first of them that gives each facet.
  std::vector<std::uint32_t> halfspace_ids() const;
  /// A row b, a1, ... of coprime integers for each facet, such that b + a.x >= 0 inside. For a flat
  /// hull, pairs of opposite rows follow for the equations of its flat.
  PointSet halfspaces() const;

  /// The boundary, as simplices of dimension() positions in vertices() each. They meet face to
  /// face. Followed by a point outside, each has a positive orientation(); but in the plane they
  /// run counter-clockwise.
  std::vector<std::uint32_t> corners() const;
  /// Never descending.
  std::vector<std::uint32_t> facet_of_simplex() const;
  /// The same simplices. Throws ArgumentError beyond R^4.
  Mesh mesh() const;
  /// For dimension() 3, the facets as polygons, counter-clockwise from outside. For 4, the facets
  /// as cells, and their polygons. Throws ArgumentError for any other, and beyond R^4.
  Polytope polytope() const;

  /// In the space of the vertices, so 0 if it is flat. It can cost more than the hull.
  Rational volume(unsigned threads = 0) const;

 private:
  std::shared_ptr<const detail::convex::Body> body_;
};

/// The convex hull. Throws ArgumentError for no points, or more than six coordinates.
Hull hull(const PointSet& points, const MeshingOptions& options = {});

/// The half-spaces have no common point. The message names some that contradict each other.
class EmptyHullError : public ArgumentError {
 public:
  using ArgumentError::ArgumentError;
};

/// The half-spaces hold a ray. The message gives its direction.
class UnboundedHullError : public ArgumentError {
 public:
  using ArgumentError::ArgumentError;
};

/// The intersection of the half-spaces b + a.x >= 0, for rows b, a1, ... ad with d from 1 to 6.
/// Throws one of the two errors above, or ArgumentError for no rows or another d.
Hull hull_of_halfspaces(const PointSet& rows, const MeshingOptions& options = {});

}  // namespace exact4
