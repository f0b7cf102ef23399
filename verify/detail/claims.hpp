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

// The checker of certificates. docs/certificates.md gives its proof, by the same step numbers.
// Beside this folder it uses only GMP, the kernel's containers of numbers, and a parallel loop.
namespace exact4::detail::verify {

using Id = std::uint32_t;

struct FaceId {
  int dimension;
  Id id;

  friend auto operator<=>(const FaceId&, const FaceId&) = default;
};

/// The letter of each dimension in a face's name: vertex, edge, ridge, wall, cell.
inline constexpr std::string_view face_letters = "verwc";

inline std::string name(FaceId face) {
  return face_letters[face.dimension] + std::to_string(face.id);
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
  /// Of four points each.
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
