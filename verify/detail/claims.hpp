#pragma once

#include <array>
#include <compare>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <exact4/kernel/progress.hpp>
#include <exact4/kernel/shapes.hpp>

// This folder checks that a certificate's claims are exactly the arrangement of the input.
// docs/certificates.md gives the proof, by the same step numbers.
//
// It shares no geometry with the code that it checks, so that no mistake can be in both: its
// vectors, boxes, hulls and union-find are its own on purpose, and must not be merged with the
// kernel's. It uses only GMP, the kernel's containers of numbers and its parallel loops, and has no
// filter, no random choice and no heuristic.
//
// 1. The input is the certificate's.
// 2. Each vertex has the right label.
// 3. The checker finds all convex *pieces* itself, and their corners among the vertices.
// 4. The facets of each face enclose one connected region of its flat.
// 5. The faces tile each piece.
// 6. The walls name the right cells, and the volumes are right.
//
// An *atom* is a relatively open face of an input tetrahedron's hull, and the *label* of a point is
// the atoms that hold it. A piece is an intersection of atoms, a *flat* an affine subspace, and a
// *form* an affine function.
//
//   check   steps 1, 2, 5 and 6, and their order
//   pieces  step 3
//   region  step 4
//   proof   what has been proved so far
//   hull    a tetrahedron as forms, and clipping by them
//   flat    integer vectors and flats
//   boxes   boxes of ranks, and a tree of them
namespace exact4::detail::verify {

using Id = std::uint32_t;

struct FaceId {
  int dimension;
  Id id;

  friend auto operator<=>(const FaceId&, const FaceId&) = default;
};

/// The letter of each dimension in a face's name: vertex, edge, ridge, wall, cell. A lower space
/// lacks ridges, and then edges.
inline std::string_view face_letters(int space) {
  return space == 4 ? "verwc" : space == 3 ? "vewc" : "vwc";
}

/// What the input of a space is called.
inline std::string_view simplex_word(int space) {
  return space == 4 ? "tetrahedron" : space == 3 ? "triangle" : "segment";
}
inline std::string_view simplices_word(int space) {
  return space == 4 ? "tetrahedra" : space == 3 ? "triangles" : "segments";
}

/// An open face of a tetrahedron's hull, with a bit for each corner that is one of its vertices.
struct LabelEntry {
  Id tetrahedron;
  unsigned corners;

  friend bool operator==(const LabelEntry&, const LabelEntry&) = default;
};

/// As in "7:013".
std::string spelling(LabelEntry entry);

/// What a certificate says. Its reader has seen to it that the sizes agree, that there is a cell,
/// and that each boundary ascends and names existing faces of lower dimension.
struct Claims {
  std::string name(FaceId face) const {
    return face_letters(space)[face.dimension] + std::to_string(face.id);
  }

  /// The dimension of the cells. Below 4, read triangles or segments for tetrahedra; the
  /// coordinates that the space lacks are zero.
  int space = 4;
  /// Of `space` points each.
  Shapes tetrahedra;
  std::vector<Point> vertices;
  /// By dimension and id.
  std::array<std::vector<std::vector<LabelEntry>>, 4> labels;
  std::array<std::vector<std::vector<FaceId>>, 5> boundaries;
  /// For each wall, the cells on the negative and the positive side of its first tetrahedron.
  std::vector<std::array<Id, 2>> cells_beside;
  /// Of the cells 1, 2, ...
  std::vector<Rational> volumes;
};

/// Is told of memory as it is taken, and may throw.
using TakeMemory = std::function<void(std::size_t bytes)>;

/// Nothing if the claims are exactly the arrangement of `input`; otherwise the first fault.
/// `input` is simplices of up to four points, whose last point counts as repeated.
std::optional<std::string> find_fault(const Shapes& input, const Claims& claims,
                                      const Progress& progress, const TakeMemory& take_memory);

}  // namespace exact4::detail::verify
