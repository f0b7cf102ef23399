#pragma once

#include <exact4/solids/detail/arrangement/local_faces.hpp>

// Step 4 of state.hpp: one numbering for the faces that the hosts found.
namespace exact4::detail::arrangement {

/// A face of any dimension in one word. Codes order as faces do.
using FaceCode = std::uint32_t;
inline constexpr int id_bits = 29;

inline FaceCode to_code(Arrangement::Face face) {
  return static_cast<FaceCode>(face.dimension) << id_bits | face.id;
}
inline Arrangement::Face to_face(FaceCode code) {
  return {static_cast<int>(code >> id_bits), code & ((1U << id_bits) - 1)};
}
/// Throws LimitError if codes cannot name this many faces of one dimension.
void require_face_count(std::size_t count);

/// A side of a wall, as twice its id, and one more for the positive side of its owner.
using Side = std::uint32_t;

/// All faces. The owner of a face is the first tetrahedron of its label. The key of a vertex is its
/// label, and that of any other face its boundary, as two bounded faces of one flat cannot have the
/// same. All but the cells are ordered by owner and then by key, so that a tetrahedron
/// finds the faces that it shares without any geometry.
struct FaceTable {
  /// The dimension of the cells. Walls have one less, and ridges two.
  int space = 4;
  /// Where each tetrahedron's own faces start, and at last their number.
  std::array<std::vector<std::uint32_t>, 4> first_owned;
  std::array<FlatLists, 4> labels;
  /// Ascending codes. Nothing is stored for vertices.
  std::array<FlatLists, 5> boundaries;
  /// By Side.
  std::vector<std::uint32_t> cells;

  std::uint32_t count(int dimension) const {
    return dimension == 0 ? labels[0].size() : boundaries[dimension].size();
  }
  Id owner(int dimension, std::uint32_t id) const { return labels[dimension][id].front() >> 4; }
  std::span<const std::uint32_t> key(int dimension, std::uint32_t id) const {
    return dimension == 0 ? labels[0][id] : boundaries[dimension][id];
  }
  /// The boundaries of the walls.
  const FlatLists& walls() const { return boundaries[space - 1]; }
  Id wall_owner(std::uint32_t wall) const { return owner(space - 1, wall); }
  bool separates(std::uint32_t wall) const { return cells[2 * wall] != cells[2 * wall + 1]; }

  /// Throws ArgumentError if there is no such face.
  FaceCode find(int dimension, Id owner, std::span<const std::uint32_t> key) const;
  /// The code of each local face.
  std::vector<FaceCode> find(const LocalFaces& faces) const;
};

/// Fills in all faces but the cells, and returns the apex for each entry of the walls'
/// boundaries.
std::vector<std::uint8_t> find_faces(const Scene& scene, const FlatLists& cutters,
                                     MemoryLimit& limit, const Progress& progress,
                                     FaceTable& table);

}  // namespace exact4::detail::arrangement
