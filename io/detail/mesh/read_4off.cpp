#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <exact4/applications/detail/cell_error.hpp>
#include <exact4/applications/polytope.hpp>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

using Indices = std::vector<std::uint32_t>;

/// Returns the line of each cell.
std::vector<std::size_t> read_polytope(TextCursor& cursor, Polytope& polytope) {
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
  for (std::size_t row = 0; row < face_count; ++row) {
    require_row(cursor, row, face_count, "faces");
    polytope.faces.push_back(read_index_list(cursor, "vertex", vertex_count));
  }
  std::vector<std::size_t> cell_lines;
  for (std::size_t row = 0; row < cell_count; ++row) {
    require_row(cursor, row, cell_count, "cells");
    polytope.cells.push_back(read_index_list(cursor, "face", face_count));
    cell_lines.push_back(cursor.line_number());
  }
  if (cursor.next_line()) cursor.fail("the file has more rows than its header counts");
  return cell_lines;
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
  for (const Indices& cell : polytope.cells) {
    const auto corners = ordered_corners(polytope, cell);
    if (!corners) return std::nullopt;
    mesh.corners.insert(mesh.corners.end(), corners->begin(), corners->end());
  }
  mesh.vertices = std::move(polytope.vertices);
  return mesh;
}

/// Faces that are all points, all segments or all triangles.
std::optional<Mesh> simplicial_faces(Polytope& polytope) {
  const std::size_t size = polytope.faces.empty() ? 3 : polytope.faces.front().size();
  Mesh mesh{{}, size, {}};
  for (const Indices& face : polytope.faces) {
    if (face.size() != size || size > 3) return std::nullopt;
    mesh.corners.insert(mesh.corners.end(), face.begin(), face.end());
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

void describe_cells(Triangulation& cut, FileInfo& info) {
  std::size_t present = 0;
  for (std::size_t id = 0; id < cut.cell_of_simplex.size(); ++id) {
    present += id == 0 || cut.cell_of_simplex[id] != cut.cell_of_simplex[id - 1];
  }
  if (present < info.cell_count) {
    info.warnings.push_back(std::to_string(info.cell_count - present) +
                            " of the cells are collapsed, and give no tetrahedra");
  }
  if (cut.shell_count > 1) {
    info.warnings.push_back("the cells form " + std::to_string(cut.shell_count) +
                            " separate shells; each is taken to face outward, so none is a cavity");
  }
  info.star_cell_count = cut.star_cells.size();
  info.cell_of_simplex = std::move(cut.cell_of_simplex);
}

}  // namespace

MeshFile read_4off(const Source& source, TextCursor& cursor) {
  Polytope polytope;
  const std::vector<std::size_t> cell_lines = read_polytope(cursor, polytope);
  MeshFile file;
  file.info.format = "4OFF";
  if (polytope.faces.empty() && !polytope.vertices.empty()) {
    file.info.warnings.emplace_back("the file has vertices but no faces, and so no simplices");
  }

  std::optional<Mesh> verbatim;
  if (source.bytes.find(ordered_cells_comment) != std::string::npos &&
      (!polytope.cells.empty() || polytope.faces.empty())) {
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
    Triangulation cut = triangulate(polytope);
    file.info.cell_count = polytope.cells.empty() ? polytope.faces.size() : polytope.cells.size();
    describe_cells(cut, file.info);
    file.mesh = std::move(cut.mesh);
  } catch (const CellError& error) {
    throw FileError(source.name, cell_lines[error.cell()], error.what());
  } catch (const LimitError& error) {
    throw LimitError(source.name + ": " + error.what());
  }
  return file;
}

}  // namespace exact4::detail
