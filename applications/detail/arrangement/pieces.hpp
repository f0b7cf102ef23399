#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include <exact4/applications/arrangement.hpp>

// The convex pieces behind an arrangement's faces, and the plain data that it is made again from.
namespace exact4::detail {

/// A relatively open, bounded convex set that lies in one face of the arrangement.
struct Piece {
  /// Its dimension is at least the piece's, and more for a piece that only an auxiliary cut made.
  Arrangement::Face face;
  /// The pieces one dimension down whose closures make up its boundary, each once. Several may lie
  /// in one flat: a polygon may have straight angles, and a polyhedron coplanar polygons.
  /// An edge has its two ends here. A polygon's edge i joins its corners i and i + 1, cyclically.
  std::vector<std::uint32_t> facets;
  /// For a polygon only: positions in Chart::points, in order round it, in either sense.
  std::vector<std::uint32_t> corners;
};

/// One closed input tetrahedron, cut into convex pieces.
///
/// Within a chart the pieces are a complex: they are disjoint, their union is the tetrahedron, and
/// the boundary of each is a union of others. Each face whose label names the tetrahedron is the
/// union of its pieces in this one chart. Two pieces are of one face exactly if a chain of pieces
/// with one label joins them, in which each is a facet of the next or the other way round.
///
/// Charts do NOT match each other: a face in several tetrahedra is tiled in each of their charts,
/// by different auxiliary cuts. Only faces, and so the arrangement's own vertices, are common. To
/// cover each wall once, take it from the chart of the first tetrahedron of its label.
struct Chart {
  /// points[i] is where pieces[0][i] lies. No two are equal.
  std::vector<Point> points;
  /// By dimension. A collapsed tetrahedron has none above the dimension of its hull.
  std::array<std::vector<Piece>, 4> pieces;
};

/// Charts are not stored: this makes one afresh, always the same. Many threads may call it at once.
/// A tetrahedron that nothing cuts gives just its own faces.
Chart chart_of(const Arrangement& arrangement, Id tetrahedron);

/// Without making a chart: the wall that is the whole open tetrahedron, if every other meets it in
/// a common face or not at all. May be nothing if it or one that touches it is collapsed.
std::optional<Arrangement::Wall> whole_wall(const Arrangement& arrangement, Id tetrahedron);

/// All that an arrangement stores, as its methods give it. A vertex needs no coordinates: it is the
/// one point common to the affine hulls of the faces in its label.
///
/// Faces may come in any order, but cell 0 is the unbounded one.
struct ArrangementParts {
  Shapes tetrahedra;
  /// label() of each face of dimension 0 to 3.
  std::array<std::vector<std::vector<InputFace>>, 4> labels;
  /// boundary() of each face of dimension 0 to 4. Those of vertices are empty.
  std::array<std::vector<std::vector<Arrangement::Face>>, 5> boundaries;
  /// sides() of each wall.
  std::vector<Arrangement::Sides> sides;
  /// volume() of the cells 1, 2, ...; if empty, they are computed when they are asked for.
  std::vector<Rational> volumes;
};

/// Builds nothing and proves nothing, but throws ArgumentError for sizes or ids that no arrangement
/// has. If the parts are false in another way, later calls may throw it. Faces of dimension 0 to 3
/// get the ids that a build would give them, so the parts of a built arrangement keep theirs.
Arrangement assemble(ArrangementParts parts, const ArrangementOptions& options = {});

}  // namespace exact4::detail
