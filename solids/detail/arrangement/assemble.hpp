#pragma once

#include <array>
#include <vector>

#include <exact4/solids/arrangement.hpp>

// Makes an Arrangement from the lists that a certificate stores.
namespace exact4::detail {

/// All that an arrangement stores, as its methods give it. A vertex needs no coordinates: it is the
/// one point common to the affine hulls of the faces in its label.
///
/// Faces may come in any order, but cell 0 is the unbounded one.
struct ArrangementParts {
  Shapes tetrahedra;
  /// label() of each face but the cells.
  std::array<std::vector<std::vector<InputFace>>, 4> labels;
  /// boundary() of each face. Those of vertices are empty.
  std::array<std::vector<std::vector<Arrangement::Face>>, 5> boundaries;
  /// sides() of each wall.
  std::vector<Arrangement::Sides> sides;
  /// volume() of the cells 1, 2, ...
  std::vector<Rational> volumes;
};

/// Builds nothing and proves nothing, but throws ArgumentError for sizes or ids that no arrangement
/// has. If the parts are false in another way, later calls may throw it. All faces but the cells
/// get the ids that a build would give them, so the parts of a built arrangement keep theirs.
Arrangement assemble(ArrangementParts parts, const ArrangementOptions& options);

}  // namespace exact4::detail
