#pragma once

#include <exact4/kernel/detail/disjoint_sets.hpp>
#include <exact4/kernel/detail/flat_lists.hpp>
#include <exact4/solids/detail/arrangement/cutter.hpp>

// Step 3 of state.hpp: from the convex pieces of one host to its faces and their boundaries.
namespace exact4::detail::arrangement {

/// The faces of the arrangement that lie in one tetrahedron, by ascending dimension.
struct LocalFaces {
  /// The faces of dimension d are starts[d] to starts[d + 1] - 1.
  std::array<std::uint32_t, 5> starts{};
  /// Each ascending.
  FlatLists labels;
  /// 4 * face + apex. From a wall to a ridge, the apex is a vertex of the tetrahedron that lies on
  /// the wall's side of the ridge's plane.
  FlatLists boundaries;

  std::uint32_t size() const { return starts[4]; }
  /// The first tetrahedron that holds the face.
  Id owner(std::uint32_t face) const { return labels[face].front() >> 4; }
};

/// Joins the pieces of a cut tetrahedron into faces.
class Joiner {
 public:
  void join(Cutter& cutter);

  const LocalFaces& faces() const { return faces_; }
  std::uint32_t face_of(PieceId piece) const { return face_of_[piece]; }
  /// One of the face's pieces of its own dimension.
  PieceId piece_of(std::uint32_t face) const { return piece_of_[face]; }

 private:
  void find_faces(const Subdivision& subdivision);
  void find_boundaries(Cutter& cutter);
  bool has_face_between(std::uint32_t lower, std::uint32_t upper) const;

  LocalFaces faces_;
  DisjointSets sets_;
  std::vector<std::uint32_t> face_of_;
  std::vector<PieceId> piece_of_;
  std::vector<PieceId> largest_;
  std::vector<std::int8_t> dimensions_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> incidences_;
  FlatLists above_;
};

}  // namespace exact4::detail::arrangement
