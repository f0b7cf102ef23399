#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <stdexcept>

#include <exact4/verify/detail/boxes.hpp>
#include <exact4/verify/detail/claims.hpp>
#include <exact4/verify/detail/hull.hpp>

// The state that the steps of claims.hpp share.
namespace exact4::detail::verify {

/// Ends the check.
struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// An open face of an input tetrahedron, by the forms of its TetrahedronHull that are zero on it.
struct Atom {
  Id tetrahedron;
  unsigned zeros;

  friend auto operator<=>(const Atom&, const Atom&) = default;
};

/// Ascending.
using Label = std::vector<Atom>;

/// A non-empty intersection of atoms, each of which lowered the dimension. With no atoms, all
/// space.
struct ConvexPiece {
  Label atoms;
  std::vector<Id> vertices;
  Flat flat;
};

/// A facet, and the side of it that a face lies on: the sign of the facet's equation for the one
/// axis that is free in the face and not in the facet.
struct Side {
  Id facet;
  int sign;

  friend auto operator<=>(const Side&, const Side&) = default;
};

/// What has been proved of a face.
struct Face {
  Label label;
  Box box;
  const Flat* flat = nullptr;
  std::vector<Side> sides;
  /// Of its projection onto its free axes, unless it is a vertex or unbounded.
  std::optional<mpq_class> volume;
};

/// Runs body(0) to body(count - 1) in parallel, and throws the first fault in that order.
void check_all(std::size_t count, const std::function<void(Id)>& body,
               const Progress& progress = {});

struct Proof {
  const Claims& claims;
  const Progress& progress;
  const TakeMemory& take_memory;
  std::size_t loops_done = 0;
  std::vector<TetrahedronHull> hulls = {};
  std::vector<Box> hull_boxes = {};
  std::vector<Vector> points = {};
  /// The vertices, sorted by their points.
  std::vector<Id> by_point = {};
  std::vector<std::unique_ptr<ConvexPiece>> pieces = {};
  /// By dimension and id.
  std::array<std::vector<Face>, 5> faces = {};

  /// check_all(), as one stage of the progress.
  void check_each(std::size_t count, const std::function<void(Id)>& body);
  /// Frees the many small numbers in parallel. On one thread that is a twentieth of the check.
  void release();

  std::string name(FaceId id) const { return claims.name(id); }
  const Face& face(FaceId id) const { return faces[id.dimension][id.id]; }
  const std::vector<FaceId>& boundary(FaceId id) const {
    return claims.boundaries[id.dimension][id.id];
  }
  /// A label as a certificate has it, and as it spells it.
  std::vector<LabelEntry> entries(const Label& atoms) const;
  std::string names(const Label& atoms) const;
  /// The vertex at a point that must be one.
  Id require_vertex(Vector point, const Label& atoms) const;
  /// Adds the faces that chains of boundaries lead to from `id`.
  template <class Set>
  void add_faces_below(FaceId id, Set& found) const {
    for (const FaceId lower : boundary(id)) {
      if (found.insert(lower).second) add_faces_below(lower, found);
    }
  }
};

/// Step 3: fills in `pieces`. The vertices must have their labels.
void find_pieces(Proof& proof);

/// Step 4: proves that the face's facets bound one connected region of its flat, which holds its
/// loose faces. Fills in its sides and its volume. All lower faces must be proved.
void prove_region(Proof& proof, FaceId id);

}  // namespace exact4::detail::verify
