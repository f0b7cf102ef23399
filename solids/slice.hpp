#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include <exact4/kernel/mesh.hpp>
#include <exact4/solids/arrangement.hpp>
#include <exact4/solids/solid.hpp>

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
  /// A mesh of R^3 gives segments, which have the slice on their left after to_3d().
  Mesh surface;
  /// For each triangle, the simplex that it was cut from.
  std::vector<std::uint32_t> surface_sources;
  /// Tetrahedra that fill the surface, positive after to_3d(). They meet only in common faces.
  /// Only pentatopes give any.
  Mesh interior;
  std::vector<std::uint32_t> interior_sources;
};

struct SliceOptions {
  Fill fill = Fill::nonzero;
  /// The most pairs of a slice's triangles that may pass through each other. Those of a star
  /// polytope can make millions of faces.
  std::size_t max_crossings = 20'000;
  /// 0 means all.
  unsigned threads = 0;
  /// The cap on the arrangement that is built if sections meet improperly.
  std::size_t max_bytes = ArrangementOptions().max_bytes;
  /// Gives the section of each simplex as it is, with any crossings, overlaps and inner faces.
  bool raw = false;
  /// Leaves `interior` empty, which saves meshing it anew where pentatopes overlap or do not
  /// conform.
  bool surface_only = false;
  /// 3 takes tetrahedra at w = 0 for a solid of R^3. Triangles are in R^3 anyway.
  int dimension = 4;
};

/// Cuts the Solid of tetrahedra or pentatopes by hyperplanes. Solids are closed sets, so a
/// hyperplane along a cell gives that cell; one that touches in less than three dimensions gives
/// nothing. Tetrahedra that are not closed just give their sections.
class Slicer {
 public:
  /// Also cuts triangles at w = 0, by hyperplanes whose equation lacks w; w = 0 itself gives their
  /// whole solid. Throws ArgumentError for other simplices.
  explicit Slicer(const Mesh& mesh, const SliceOptions& options = {},
                  const Progress& progress = {});

  /// Throws CrossingLimitError or MemoryLimitError past the options' limits. `progress` may start
  /// again from 0, for a later stage.
  Slice operator()(const Hyperplane& hyperplane, const Progress& progress = {}) const;

  /// Parallel hyperplanes, ascending, through the middles of `count` equal slabs of the mesh.
  std::vector<Hyperplane> steps(const Point& normal, std::size_t count) const;

 private:
  Mesh mesh_;
  std::vector<std::uint32_t> sources_;
  /// With the fill rule in force, and `raw` for a mesh that is not closed.
  SliceOptions options_;
};

/// Slicer(mesh, options, progress)(hyperplane, progress).
Slice slice(const Mesh& mesh, const Hyperplane& hyperplane, const SliceOptions& options = {},
            const Progress& progress = {});

/// All of a solid of R^2, as the slice z = 0 that has its boundary. Throws ArgumentError for
/// another.
Slice outline(const Solid& flat);

/// The part of a solid of R^2 on a line, as disjoint segments in their order along it. A point in
/// which the line only touches is left out. Throws ArgumentError for another solid, or for an
/// equation with z or w.
Mesh chords(const Solid& flat, const Hyperplane& line);

/// Segments joined end to start, as lists of their vertices. A loop ends with its first vertex, and
/// passes no other twice. Closed and oriented segments, such as the slice of a solid of R^3, give
/// only loops. Throws ArgumentError for other simplices.
std::vector<std::vector<std::uint32_t>> loops(const Mesh& segments);

/// The mesh as seen in the hyperplane, placed at w = 0. The normal is turned onto its nearest axis
/// (the last, in a tie), and the other three axes become x, y and z; so a slice of R^3 lies at z =
/// 0. Lengths are kept exactly if the normal's length is rational, and otherwise to a relative
/// 2^-50.
Mesh to_3d(Mesh mesh, const Hyperplane& hyperplane);

}  // namespace exact4
