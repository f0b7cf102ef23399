#include <exact4/render/write_slice.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <utility>

#include <exact4/io/detail/number.hpp>
#include <exact4/io/detail/text.hpp>
#include <exact4/io/output_file.hpp>
#include <exact4/kernel/detail/mesh_check.hpp>
#include <exact4/kernel/error.hpp>
#include <exact4/kernel/numbers/float_mode.hpp>
#include <exact4/kernel/transform.hpp>
#include <exact4/render/detail/loop_picture.hpp>
#include <exact4/render/detail/slice_picture.hpp>

namespace exact4 {
namespace {

using Sources = std::vector<std::uint32_t>;

void write_points(const Mesh& mesh, std::string_view prefix, Decimals decimals,
                  OutputFile& output) {
  const WriteOptions options{.round = true, .decimals = decimals};
  std::string line;
  for (const Point& vertex : mesh.vertices) {
    line = prefix;
    for (std::size_t axis = 0; axis < 3; ++axis) {
      detail::append_coordinate(line, vertex[axis], options);
      line += axis < 2 ? ' ' : '\n';
    }
    output.write(line);
  }
}

void write_corners(const Mesh& mesh, const std::string& prefix, std::size_t base,
                   OutputFile& output) {
  for (std::size_t id = 0; id < mesh.size(); ++id) {
    std::string line = prefix;
    for (std::size_t k = 0; k < mesh.corners_per_simplex; ++k) {
      line += ' ' + std::to_string(mesh.corners[id * mesh.corners_per_simplex + k] + base);
    }
    output.write(line + '\n');
  }
}

void write_obj(const Mesh& mesh, Decimals decimals, OutputFile& output) {
  write_points(mesh, "v ", decimals, output);
  if (mesh.corners_per_simplex != 2) return write_corners(mesh, "f", 1, output);
  for (const std::vector<std::uint32_t>& loop : loops(mesh))
    write_corners({{}, loop.size(), loop}, "l", 1, output);
}

void write_off(const Mesh& mesh, Decimals decimals, OutputFile& output) {
  output.write("OFF\n" + std::to_string(mesh.vertices.size()) + ' ' + std::to_string(mesh.size()) +
               " 0\n");
  write_points(mesh, "", decimals, output);
  write_corners(mesh, "3", 0, output);
}

void write_ply(const Mesh& mesh, Decimals decimals, OutputFile& output) {
  const bool is_edges = mesh.corners_per_simplex == 2;
  const std::string count = std::to_string(mesh.size());
  output.write("ply\nformat ascii 1.0\nelement vertex " + std::to_string(mesh.vertices.size()) +
               "\nproperty double x\nproperty double y\nproperty double z\nelement " +
               (is_edges ? "edge " + count + "\nproperty int vertex1\nproperty int vertex2"
                         : "face " + count + "\nproperty list uchar int vertex_indices") +
               "\nend_header\n");
  write_points(mesh, "", decimals, output);
  write_corners(mesh, is_edges ? "" : "3", 0, output);
}

void write_vtk(const Mesh& mesh, const Sources& sources, Decimals decimals, OutputFile& output) {
  const std::string count = std::to_string(mesh.size());
  output.write(
      "# vtk DataFile Version 3.0\nexact4 slice\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS " +
      std::to_string(mesh.vertices.size()) + " double\n");
  write_points(mesh, "", decimals, output);
  output.write("CELLS " + count + ' ' + std::to_string(mesh.corners.size() + mesh.size()) + '\n');
  write_corners(mesh, std::to_string(mesh.corners_per_simplex), 0, output);
  output.write("CELL_TYPES " + count + '\n');
  for (std::size_t id = 0; id < mesh.size(); ++id) {
    output.write(std::array{"3\n", "5\n", "10\n"}[mesh.corners_per_simplex - 2]);
  }
  output.write("CELL_DATA " + count + "\nSCALARS source int 1\nLOOKUP_TABLE default\n");
  for (const std::uint32_t source : sources) output.write(std::to_string(source) + '\n');
}

void require_simplices(const Mesh& mesh, std::size_t corners, const Sources& sources) {
  detail::require_valid(mesh);
  if (sources.size() != mesh.size() || (mesh.size() > 0 && mesh.corners_per_simplex != corners)) {
    throw ArgumentError("a slice is triangles and tetrahedra, with one source each");
  }
}

bool is_planar(const Slice& slice) { return slice.surface.corners_per_simplex == 2; }

void require_slice(const Slice& slice) {
  require_simplices(slice.surface, is_planar(slice) ? 2 : 3, slice.surface_sources);
  require_simplices(slice.interior, 4, slice.interior_sources);
}

}  // namespace

Framing framing_of(const Mesh& mesh, const Hyperplane& hyperplane) {
  const detail::DefaultFloatMode float_mode;
  detail::require_valid(mesh);
  const Mesh shadow = round_to_doubles(to_3d(mesh, hyperplane));
  Framing framing;
  if (shadow.size() == 0) return framing;
  for (std::size_t axis = 0; axis < 3; ++axis) {
    const auto at = [&](std::uint32_t corner) {
      return shadow.vertices[corner].to_doubles()[axis];
    };
    const auto [low, high] = std::ranges::minmax(shadow.corners, {}, at);
    framing.centre[axis] = at(low) / 2 + at(high) / 2;
  }
  double radius = 0;
  for (const std::uint32_t corner : shadow.corners) {
    const auto& [x, y, z, w] = shadow.vertices[corner].to_doubles();
    radius = std::max(
        radius, std::hypot(x - framing.centre[0], y - framing.centre[1], z - framing.centre[2]));
  }
  if (radius > 0) framing.radius = radius;
  return framing;
}

std::string to_png(const Slice& slice, const PictureOptions& picture) {
  const detail::DefaultFloatMode float_mode;
  require_slice(slice);
  const Framing framing =
      picture.framing ? *picture.framing : framing_of(slice.surface, slice.hyperplane);
  Mesh shown = to_3d(slice.surface, slice.hyperplane);
  if (is_planar(slice)) shown = detail::plate_of(shown, framing.radius / 16, picture.threads);
  return detail::png_of_triangles(round_to_doubles(std::move(shown)), framing, picture);
}

std::string to_svg(const Slice& slice, const WriteOptions& options, const PictureOptions& picture) {
  const detail::DefaultFloatMode float_mode;
  require_slice(slice);
  if (!is_planar(slice))
    throw ArgumentError("only a plane's slice of a mesh of R^3 can be drawn as SVG; use .png");
  return detail::svg_of_segments(
      round_for_output("SVG", to_3d(slice.surface, slice.hyperplane), options).mesh, picture);
}

void write_slice(const std::string& path, const Slice& slice, const WriteOptions& options,
                 const PictureOptions& picture) {
  const detail::DefaultFloatMode float_mode;
  require_slice(slice);
  const std::string extension = path == "-" ? ".obj" : std::filesystem::path(path).extension();
  const auto is = [&](std::string_view name) {
    return detail::equal_ignoring_case(extension, name);
  };
  const bool is_filled = slice.interior.size() > 0;
  const Mesh& fullest = is_filled ? slice.interior : slice.surface;
  if (is(".txt") || is(".tsv") || is(".csv")) return write_mesh(path, fullest, options);
  if (!is(".obj") && !is(".off") && !is(".ply") && !is(".vtk") && !is(".png") && !is(".svg")) {
    throw FileError(path, 0,
                    "cannot write a slice as " + detail::excerpt(extension) +
                        "; use .obj, .off, .ply, .vtk, .png, .svg, or .txt for an exact table");
  }
  if (is(".off") && is_planar(slice))
    throw FileError(path, 0, "OFF cannot hold loops; use .obj or .svg");
  OutputFile output(path);
  if (is(".png") || is(".svg")) {
    output.write(is(".png") ? to_png(slice, picture) : to_svg(slice, options, picture));
    return output.commit();
  }
  const Mesh exact = to_3d(is(".vtk") ? fullest : slice.surface, slice.hyperplane);
  auto [mesh, sources] = round_for_output(path, exact, options);
  if (is(".obj")) write_obj(mesh, options.decimals, output);
  if (is(".off")) write_off(mesh, options.decimals, output);
  if (is(".ply")) write_ply(mesh, options.decimals, output);
  if (is(".vtk")) {
    const Sources& cut_from = is_filled ? slice.interior_sources : slice.surface_sources;
    for (std::uint32_t& source : sources) source = cut_from[source];
    write_vtk(mesh, sources, options.decimals, output);
  }
  output.commit();
}

}  // namespace exact4
