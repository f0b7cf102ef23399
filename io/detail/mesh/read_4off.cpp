#include <algorithm>
#include <array>
#include <numeric>
#include <optional>
#include <utility>

#include <exact4/io/detail/mesh/elements.hpp>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/detail/cutting/cell_error.hpp>
#include <exact4/solids/triangulate.hpp>

namespace exact4::detail {
namespace {

using Indices = std::vector<std::uint32_t>;

struct Lines {
  std::vector<std::size_t> of_face;
  std::vector<std::size_t> of_cell;
};

Lines read_polytope(TextCursor& cursor, Polytope& polytope) {
  cursor.token("4OFF");
  if (cursor.at_line_end()) cursor.require_line("the numbers of vertices, faces, edges and cells");
  const std::size_t vertex_count = take_count(cursor, "vertices", 4);
  const std::size_t face_count = take_count(cursor, "faces", 2);
  cursor.natural("the number of edges");
  const std::size_t cell_count = cursor.at_line_end() ? 0 : take_count(cursor, "cells", 2);
  require_line_end(cursor, "the numbers of vertices, faces, edges and cells");

  polytope.vertices.reserve(vertex_count);
  for (std::size_t row = 0; row < vertex_count; ++row) {
    require_row(cursor, row, vertex_count, "vertices");
    polytope.vertices.push_back(cursor.point());
    require_line_end(cursor, "a vertex's four coordinates");
  }
  Lines lines;
  for (std::size_t row = 0; row < face_count; ++row) {
    require_row(cursor, row, face_count, "faces");
    polytope.faces.push_back(read_index_list(cursor, "vertex", vertex_count));
    lines.of_face.push_back(cursor.line_number());
  }
  for (std::size_t row = 0; row < cell_count; ++row) {
    require_row(cursor, row, cell_count, "cells");
    polytope.cells.push_back(read_index_list(cursor, "face", face_count));
    lines.of_cell.push_back(cursor.line_number());
  }
  if (cursor.next_line()) cursor.fail("the file has more rows than its header counts");
  return lines;
}

/// The corners a b c d, if the cell's faces are abc abd acd bcd.
std::optional<std::array<std::uint32_t, 4>> ordered_corners(const Polytope& polytope,
                                                            const Indices& cell) {
  const auto is_triangle = [&](std::uint32_t face) { return polytope.faces[face].size() == 3; };
  if (cell.size() != 4 || !std::ranges::all_of(cell, is_triangle)) return std::nullopt;
  std::array<std::uint64_t, 4> sums{};
  for (std::size_t k = 0; k < 4; ++k) {
    for (const std::uint32_t vertex : polytope.faces[cell[k]]) sums[k] += vertex;
  }
  // Each corner is in three faces, and is what its opposite face lacks.
  const std::uint64_t total = (sums[0] + sums[1] + sums[2] + sums[3]) / 3;
  std::array<std::uint32_t, 4> corners{};
  for (std::size_t k = 0; k < 4; ++k) corners[k] = static_cast<std::uint32_t>(total - sums[3 - k]);
  for (std::size_t k = 0; k < 4; ++k) {
    const Indices& face = polytope.faces[cell[3 - k]];
    if (!std::ranges::is_permutation(std::array{face[0], face[1], face[2], corners[k]}, corners)) {
      return std::nullopt;
    }
  }
  return corners;
}

std::optional<Mesh> ordered_tetrahedra(Polytope& polytope) {
  Mesh mesh{{}, 4, {}};
  std::vector<bool> is_listed(polytope.faces.size());
  for (const Indices& cell : polytope.cells) {
    for (const std::uint32_t face : cell) is_listed[face] = true;
    const auto corners = ordered_corners(polytope, cell);
    if (!corners) return std::nullopt;
    mesh.corners.insert(mesh.corners.end(), corners->begin(), corners->end());
  }
  if (std::ranges::count(is_listed, false) > 0) return std::nullopt;
  mesh.vertices = std::move(polytope.vertices);
  return mesh;
}

/// Faces that are all points, segments or triangles. The lower ones repeat their last corner.
std::optional<Mesh> simplicial_faces(Polytope& polytope) {
  std::size_t size = polytope.faces.empty() ? 3 : 1;
  for (const Indices& face : polytope.faces) size = std::max(size, face.size());
  if (size > 3) return std::nullopt;
  Mesh mesh{{}, size, {}};
  for (const Indices& face : polytope.faces) {
    for (std::size_t k = 0; k < size; ++k)
      mesh.corners.push_back(face[std::min(k, face.size() - 1)]);
  }
  mesh.vertices = std::move(polytope.vertices);
  return mesh;
}

/// A face is cut into every cell that lists it, so a short file could ask for any amount of work.
void limit_reuse_of_faces(const Polytope& polytope) {
  constexpr std::uint64_t most_reuse = 64;
  std::uint64_t listed = 0;
  std::uint64_t corners = 0;
  for (const Indices& face : polytope.faces) listed += face.size();
  for (const Indices& cell : polytope.cells) {
    listed += cell.size();
    for (const std::uint32_t face : cell) corners += polytope.faces[face].size();
  }
  if (corners <= most_reuse * listed) return;
  throw LimitError("the faces of all cells have " + std::to_string(corners) +
                   " corners, which passes the limit of " + std::to_string(most_reuse) +
                   " for each index in the file");
}

}  // namespace

MeshFile read_4off(const SourceFile& source, const ReadOptions& options, TextCursor& cursor,
                   MeshPart wanted) {
  Polytope polytope;
  const Lines lines = read_polytope(cursor, polytope);
  const bool is_ordered = source.bytes.find(ordered_cells_comment) != std::string::npos;
  if (!is_ordered && polytope.faces.empty() && !polytope.vertices.empty()) {
    return Elements(source, options).finish("4OFF", 4, std::move(polytope.vertices));
  }
  MeshFile file;
  file.info.format = "4OFF";

  const auto is_point = [](const Indices& face) { return face.size() == 1; };
  if (wanted == MeshPart::vertices && !std::ranges::all_of(polytope.faces, is_point)) {
    file.mesh = {std::move(polytope.vertices), 1, {}};
    file.mesh.corners.resize(file.mesh.vertices.size());
    std::iota(file.mesh.corners.begin(), file.mesh.corners.end(), 0);
    return file;
  }

  std::optional<Mesh> verbatim;
  if (is_ordered && (!polytope.cells.empty() || polytope.faces.empty())) {
    verbatim = ordered_tetrahedra(polytope);
  } else if (polytope.cells.empty()) {
    verbatim = simplicial_faces(polytope);
  }
  if (verbatim) {
    file.mesh = std::move(*verbatim);
    return file;
  }

  try {
    limit_reuse_of_faces(polytope);
    Triangulation cut = triangulate(polytope, {.signed_cells = options.signed_cells});
    file.info.cell_count = polytope.cells.empty() ? polytope.faces.size()
                                                  : polytope.cells.size() + cut.loose_faces.size();
    file.info.star_cell_count = cut.star_cells.size();
    file.info.cell_of_simplex = std::move(cut.cell_of_simplex);
    file.mesh = std::move(cut.mesh);
  } catch (const CellError& error) {
    const std::vector<std::size_t>& line_of = error.is_of_face() ? lines.of_face : lines.of_cell;
    throw FileError(source.name, line_of[error.position()], error.what());
  } catch (const LimitError& error) {
    throw LimitError(source.name + ": " + error.what());
  }
  return file;
}

}  // namespace exact4::detail
