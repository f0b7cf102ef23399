#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <exact4/meshes/detail/cutting/cell_view.hpp>

namespace exact4::detail {

/// What is known of the closed triangles that bound a cell.
enum class Surface {
  oriented,    ///< They all agree.
  in_pieces,   ///< Each piece agrees within itself, as the outside and a cavity may.
  signed_sum,  ///< They are from a face that crosses itself.
};

/// Triangles are named by their positions in the surface.
struct CellCut {
  struct AnchoredTetrahedron {
    Tetrahedron corners;
    /// One that it is oriented by: it has that triangle in its boundary, or agrees with one that
    /// has.
    std::uint32_t triangle;
  };
  /// Two triangles round one part of the cell, and whether one must be reversed for them to agree.
  struct Link {
    std::uint32_t first;
    std::uint32_t second;
    bool opposed;
  };

  /// None if the cell has no inside.
  std::vector<AnchoredTetrahedron> pieces;
  std::vector<Link> links = {};
  /// Whether some pieces count negatively, as in a cell that crosses itself.
  bool is_signed = false;
};

/// Cuts a cell into tetrahedra that have its triangles, whole, as faces. Appends to `vertices` any
/// inner points that this takes.
CellCut cut_cell(std::vector<Point>& vertices, std::span<const Triangle> triangles,
                 Surface surface);

}  // namespace exact4::detail
