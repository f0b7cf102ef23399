#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <exact4/kernel/mesh.hpp>

// Whatever takes a Hyperplane throws ArgumentError if its normal is zero.
namespace exact4 {

/// The points p with normal . p = offset.
struct Hyperplane {
  Point normal;
  Rational offset;
};

/// The part of a mesh in a hyperplane. Vertices are exact points of R^4, and all different.
struct Slice {
  Hyperplane hyperplane;
  /// Triangles. Those of a solid are closed, and counterclockwise from outside after to_3d().
  Mesh surface;
  /// For each triangle, the simplex that it was cut from.
  std::vector<std::uint32_t> surface_sources;
  /// Tetrahedra that fill the surface, positive after to_3d(). Only pentatopes give any.
  Mesh interior;
  std::vector<std::uint32_t> interior_sources;
};

/// Cuts tetrahedra or pentatopes by hyperplanes. Solids are closed sets, so a hyperplane along a
/// cell gives that cell; one that touches in less than three dimensions gives nothing.
class Slicer {
 public:
  /// Throws ArgumentError for simplices of lower dimension. `threads` is 0 for all.
  explicit Slicer(const Mesh& mesh, unsigned threads = 0);

  /// False for open tetrahedra, and for unoriented ones that cross each other. Their slices are
  /// just the sections of the tetrahedra, facing either way.
  bool has_inside() const noexcept { return has_inside_; }

  Slice operator()(const Hyperplane& hyperplane) const;

  /// Parallel hyperplanes, ascending, through the middles of `count` equal slabs of the mesh.
  std::vector<Hyperplane> steps(const Point& normal, std::size_t count) const;

 private:
  Mesh mesh_;
  std::vector<std::uint32_t> sources_;
  bool has_inside_ = true;
};

/// Slicer(mesh)(hyperplane).
Slice slice(const Mesh& mesh, const Hyperplane& hyperplane);

/// The mesh as seen in the hyperplane, placed at w = 0. The normal is turned onto its nearest axis
/// (the last, in a tie), and the other three axes become x, y and z. Lengths are kept exactly if
/// the normal's length is rational, and otherwise to a relative 2^-50.
Mesh to_3d(Mesh mesh, const Hyperplane& hyperplane);

}  // namespace exact4
