#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <exact4/applications/arrangement.hpp>
#include <exact4/applications/solid.hpp>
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

struct SliceOptions {
  /// For a boundary. Pentatopes are cut one by one, and keep their overlaps.
  Fill fill = Fill::nonzero;
  /// A closed boundary is first reduced to that of its Solid, unless more pairs of its tetrahedra
  /// than this meet improperly. Those of a star polytope can make billions of faces.
  std::size_t max_crossings = 5000;
  /// 0 means all.
  unsigned threads = 0;
  /// The cap on the arrangement that the reduction builds.
  std::size_t max_bytes = ArrangementOptions().max_bytes;
};

/// Cuts tetrahedra or pentatopes by hyperplanes. Solids are closed sets, so a hyperplane along a
/// cell gives that cell; one that touches in less than three dimensions gives nothing. Tetrahedra
/// that are not closed just give their sections.
class Slicer {
 public:
  /// Throws ArgumentError for simplices of lower dimension, and MemoryLimitError past `max_bytes`.
  /// `progress` may start again from 0, for a later stage.
  explicit Slicer(const Mesh& mesh, const SliceOptions& options = {},
                  const Progress& progress = {});

  /// Whether `max_crossings` was passed. The slices are then closed, but cross themselves too.
  bool keeps_crossings() const noexcept { return keeps_crossings_; }

  Slice operator()(const Hyperplane& hyperplane) const;

  /// Parallel hyperplanes, ascending, through the middles of `count` equal slabs of the mesh.
  std::vector<Hyperplane> steps(const Point& normal, std::size_t count) const;

 private:
  void reduce_to_solid(bool oriented, const SliceOptions& options, const Progress& progress);

  Mesh mesh_;
  std::vector<std::uint32_t> sources_;
  unsigned threads_;
  bool has_inside_ = true;
  bool keeps_crossings_ = false;
};

/// Slicer(mesh, options, progress)(hyperplane).
Slice slice(const Mesh& mesh, const Hyperplane& hyperplane, const SliceOptions& options = {},
            const Progress& progress = {});

/// The mesh as seen in the hyperplane, placed at w = 0. The normal is turned onto its nearest axis
/// (the last, in a tie), and the other three axes become x, y and z. Lengths are kept exactly if
/// the normal's length is rational, and otherwise to a relative 2^-50.
Mesh to_3d(Mesh mesh, const Hyperplane& hyperplane);

}  // namespace exact4
