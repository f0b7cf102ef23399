#include <exact4/render/write_slice.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <utility>

#include <exact4/io/detail/output_formats.hpp>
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

void write_loops(const detail::MeshOutput& out) {
  out.mark_plane("# ");
  out.write_vertices(3, "v ");
  for (const std::vector<std::uint32_t>& loop : loops(*out.mesh())) {
    out.write("l");
    for (const std::size_t vertex : loop) out.write(" ", vertex + 1);
    out.write("\n");
  }
}

void write_sources(const detail::MeshOutput& out, const Sources& rounded_from,
                   const Sources& cut_from) {
  out.write("CELL_DATA ", out.size(), "\nSCALARS source int 1\nLOOKUP_TABLE default\n");
  for (const std::uint32_t id : rounded_from) out.write(std::size_t{cut_from[id]}, "\n");
}

void require_simplices(const Mesh& mesh, std::size_t corners, const Sources& sources) {
  detail::require_valid(mesh);
  if (sources.size() != mesh.size() || (mesh.size() > 0 && mesh.corners_per_simplex != corners)) {
    throw ArgumentError("a slice is triangles and tetrahedra, with one source each");
  }
}

const detail::OutputFormat& format_for_slice(const std::string& path) {
  const auto refusal = [&] {
    return FileError(path, 0,
                     "cannot write a slice as " +
                         detail::excerpt(std::filesystem::path(path).extension().string()) +
                         "; use a mesh of R^3 such as .obj, .stl or .vtk; .png or .svg; or .txt "
                         "for an exact table");
  };
  const detail::OutputFormat* format = nullptr;
  try {
    format = &detail::format_of(path, 3);
  } catch (const FileError&) {
    throw refusal();
  }
  if (format->extension.empty() || format->name == "4OFF" || format->name == "4DO") throw refusal();
  return *format;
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
  const std::string name = path == "-" ? "slice.obj" : path;
  const std::string extension =
      detail::in_lower_case(std::filesystem::path(name).extension().string());
  if (extension == ".png" || extension == ".svg") {
    OutputFile output(path);
    output.write(extension == ".png" ? to_png(slice, picture) : to_svg(slice, options, picture));
    return output.commit();
  }
  const detail::OutputFormat& format = format_for_slice(name);
  const bool is_filled = slice.interior.size() > 0 && format.most_corners >= 4;
  const Mesh& shown = is_filled ? slice.interior : slice.surface;
  if (format.write_mesh == nullptr) return write_mesh(path, shown, options);

  WriteOptions flat = options;
  flat.round = true;
  flat.dimension = is_planar(slice) ? 2 : 3;
  detail::require_room(format, path, shown.corners_per_simplex, flat.dimension);
  OutputFile output(path);
  const auto [mesh, sources] = round_for_output(path, to_3d(shown, slice.hyperplane), options);
  const detail::MeshOutput out(mesh, flat, output);
  (extension == ".obj" && is_planar(slice) ? write_loops : format.write_mesh)(out);
  if (extension == ".vtk")
    write_sources(out, sources, is_filled ? slice.interior_sources : slice.surface_sources);
  output.commit();
}

}  // namespace exact4
