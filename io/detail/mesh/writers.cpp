#include <algorithm>
#include <atomic>
#include <exact4/io/detail/mesh/readers.hpp>
#include <exact4/io/detail/mesh_formats.hpp>
#include <exact4/io/detail/number.hpp>
#include <exact4/kernel/detail/duplicates.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/meshes/detail/faces.hpp>
#include <exact4/meshes/topology.hpp>

namespace exact4::detail {
namespace {

void write_vertices(const Mesh& mesh, std::string_view prefix, const WriteOptions& options,
                    OutputFile& output) {
  std::atomic<bool> has_fractions = false;
  const auto append_vertex = [&](std::size_t id, std::string& text) {
    const std::size_t start = text.size();
    append_point(text += prefix, view(mesh.vertices[id]), ' ', options);
    text += '\n';
    if (!has_fractions && text.find('/', start) != std::string::npos) has_fractions = true;
  };
  output.write_each(mesh.vertices.size(), append_vertex, options.threads);
  if (!options.on_warning) return;
  if (has_fractions) {
    options.on_warning(
        "some coordinates are written as p/q, which other programs do not read in "
        "this format; --round writes doubles");
  } else if (!std::ranges::all_of(mesh.vertices, &Point::is_double)) {
    options.on_warning(
        "some coordinates are integers that no double holds, which other programs round "
        "unchecked; --round writes doubles");
  }
}

void write_rows(std::span<const std::uint32_t> indices, std::size_t width, std::string_view prefix,
                const WriteOptions& options, OutputFile& output) {
  const auto append_row = [&](std::size_t row, std::string& text) {
    text += prefix;
    for (const std::uint32_t index : indices.subspan(row * width, width)) {
      text.append(" ").append(std::to_string(index));
    }
    text += '\n';
  };
  output.write_each(indices.empty() ? 0 : indices.size() / width, append_row, options.threads,
                    options.progress);
}

std::string counts_line(std::initializer_list<std::size_t> counts) {
  std::string line;
  for (const std::size_t count : counts) line.append(std::to_string(count)).append(" ");
  line.back() = '\n';
  return line;
}

void write_with_cells(const Mesh& mesh, const WriteOptions& options, OutputFile& output) {
  const Faces facets = Faces::facets(mesh);
  const std::vector<std::uint32_t> first_equal = first_equal_points(mesh.vertices);
  std::vector<std::uint32_t> face_corners;
  std::vector<std::uint32_t> cell_faces(facets.use_count());
  for (std::uint32_t use = 0; use < facets.use_count(); ++use) {
    if (facets.first_use(use) != use) {
      cell_faces[use] = cell_faces[facets.first_use(use)];
      continue;
    }
    cell_faces[use] = static_cast<std::uint32_t>(face_corners.size() / 3);
    for (std::size_t k = 0; k < 4; ++k) {
      if (k != 3 - use % 4) face_corners.push_back(first_equal[mesh.corners[use / 4 * 4 + k]]);
    }
  }
  output.write(counts_line(
      {mesh.vertices.size(), face_corners.size() / 3, skeleton(mesh, 1).size(), mesh.size()}));
  output.write("\n# Vertices\n");
  write_vertices(mesh, "", options, output);
  output.write("\n# Faces\n");
  write_rows(face_corners, 3, "3", {.threads = options.threads}, output);
  output.write("\n# Cells\n");
  output.write(ordered_cells_comment);
  write_rows(cell_faces, 4, "4", options, output);
}

}  // namespace

void write_4off(const Mesh& mesh, const WriteOptions& options, OutputFile& output) {
  require_valid(mesh);
  const std::size_t width = mesh.corners_per_simplex;
  if (width == 5 && mesh.size() > 0) {
    throw FileError(output.name(), 0,
                    "4OFF cannot hold pentatopes: write their boundary, or a table");
  }
  output.write("4OFF\n");
  if (width == 4) return write_with_cells(mesh, options, output);
  output.write(counts_line({mesh.vertices.size(), mesh.size(), 0}));
  write_vertices(mesh, "", options, output);
  write_rows(mesh.corners, width, std::to_string(width), options, output);
}

void write_4do(const Mesh& mesh, const WriteOptions& options, OutputFile& output) {
  require_valid(mesh);
  if (mesh.corners_per_simplex != 4 && mesh.size() > 0) {
    throw FileError(output.name(), 0,
                    mesh.corners_per_simplex == 5
                        ? "4DO cannot hold pentatopes: write their boundary, or a table"
                        : "4DO holds only tetrahedra: write 4OFF or a table");
  }
  output.write("4DO 1\n");
  write_vertices(mesh, "v ", options, output);
  write_rows(mesh.corners, 4, "t", options, output);
}

}  // namespace exact4::detail
