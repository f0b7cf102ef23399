#pragma once

#include <optional>
#include <span>

#include <exact4/kernel/mesh.hpp>

// Frames are one mesh of triangles, edges or points at several times: the same simplices on the
// same vertex ids, at w = 0. From each frame to the next, a vertex moves on a straight line.
namespace exact4 {

/// For frames whose files give no vertex ids, as STL does not: makes corners one vertex exactly if
/// they are one in every frame, and numbers the vertices by first use. Vertices that merely meet in
/// some frame so stay apart. Throws ArgumentError unless the frames have equally many simplices.
void unify_vertices(std::span<Mesh> frames);

struct SweepOptions {
  /// How far the result may be from the true motion, at any time; without a value, any distance.
  std::optional<Rational> tolerance = Rational(0);
  /// Adds the insides of the first and the last frame, after all else, so that closed triangles
  /// sweep a Solid. Vertices that always coincide are first joined, as by unify_vertices().
  bool closed = false;
};

/// What the simplices sweep in space-time, with frame k at w = k: tetrahedra for triangles,
/// triangles for edges, and segments for points. Neighbours share whole faces, and face outward if
/// their triangles do.
///
/// An edge that turns sweeps a curved surface. Then frames are added evenly between the given ones,
/// with exact coordinates, until the result is within the tolerance; one of 0 gets an
/// ArgumentError.
///
/// Count the added frames too, and let there be V vertices and F simplices of c corners. Vertex v
/// of frame k becomes vertex k V + v, and simplex i of step k becomes the c simplices from
/// c (k F + i) on. The paths of the vertices that no simplex uses come last, step by step.
///
/// Throws ArgumentError unless there are two frames or more, and they match. Throws LimitError if
/// the added frames would make over 2^22 vertices or 2^25 simplices.
Mesh sweep(std::span<const Mesh> frames, const SweepOptions& options = {});

/// The open sweep whose frame k is the mesh moved by path[k], exactly. solids/extrude.hpp has the
/// closed one.
Mesh sweep(const Mesh& mesh, std::span<const Point> path);

}  // namespace exact4
