#include <exact4/io/detail/output_formats.hpp>

#include <array>
#include <filesystem>

#include <exact4/io/detail/text.hpp>
#include <exact4/kernel/error.hpp>

namespace exact4::detail {
namespace {

constexpr OutputFormat table_format(std::string_view extension, char separator) {
  return {.extension = extension, .name = "table", .is_exact = true, .separator = separator};
}

constexpr std::array<OutputFormat, 17> output_formats{{
    table_format("", ' '),
    table_format(".txt", ' '),
    table_format(".dat", ' '),
    table_format(".tsv", '\t'),
    table_format(".csv", ','),
    {".npy", "npy"},
    {".4off", "4OFF", write_4off, 1, 4, 4, true, true},
    {".4do", "4DO", write_4do, 4, 4, 4, true},
    {".off", "OFF", write_off, 1, 3, 3, false, true},
    {".obj", "OBJ", write_obj, 1, 3, 3, false, true},
    {".ply", "PLY", write_ply, 1, 3, 3, false, true},
    {".stl", "STL", write_stl, 3, 3, 3},
    {".vtk", "VTK", write_vtk, 1, 4, 3},
    {".vtu", "VTU", write_vtu, 1, 4, 3},
    {".msh", "Gmsh", write_gmsh, 1, 4, 3},
    {".mesh", "Medit", write_medit, 2, 5, 4},
    {".mfem", "MFEM", write_mfem, 2, 5, 4},
}};

}  // namespace

const OutputFormat& format_of(const std::string& path, std::size_t dimension) {
  const std::string given = std::filesystem::path(path).extension();
  std::string extension = in_lower_case(given);
  if (extension == ".off" && dimension >= 4) extension = ".4off";
  std::string known;
  for (const OutputFormat& format : output_formats) {
    if (format.extension == extension) return format;
    if (!format.extension.empty()) known.append(" ").append(format.extension);
  }
  throw FileError(path, 0, "cannot write " + excerpt(given) + " files; use one of" + known);
}

void require_room(const OutputFormat& format, const std::string& path, std::size_t corners,
                  std::size_t axes) {
  const std::string start = std::string(format.name) + " cannot hold ";
  if (axes > format.most_axes) {
    throw FileError(
        path, 0, start + "a mesh of R^4: slice it, or write .4off, .4do, .mesh, .mfem or a table");
  }
  if (corners == 0 || (corners >= format.least_corners && corners <= format.most_corners)) return;
  constexpr std::array names{"points", "segments", "triangles", "tetrahedra", "pentatopes"};
  const bool holds_boundary = corners == format.most_corners + 1;
  throw FileError(path, 0,
                  start + names[corners - 1] + ": write " +
                      (holds_boundary ? "their boundary, " : "") +
                      (axes < 4       ? ".vtu, .msh"
                       : corners == 5 ? ".mesh, .mfem"
                                      : ".4off") +
                      " or a table");
}

void require_exactness(const OutputFormat& format, const std::string& path) {
  if (format.is_exact) return;
  throw FileError(path, 0,
                  std::string(format.name) +
                      " cannot hold these coordinates exactly, as some are no doubles; write "
                      "doubles with --round, or an exact table (.txt)");
}

}  // namespace exact4::detail
